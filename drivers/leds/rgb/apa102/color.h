/* SPDX-License-Identifier: GPL-2.0-only */
/* From pixels to the numbers that the chips take. color.c explains the terms. */

#ifndef APA102_COLOR_H
#define APA102_COLOR_H

#include "pixel.h"
#include "settings.h"

struct apa102_color;

size_t apa102_color_size(unsigned int leds);
void apa102_color_configure(struct apa102_color *color, const u32 *settings, bool chip_is_16bit);
bool apa102_color_is_neutral(const u32 *settings);
u32 apa102_color_full_factor(const struct apa102_color *color);

void apa102_color_convert(struct apa102_color *color, const struct apa102_picture *picture,
			  unsigned int count);
u64 apa102_color_load(const struct apa102_color *color, u32 factor, unsigned int first,
		      unsigned int end);
void apa102_color_output(const struct apa102_color *color, u32 factor,
			 const struct apa102_picture *out);

#endif
