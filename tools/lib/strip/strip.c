// SPDX-License-Identifier: GPL-2.0-only
/* Reading a strip's attributes in sysfs */

#include <fcntl.h>
#include <stdio.h>
#include <unistd.h>

#include "strip/strip.h"
#include "text/words.h"

/* Returns what follows "apa102-" in the name: a label, a number or nothing. */
const char *strip_label(const struct strip *strip)
{
	const char *rest = strip->name + strlen(STRIP_STEM);

	return *rest ? rest + 1 : rest;
}

bool strip_name_is_numbered(const char *name)
{
	return text_take(&name, STRIP_STEM) && !name[strspn(name, "-0123456789")];
}

/* Works like open(): it returns a file descriptor, or -1 and sets errno. */
int strip_open_attribute(const struct strip *strip, const char *attribute, int flags)
{
	char path[PATH_MAX];

	snprintf(path, sizeof(path), STRIP_CLASS "/%s/%s", strip->name, attribute);
	return open(path, flags | O_CLOEXEC);
}

/* A newer attribute can be missing: after an upgrade, the old driver runs until a reboot. */
bool strip_has(const struct strip *strip, const char *attribute)
{
	int fd = strip_open_attribute(strip, attribute, O_PATH);

	return fd >= 0 && !close(fd);
}

/* If the attribute lists choices, as "format" does, @text is the one in brackets. */
bool strip_read_text(const struct strip *strip, const char *attribute,
		     char text[STRIP_TEXT_SIZE], struct error *error)
{
	int fd = strip_open_attribute(strip, attribute, O_RDONLY);
	char whole[STRIP_TEXT_SIZE], *value = whole;
	ssize_t size = fd < 0 ? -1 : read(fd, whole, sizeof(whole) - 1);

	if (size < 0)
		error_from_errno(error, "cannot read " STRIP_CLASS "/%s/%s", strip->name,
				 attribute);
	if (fd >= 0)
		close(fd);
	if (size < 0)
		return false;

	whole[size] = '\0';
	strsep(&value, "[");
	snprintf(text, STRIP_TEXT_SIZE, "%s", value ? strsep(&value, "]") : text_trim(whole));
	return true;
}

bool strip_read_number(const struct strip *strip, const char *attribute, double *number,
		       struct error *error)
{
	char text[STRIP_TEXT_SIZE];

	if (!strip_read_text(strip, attribute, text, error))
		return false;
	return text_to_decimal(text, number) ||
	       error_set(error, EPROTO, "%s of %s is no number", attribute, strip->name);
}

/* The attribute has one value while all three are equal. */
bool strip_read_gamma(const struct strip *strip, double gamma[3], struct error *error)
{
	char text[STRIP_TEXT_SIZE];
	const char *at = text;
	int c;

	if (!strip_read_text(strip, "gamma", text, error))
		return false;

	for (c = 0; c < 3; c++) {
		if (c && text_is_blank(at))
			gamma[c] = gamma[0];
		else if (!text_take_decimal(&at, &gamma[c]))
			return error_set(error, EPROTO, "gamma of %s is no number", strip->name);
	}
	return true;
}
