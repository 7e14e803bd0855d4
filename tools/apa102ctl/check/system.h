/* SPDX-License-Identifier: GPL-2.0-only */
/* What several kinds of finding need to know of the running system */
#ifndef APA102CTL_CHECK_SYSTEM_H
#define APA102CTL_CHECK_SYSTEM_H

#include <sys/utsname.h>

#include "strip/strip.h"

#define DEVICE_TREE	"/sys/firmware/devicetree/base"
#define SPI_DEVICES	"/sys/bus/spi/devices"
#define DRIVER_NAME	"leds-apa102"

/* The kernel's messages that can concern a strip or its bus, oldest first */
struct kernel_log {
	struct log_line {
		bool is_error;
		char *text;
	} *lines;
	size_t count;
	bool is_unreadable;
};

struct system {
	struct utsname kernel;
	/* Empty if the firmware does not tell */
	char model[NAME_MAX + 1];
	bool driver_loaded;
	struct kernel_log log;

	struct strip *strips;
	size_t strip_count;
	/* The folders of the device tree's enabled nodes that describe a strip */
	char **nodes;
	size_t node_count;
};

/* What it allocates lasts as long as the command. */
void system_read(struct system *system);
bool node_is_enabled(const char *folder);
/* The newest error that contains both texts, or NULL */
const char *kernel_log_error(const struct kernel_log *log, const char *one, const char *other);
/* Why the driver's newest probe of an SPI device failed, or NULL */
const char *kernel_log_refusal(const struct kernel_log *log, const char *device);

#endif
