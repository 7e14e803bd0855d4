/* SPDX-License-Identifier: GPL-2.0-only */
/* Dimming and mixing colours in steps that look even, whatever the strip's gamma */
#ifndef LIB_EFFECTS_LIGHT_H
#define LIB_EFFECTS_LIGHT_H

#include "text/color.h"

/* What a pixel gives off for a colour, after gamma. All values go from 0 to 1. */
struct light {
	double channel[CHANNELS];
	double peak;
	/* How bright the strongest channel looks */
	double lightness;
};

/* Between an amount of light and CIE 1976 L*, both from 0 to 1. Equal steps of L* look equal. */
double light_to_lightness(double amount);
double light_from_lightness(double lightness);

struct light light_from_color(struct color color, const double gamma[CHANNELS]);
/* The colour of a fade, as @progress goes from 0 to 1 */
struct color light_blend(const struct light *from, const struct light *to, double progress,
			 const double gamma[CHANNELS]);
/* The same hue, from black at a @lightness of 0 to @color itself at 1 */
struct color light_dim(struct color color, double lightness, const double gamma[CHANNELS]);

#endif
