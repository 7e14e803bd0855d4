// SPDX-License-Identifier: GPL-2.0-only
/* The values of a trigger's files, as people type them */

#include <dirent.h>
#include <limits.h>
#include <net/if.h>
#include <unistd.h>

#include "common/fail.h"
#include "text/units.h"
#include "text/words.h"
#include "triggers/value.h"

#define MOST_LISTED_DEVICES	12

static bool parse_switch(const char *text, char *value)
{
	bool on = text_is_one_of(text, "1 on yes true");

	sprintf(value, "%d", on);
	return on || text_is_one_of(text, "0 off no false");
}

static bool parse_repeat(const char *text, char *value)
{
	unsigned int count;

	if (text_is_one_of(text, "-1 forever"))
		return sprintf(value, "-1");
	return text_to_uint(text, &count) && count && count <= INT_MAX &&
	       sprintf(value, "%u", count);
}

static bool parse_pattern(const char *text, char *value)
{
	unsigned int brightness, ms, steps = 0;
	bool takes_time = false;
	size_t used = 0;

	do {
		if (!text_take_uint(&text, &brightness) || brightness > UINT8_MAX)
			return false;
		text_take(&text, ",");
		if (!text_take_uint(&text, &ms) || ms > INT_MAX)
			return false;
		text_take(&text, "ms");
		text_take(&text, ",");

		used += snprintf(value + used, VALUE_SIZE - used, "%s%u %u", steps++ ? " " : "",
				 brightness, ms);
		takes_time |= ms;
	} while (used < VALUE_SIZE && !text_is_blank(text));
	return used < VALUE_SIZE - 1 && steps >= 2 && takes_time;
}

static int is_device(const struct dirent *entry)
{
	return entry->d_type == DT_LNK;
}

static void free_entries(struct dirent **entries, int count)
{
	int i;

	for (i = 0; i < count; i++)
		free(entries[i]);
	if (count >= 0)
		free(entries);
}

static bool device_exists(const struct trigger_file *file, const char *name)
{
	char path[PATH_MAX];

	snprintf(path, sizeof(path), "%s/%.*s", file->folder, IFNAMSIZ, name);
	return !access(path, F_OK);
}

/* ETH0 is eth0, unless there is a device of just that name. */
static bool parse_device(const struct trigger_file *file, const char *text, char *value)
{
	struct dirent **entries;
	int i, count;

	text_take(&text, "/dev/");
	if (!*text || *text == '.' || strlen(text) >= IFNAMSIZ || strpbrk(text, "/:=, \t\n"))
		return false;

	sprintf(value, "%s", text);
	if (device_exists(file, text))
		return true;

	count = scandir(file->folder, &entries, is_device, NULL);
	for (i = 0; i < count; i++)
		if (text_is(text, entries[i]->d_name))
			sprintf(value, "%s", entries[i]->d_name);
	free_entries(entries, count);
	return true;
}

bool value_parse(const struct trigger_file *file, const char *text, char value[VALUE_SIZE])
{
	unsigned int number;

	switch (file->type) {
	case FILE_SWITCH:
	case FILE_ACTION:
		return parse_switch(text, value);
	case FILE_REPEAT:
		return parse_repeat(text, value);
	case FILE_PATTERN:
		return parse_pattern(text, value);
	case FILE_DEVICE:
		return parse_device(file, text, value);
	default:
		if (file->type == FILE_TIME ? !text_to_milliseconds(text, &number) :
					      !text_to_uint(text, &number))
			return false;
		return number >= file->least && number <= file->most &&
		       sprintf(value, "%u", number);
	}
}

static void append_devices(const struct trigger_file *file)
{
	struct dirent **entries;
	int i, count = scandir(file->folder, &entries, is_device, versionsort);

	if (count > MOST_LISTED_DEVICES)
		error_append(&failure, "those in %s", file->folder);
	for (i = 0; count <= MOST_LISTED_DEVICES && i < count; i++)
		error_append(&failure, "%s%s", i ? ", " : "", entries[i]->d_name);
	free_entries(entries, count);
}

void value_append_rule(const struct trigger_file *file)
{
	switch (file->type) {
	case FILE_SWITCH:
	case FILE_ACTION:
		error_append(&failure, "1 or 0");
		break;
	case FILE_TIME:
		error_append(&failure, "%u to %u milliseconds, or a time such as 0.5s",
			     file->least, file->most);
		break;
	case FILE_NUMBER:
		error_append(&failure, "%u to %u", file->least, file->most);
		break;
	case FILE_REPEAT:
		error_append(&failure, "a count from 1, or -1 for ever");
		break;
	case FILE_PATTERN:
		error_append(&failure,
			     "two or more pairs of a brightness (0-255) and milliseconds, in up to\n"
			     "4000 letters, as in: pattern=0,1000,255,1000");
		break;
	case FILE_DEVICE:
		error_append(&failure, "the name of a device, such as ");
		append_devices(file);
		break;
	}
}

void value_warn_if_absent(const struct trigger_file *file, const char *value)
{
	if (file->type != FILE_DEVICE || device_exists(file, value))
		return;

	error_set(&failure, ENODEV,
		  "warning: there is no device '%s', so the LED stays dark until it appears\n"
		  "The devices are now: ", value);
	append_devices(file);
	warnx("%s", failure.message);
}
