// SPDX-License-Identifier: GPL-2.0-only
/*
 * The table of triggers, and the values of their files as people type them
 *
 * A trigger's files exist only while it is active. With this table, a slip is
 * found before anything has changed, and a user's word never becomes a path.
 * The kernel also takes some values in silence that it then ignores.
 */

#include <assert.h>
#include <net/if.h>
#include <stdio.h>

#include "common/fail.h"
#include "common/paths.h"
#include "text/units.h"
#include "text/words.h"
#include "triggers/kinds.h"

#define DAY_MS			86400000
#define MOST_LISTED_DEVICES	12

#define SWITCH(file)	{ .name = file, .type = FILE_SWITCH }
#define LINE(file)	{ .name = file, .type = FILE_SWITCH, .needs_blink = true }
#define SPEED(mbits)	{ .name = "link_" #mbits, .type = FILE_SWITCH, .is_late = true }
#define TIME(file, from, to, value) \
	{ .name = file, .type = FILE_TIME, .least = from, .most = to, .usual = value }

static const struct trigger_file no_files[] = { { } };
static const struct trigger_file beat_files[] = { SWITCH("invert"), { } };
static const struct trigger_file backlight_files[] = { SWITCH("inverted"), { } };

static const struct trigger_file timer_files[] = {
	TIME("delay_on", 0, DAY_MS, USUAL_DELAY),
	TIME("delay_off", 0, DAY_MS, USUAL_DELAY),
	{ }
};

/* The kernel starts both at 0. With only delay_on, the LED would then never go off. */
static const struct trigger_file oneshot_files[] = {
	TIME("delay_on", 1, DAY_MS, "100"),
	TIME("delay_off", 1, DAY_MS, "100"),
	SWITCH("invert"),
	{ .name = "shot", .type = FILE_ACTION },
	{ }
};

/* With the kernel's own values, activate does nothing, or lights the LED only afterwards. */
static const struct trigger_file transient_files[] = {
	TIME("duration", 1, DAY_MS, "1000"),
	{ .name = "state", .type = FILE_SWITCH, .usual = "1" },
	{ .name = "activate", .type = FILE_ACTION },
	{ }
};

static const struct trigger_file pattern_files[] = {
	{ .name = "pattern", .type = FILE_PATTERN },
	{ .name = "hr_pattern", .type = FILE_PATTERN },
	{ .name = "repeat", .type = FILE_REPEAT },
	{ }
};

static const struct trigger_file netdev_files[] = {
	{ .name = "device_name", .type = FILE_DEVICE, .folder = "/sys/class/net" },
	SWITCH("link"), SWITCH("rx"), SWITCH("tx"),
	TIME("interval", 5, 10000, NULL),
	SWITCH("rx_err"), SWITCH("tx_err"), SWITCH("half_duplex"), SWITCH("full_duplex"),
	SPEED(10), SPEED(100), SPEED(1000), SPEED(2500), SPEED(5000), SPEED(10000),
	SPEED(25000), SPEED(40000), SPEED(50000), SPEED(100000),
	{ }
};

static const struct trigger_file tty_files[] = {
	{ .name = "ttyname", .type = FILE_DEVICE, .folder = "/sys/class/tty" },
	SWITCH("rx"), SWITCH("tx"), LINE("cts"), LINE("dsr"), LINE("dcd"), LINE("rng"),
	{ }
};

/* Only older kernels have the last two. Newer ones take the pin from the LED's node. */
static const struct trigger_file gpio_files[] = {
	{ .name = "desired_brightness", .type = FILE_NUMBER, .least = 1, .most = UINT8_MAX },
	SWITCH("inverted"),
	{ .name = "gpio", .type = FILE_NUMBER, .least = 1, .most = UINT16_MAX, .is_needed = true },
	{ }
};

static_assert(ARRAY_SIZE(netdev_files) <= MOST_TRIGGER_FILES, "netdev has the most files");

