// SPDX-License-Identifier: GPL-2.0-only
/* Between colours and intents */

#include <math.h>
#include <sys/param.h>

#include "light/intent.h"

unsigned int color_peak(struct color color)
{
	return MAX(MAX(color.channel[0], color.channel[1]), color.channel[2]);
}

struct color color_scale(struct color color, double factor)
{
	int c;

	for (c = 0; c < CHANNELS; c++)
		color.channel[c] = MIN(color.channel[c] * factor + 0.5, COLOR_MAX);
	return color;
}

struct intent intent_to_show(struct color color)
{
	double share = (double)color_peak(color) / COLOR_MAX;

	return (struct intent){
		.is_on = true,
		.color = color_scale(color, 1 / share),
		.brightness = share * FULL_BRIGHTNESS,
	};
}

bool intent_equal(const struct intent *a, const struct intent *b)
{
	return a->is_on == b->is_on && color_equal(a->color, b->color) && a->kelvin == b->kelvin &&
	       a->brightness == b->brightness && a->effect == b->effect &&
	       a->layout.first == b->layout.first && a->layout.end == b->layout.end &&
	       a->in_own_color == b->in_own_color;
}

void intent_end_effect(struct intent *intent)
{
	intent->effect = NULL;
	intent->layout = (struct span){ };
	intent->in_own_color = false;
}

struct color intent_hue(const struct intent *intent)
{
	if (!intent->in_own_color)
		return intent->color;
	return color_scale(intent->effect->color, (double)color_peak(intent->color) / COLOR_MAX);
}

struct color intent_lit_color(const struct intent *intent)
{
	double least = 1.0 / color_peak(intent->color);

	return color_scale(intent->color, fmax(intent->brightness / FULL_BRIGHTNESS, least));
}
