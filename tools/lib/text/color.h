/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef LIB_TEXT_COLOR_H
#define LIB_TEXT_COLOR_H

#include <stdbool.h>
#include <stdint.h>

#define CHANNELS	3
#define COLOR_MAX	UINT16_MAX

/* The index of a colour's fourth value: how much of what lies below shows through */
#define TRANSPARENCY	CHANNELS

/*
 * Red, green and blue, with the 16 bits that the driver takes. They are dimmed by the
 * transparency already, as over black, so only a layer has to know of that.
 * color_equal() ignores it.
 */
struct color {
	uint16_t channel[CHANNELS + 1];
};

#define BLACK		((struct color){ { 0 } })
#define WHITE		((struct color){ { COLOR_MAX, COLOR_MAX, COLOR_MAX } })
#define TRANSPARENT	((struct color){ .channel[TRANSPARENCY] = COLOR_MAX })

static inline uint16_t color_widen(uint8_t byte)
{
	return byte * 257;
}

static inline uint8_t color_narrow(uint16_t value)
{
	return (value + 128) / 257;
}

bool color_equal(struct color a, struct color b);
struct color color_at_8_bits(struct color color);
struct color color_from_hsv(double degrees, double saturation, double value);
bool color_parse(const char *text, struct color *color);

#endif
