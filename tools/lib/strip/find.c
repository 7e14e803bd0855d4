// SPDX-License-Identifier: GPL-2.0-only
/* Finding the strips in sysfs */

#include <dirent.h>
#include <stdio.h>

#include "strip/find.h"
#include "text/words.h"

static int has_strip_name(const struct dirent *entry)
{
	return !strcmp(entry->d_name, STRIP_STEM) ||
	       !strncmp(entry->d_name, STRIP_STEM "-", strlen(STRIP_STEM "-"));
}

static bool read_size(const struct strip *strip, const char *attribute, unsigned int *size,
		      struct error *error)
{
	double number;

	if (!strip_read_number(strip, attribute, &number, error))
		return false;
	*size = number;
	return true;
}

/* Fails with ENOENT or ENODEV for a strip that is just being added or removed. */
static bool read_strip(struct strip *strip, const char *name, struct error *error)
{
	snprintf(strip->name, sizeof(strip->name), "%s", name);

	/* The kernel creates "dev" after the driver's own attributes. */
	if (!strip_has(strip, "dev"))
		return error_from_errno(error, "cannot read " STRIP_CLASS "/%s", name);

	return read_size(strip, "chain_length", &strip->length, error) &&
	       read_size(strip, "width", &strip->width, error) &&
	       read_size(strip, "height", &strip->height, error) &&
	       read_size(strip, strip_has(strip, "led_count") ? "led_count" : "chain_length",
			 &strip->led_count, error);
}

bool strip_list(struct strip **strips, size_t *count, struct error *error)
{
	struct dirent **entries;
	int i, found = scandir(STRIP_CLASS, &entries, has_strip_name, versionsort);
	bool ok;

	*strips = NULL;
	*count = 0;
	if (found < 0)
		return errno == ENOENT || error_from_errno(error, "cannot read " STRIP_CLASS);

	*strips = calloc(found + 1, sizeof(**strips));
	ok = *strips || error_no_memory(error);
	for (i = 0; i < found; i++) {
		if (ok && read_strip(*strips + *count, entries[i]->d_name, error))
			++*count;
		else if (error->code != ENOENT && error->code != ENODEV)
			ok = false;
		free(entries[i]);
	}
	free(entries);

	if (!ok) {
		free(*strips);
		*strips = NULL;
		*count = 0;
	}
	return ok;
}

bool strip_error_none(struct error *error)
{
	return error_set(error, ENODEV,
			 "no strip found\n"
			 "If the strip is on a /dev/spidev device, give its length and current limit:\n"
			 "    sudo apa102ctl attach leds=60 max_ma=500\n"
			 "Or, on Raspberry Pi OS, add this line to /boot/firmware/config.txt and reboot\n"
			 "(to undo that, take it out again):\n"
			 "    dtoverlay=apa102,leds=60,max_ma=500\n"
			 "For plain Debian and other boards, see overlays.rst in the driver's manual.\n"
			 "If that is done, 'sudo dmesg | grep apa102' tells what the driver made of it.");
}

bool strip_answers_to(const struct strip *strip, const char *name)
{
	text_take(&name, "/dev/");
	return text_is(name, strip->name) ||
	       (*strip_label(strip) && text_is(name, strip_label(strip)));
}

bool strip_find(struct strip *strip, const char *name, struct error *error)
{
	size_t i, count, chosen = 0, matches = 0;
	struct strip *strips;

	if (!strip_list(&strips, &count, error))
		return false;

	for (i = 0; i < count; i++) {
		if (name && !strip_answers_to(&strips[i], name))
			continue;

		chosen = i;
		matches++;
		/* The exact name wins, since two labels may differ only in letter case. */
		if (name && !strcmp(name, strips[i].name)) {
			matches = 1;
			break;
		}
	}

	if (matches == 1)
		*strip = strips[chosen];
	else if (matches)
		error_set(error, ERROR_USAGE, "there are several strips; pick one of these:");
	else if (count)
		error_set(error, ENOENT, "no strip is named '%.300s'; pick one of these:", name);
	else
		strip_error_none(error);

	for (i = 0; i < count && matches != 1; i++)
		error_append(error, "\n    -d %s", strips[i].name);
	free(strips);
	return matches == 1;
}
