/* SPDX-License-Identifier: GPL-2.0-only */
/* What one pixel is meant to be doing */
#ifndef LIB_LIGHT_INTENT_H
#define LIB_LIGHT_INTENT_H

#include "effects/effect.h"

#define FULL_BRIGHTNESS	255

/* The pixels from @first to before @end */
struct span {
	unsigned int first;
	unsigned int end;
};

/* While the pixel is off, the colour and the brightness are those that it last had. */
struct intent {
	bool is_on;
	/* At full brightness. It is never black. */
	struct color color;
	/* Not 0 if @color is the white of this temperature */
	uint16_t kelvin;
	/* The effect plays in its own colour, as fire is orange. @color returns when it ends. */
	bool in_own_color;
	/* Up to FULL_BRIGHTNESS. It has a fraction, so that dimming a picture loses nothing. */
	double brightness;

	const struct effect *effect;
	/* The effect is laid out over these pixels, even if some have since left it. */
	struct span layout;
};

/* To show @color, which is not black. Its strongest channel becomes the brightness. */
struct intent intent_to_show(struct color color);
bool intent_equal(const struct intent *a, const struct intent *b);
void intent_end_effect(struct intent *intent);

/* Its colour at full brightness, which may be that of its effect */
struct color intent_hue(const struct intent *intent);
/* What it shows when it is on and plays no effect. That is never black. */
struct color intent_lit_color(const struct intent *intent);

/* The strongest channel */
unsigned int color_peak(struct color color);
/* A channel stops at its highest value. */
struct color color_scale(struct color color, double factor);

#endif
