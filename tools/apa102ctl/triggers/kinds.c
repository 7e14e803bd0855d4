// SPDX-License-Identifier: GPL-2.0-only
/*
 * The table of triggers
 *
 * A trigger's files exist only while it is active. With this table, a slip is
 * found before anything has changed, and a user's word never becomes a path.
 * The kernel also takes some values in silence that it then ignores.
 */

#include <assert.h>

#include "base/util.h"
#include "text/words.h"
#include "triggers/kinds.h"

#define DAY_MS		86400000

#define SWITCH(file)	{ .name = file, .type = FILE_SWITCH }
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
	SWITCH("rx"), SWITCH("tx"), SWITCH("cts"), SWITCH("dsr"), SWITCH("dcd"), SWITCH("rng"),
	{ }
};

static const struct trigger_file gpio_files[] = {
	{ .name = "desired_brightness", .type = FILE_NUMBER, .least = 1, .most = UINT8_MAX },
	SWITCH("inverted"),
	{ .name = "gpio", .type = FILE_NUMBER, .least = 1, .most = UINT16_MAX },
	{ }
};

static_assert(ARRAY_SIZE(netdev_files) <= MOST_TRIGGER_FILES, "netdev has the most files");

static const struct trigger_kind kinds[] = {
	{ "none", "gives the pixels back to frames", no_files },
	{ "timer", "blinks", timer_files },
	{ "heartbeat", "beats, faster under load", beat_files },
	{ "activity", "flashes with the use of the CPU", beat_files },
	{ "pattern", "follows a list of brightnesses", pattern_files },
	{ "oneshot", "blinks once for each shot", oneshot_files },
	{ "transient", "lights once for a while", transient_files },
	{ "default-on", "stays lit", no_files },
	{ "netdev", "shows a network's link and traffic", netdev_files },
	{ "tty", "shows a serial port's traffic", tty_files },
	{ "gpio", "follows an input pin", gpio_files },
	{ "backlight", "follows the screen's blanking", backlight_files },
	{ "disk-activity", "shows the use of SATA disks", no_files },
	{ "disk-read", "shows reads from SATA disks", no_files },
	{ "disk-write", "shows writes to SATA disks", no_files },
	{ "mmc0", "shows the use of an SD card or eMMC", no_files },
	{ "cpu", "glows with the number of busy CPUs", no_files },
};

const struct trigger_kind *kind_find(const char *name)
{
	static const struct trigger_kind other = { "", "", no_files };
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