/* Only the kernel's ATA layer reports to these. */
#define DISK(title, text) { \
	.name = title, .summary = text, .files = no_files, .hardware = "/sys/class/ata_port/*", \
	.lack = "shows only disks on a SATA port, and this system has none\n" \
		"For an SD card, use the trigger mmc0." }
#define KIND(title, text, list, ...) \
	{ .name = title, .summary = text, .files = list, __VA_ARGS__ }

static const struct trigger_kind kinds[] = {
	KIND("none", "gives the pixels back to frames", no_files),
	KIND("timer", "blinks", timer_files),
	KIND("heartbeat", "beats, faster under load", beat_files, .full_after = true),
	KIND("activity", "flashes with the use of the CPU", beat_files, .full_after = true),
	KIND("pattern", "follows a list of brightnesses", pattern_files),
	KIND("oneshot", "blinks once for each shot", oneshot_files),
	KIND("transient", "lights once for a while", transient_files),
	KIND("default-on", "stays lit", no_files),
	KIND("netdev", "shows a network's link and traffic", netdev_files, .full_after = true),
	KIND("tty", "shows a serial port's traffic", tty_files, .full_before = true),
	KIND("gpio", "follows an input pin", gpio_files,
	     .refusal = "It needs a free pin in trigger-sources, in the LED's device-tree node."),
	KIND("backlight", "follows the screen's blanking", backlight_files, .full_before = true,
	     .full_after = true, .hardware = "/sys/class/graphics/fb[0-9]*",
	     .lack = "follows a frame buffer, and this system has none, so it will not change"),
	DISK("disk-activity", "shows the use of SATA disks"),
	DISK("disk-read", "shows reads from SATA disks"),
	DISK("disk-write", "shows writes to SATA disks"),
	KIND("mmc0", "shows the use of an SD card or eMMC", no_files),
	KIND("cpu", "glows with the number of busy CPUs", no_files),
};

const struct trigger_kind *kind_find(const char *name)
{
	static const struct trigger_kind other = KIND("", "", no_files);
	size_t i;

	for (i = 0; i < ARRAY_SIZE(kinds); i++)
		if (!strcmp(name, kinds[i].name))
			return &kinds[i];
	return &other;
}

int kind_find_file(const struct trigger_kind *kind, const char *name)
{
	int i;

	for (i = 0; kind->files[i].name; i++)
		if (text_is_name(name, kind->files[i].name))
			return i;
	return -1;
}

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

/* Returns the folders of the devices that @file can name. */
static char **list_devices(const struct trigger_file *file)
{
	char **devices = path_matches(PATH("%s/*/", file->folder)), **at;

	for (at = devices; *at; at++)
		*strrchr(*at, '/') = '\0';
	return devices;
}

/* ETH0 is eth0, unless there is a device of just that name. */
static bool parse_device(const struct trigger_file *file, const char *text, char *value)
{
	char *device;

	text_take(&text, "/dev/");
	if (!*text || *text == '.' || strlen(text) >= IFNAMSIZ || strpbrk(text, "/:=, \t\n"))
		return false;

	sprintf(value, "%s", text);
	if (!path_exists(PATH("%s/%s", file->folder, text)))
		for_each_string(device, list_devices(file))
			if (text_is(text, basename(device)))
				sprintf(value, "%s", basename(device));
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
	char **devices = list_devices(file);
	size_t i, count = 0;

	while (devices[count])
		count++;
	if (count > MOST_LISTED_DEVICES)
		error_append(&failure, "those in %s", file->folder);
	for (i = 0; count <= MOST_LISTED_DEVICES && i < count; i++)
		error_append(&failure, "%s%s", i ? ", " : "", basename(devices[i]));
	strings_free(&devices);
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
	if (file->type != FILE_DEVICE || path_exists(PATH("%s/%s", file->folder, value)))
		return;

	error_set(&failure, ENODEV,
		  "warning: there is no device '%s', so the LED stays dark until it appears\n"
		  "The devices are now: ", value);
	append_devices(file);
	warnx("%s", failure.message);
}
