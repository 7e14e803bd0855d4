/* SPDX-License-Identifier: GPL-2.0-only */
/* The formats of a frame, to and from pixels */

#ifndef APA102_FORMAT_H
#define APA102_FORMAT_H

#include <linux/leds-apa102.h>

#include "pixel.h"

enum apa102_format {
	APA102_RGB24 = APA102_FORMAT_RGB24,
	APA102_RGB48LE = APA102_FORMAT_RGB48LE,
	APA102_LBGR32 = APA102_FORMAT_LBGR32,
	APA102_RGBA32 = APA102_FORMAT_RGBA32,
	APA102_RGBA64LE = APA102_FORMAT_RGBA64LE,
	APA102_FORMATS
};

/* The formats without an opacity come first. Only they can be a strip's default. */
#define APA102_OPAQUE_FORMATS	APA102_RGBA32
#define APA102_MAX_PIXEL_SIZE	8

/**
 * struct apa102_run - neighbouring pixels, as a user wrote them
 * @first: the index of the first
 * @count: their number, at least 1
 * @format: the format of @data
 * @data: their bytes
 * @stamps: the apa102_plane_stamp() of each one's write; NULL if they are new
 */
struct apa102_run {
	unsigned int first;
	unsigned int count;
	enum apa102_format format;
	const u8 *data;
	const u32 *stamps;
};

extern const char *const apa102_format_names[APA102_FORMATS];

unsigned int apa102_pixel_size(enum apa102_format format);
void apa102_unpack(struct apa102_picture *picture, const struct apa102_run *run);
void apa102_pack(const struct apa102_picture *picture, size_t offset,
		 size_t len, enum apa102_format format, u8 *data);

#endif
