/* SPDX-License-Identifier: GPL-2.0-only */
/* A strip, and its attributes in sysfs. strip/find.h tells how to get one. */
#ifndef LIB_STRIP_STRIP_H
#define LIB_STRIP_STRIP_H

#include <limits.h>

#include "base/error.h"

#define STRIP_CLASS	"/sys/class/misc"
#define STRIP_STEM	"apa102"
#define STRIP_TEXT_SIZE	64

#define STRIP_GROUP_ADVICE \
	"The driver's udev rule opens it to the group spi. Join that, then log in again:\n" \
	"    sudo usermod -aG spi $USER"

/* It holds nothing that must be freed, so it can be copied. */
struct strip {
	char name[NAME_MAX + 1];
	/* The pixels in a frame */
	unsigned int length;
	/* A strip that is no panel has a height of 1. */
	unsigned int width;
	unsigned int height;
	/* The LEDs on the wire, which a shape can make more or fewer than the pixels */
	unsigned int led_count;
};

const char *strip_label(const struct strip *strip);
/* Whether it is a name that the driver gives to a strip without a label */
bool strip_name_is_numbered(const char *name);

int strip_open_attribute(const struct strip *strip, const char *attribute, int flags);
bool strip_has(const struct strip *strip, const char *attribute);
bool strip_read_text(const struct strip *strip, const char *attribute,
		     char text[STRIP_TEXT_SIZE], struct error *error);
bool strip_read_number(const struct strip *strip, const char *attribute, double *number,
		       struct error *error);
/* The exponents of red, green and blue */
bool strip_read_gamma(const struct strip *strip, double gamma[3], struct error *error);

#endif
