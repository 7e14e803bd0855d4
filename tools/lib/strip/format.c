// SPDX-License-Identifier: GPL-2.0-only
/* The formats of a frame */

#include <math.h>
#include <sys/param.h>

#include "strip/format.h"
#include "text/words.h"

static const char *const names[RGB48LE + 1] = {
	[RGB24] = "rgb24",
	[LBGR32] = "lbgr32",
	[RGB48LE] = "rgb48le",
};

const char *format_name(enum format format)
{
	return names[format];
}

bool format_parse(const char *text, enum format *format)
{
	for (*format = RGB24; *format <= RGB48LE; ++*format)
		if (names[*format] && text_is(text, names[*format]))
			return true;
	return false;
}

static void pack_16_bits(uint8_t *at, uint16_t value)
{
	at[0] = value;
	at[1] = value >> 8;
}

/* The driver dims the channels by the opacity, so that must be undone here. */
static void pack_with_opacity(uint8_t *at, struct color color)
{
	uint32_t c, opacity = COLOR_MAX - color.channel[TRANSPARENCY];

	for (c = 0; c < CHANNELS; c++) {
		uint32_t dimmed = MIN(color.channel[c], opacity);

		pack_16_bits(at + 2 * c, dimmed ? (dimmed * COLOR_MAX + opacity / 2) / opacity : 0);
	}
	pack_16_bits(at + 2 * CHANNELS, opacity);
}

void format_pack(enum format format, uint8_t *bytes, unsigned int index, struct color color)
{
	uint8_t *at = bytes + index * format;
	int c;

	if (format == RGBA64LE) {
		pack_with_opacity(at, color);
		return;
	}

	if (format == LBGR32)
		at[0] = MAX_LEVEL;

	for (c = 0; c < CHANNELS; c++) {
		if (format == RGB48LE)
			pack_16_bits(at + 2 * c, color.channel[c]);
		else
			at[format == LBGR32 ? 3 - c : c] = color_narrow(color.channel[c]);
	}
}

/*
 * For lbgr32 this returns the colour that gives the same light at the full
 * level. That depends on the strip's @gamma for each channel, since the level
 * dims after gamma. NULL stands for a gamma of 1.
 */
struct color format_unpack(enum format format, const uint8_t *bytes, unsigned int index,
			   const double *gamma)
{
	const uint8_t *at = bytes + index * format;
	struct color color = BLACK;
	int c;

	for (c = 0; c < CHANNELS; c++) {
		if (format == RGB48LE)
			color.channel[c] = at[2 * c] | at[2 * c + 1] << 8;
		else if (format == RGB24)
			color.channel[c] = color_widen(at[c]);
		else
			color.channel[c] = color_widen(at[3 - c]) *
				pow((double)(at[0] & MAX_LEVEL) / MAX_LEVEL,
				    gamma ? 1 / gamma[c] : 1);
	}
	return color;
}
