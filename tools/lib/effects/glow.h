/* SPDX-License-Identifier: GPL-2.0-only */
/* Dimming and mixing colours in steps that look even, whatever the strip's gamma */
#ifndef LIB_EFFECTS_GLOW_H
#define LIB_EFFECTS_GLOW_H

#include "text/color.h"

/* What a pixel gives off for a colour, after gamma. All values go from 0 to 1. */
struct glow {
	double channel[CHANNELS];
	double peak;
	/* How bright the strongest channel looks */
	double lightness;
};

/* Between an amount of light and CIE 1976 L*, both from 0 to 1. Equal steps of L* look equal. */
double glow_to_lightness(double amount);
double glow_from_lightness(double lightness);

struct glow glow_from_color(struct color color, const double gamma[CHANNELS]);
/* The colour of a fade, as @progress goes from 0 to 1 */
struct color glow_blend(const struct glow *from, const struct glow *to, double progress,
			const double gamma[CHANNELS]);
/* The same hue, from black at a @lightness of 0 to @color itself at 1 */
struct color glow_dim(struct color color, double lightness, const double gamma[CHANNELS]);

#endif
