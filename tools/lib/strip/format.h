/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef LIB_STRIP_FORMAT_H
#define LIB_STRIP_FORMAT_H

#include "text/color.h"

/* The largest value of the chips' 5-bit brightness field, the first byte in lbgr32 */
#define MAX_LEVEL	31

/* Each format's value is its number of bytes per pixel. */
enum format {
	RGB24 = 3,
	LBGR32 = 4,
	RGB48LE = 6,
	/* What the tools draw layers in. It has no name for users, and is never unpacked. */
	RGBA64LE = 8,
};

const char *format_name(enum format format);
bool format_parse(const char *text, enum format *format);

/* These two write and read the pixel at @index in the frame @bytes. */
void format_pack(enum format format, uint8_t *bytes, unsigned int index, struct color color);
struct color format_unpack(enum format format, const uint8_t *bytes, unsigned int index,
			   const double *gamma);

#endif
