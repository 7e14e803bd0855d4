// SPDX-License-Identifier: GPL-2.0-only
/* Dimming and mixing colours in steps that look even */

#include <math.h>

#include "effects/glow.h"

double glow_to_lightness(double amount)
{
	return amount > 216.0 / 24389 ? 1.16 * cbrt(amount) - 0.16 : amount * 243.89 / 27;
}

double glow_from_lightness(double lightness)
{
	double root = (lightness + 0.16) / 1.16;

	return lightness > 0.08 ? root * root * root : lightness * 27 / 243.89;
}

struct glow glow_from_color(struct color color, const double gamma[CHANNELS])
{
	struct glow glow = { .peak = 0 };
	int c;

	for (c = 0; c < CHANNELS; c++) {
		glow.channel[c] = pow((double)color.channel[c] / COLOR_MAX, gamma[c]);
		glow.peak = fmax(glow.peak, glow.channel[c]);
	}
	glow.lightness = glow_to_lightness(glow.peak);
	return glow;
}

/*
 * All channels are mixed in the same proportion, which is chosen so that the
 * lightness moves evenly. If each channel had its own curve, orange would change
 * its hue on the way to black, and red to blue would dim halfway.
 */
struct color glow_blend(const struct glow *from, const struct glow *to, double progress,
			const double gamma[CHANNELS])
{
	double lightness = from->lightness + progress * (to->lightness - from->lightness);
	double span = to->peak - from->peak;
	double mix = progress;
	struct color color = BLACK;
	int c;

	if (fabs(span) > 0.000000001)
		mix = fmin(fmax((glow_from_lightness(lightness) - from->peak) / span, 0), 1);

	for (c = 0; c < CHANNELS; c++) {
		double amount = (1 - mix) * from->channel[c] + mix * to->channel[c];

		color.channel[c] = lround(COLOR_MAX * pow(amount, 1 / gamma[c]));
	}
	return color;
}

struct color glow_dim(struct color color, double lightness, const double gamma[CHANNELS])
{
	double amount = glow_from_lightness(lightness);
	int c;

	if (lightness <= 0)
		return BLACK;
	if (lightness >= 1)
		return color;

	for (c = 0; c < CHANNELS; c++)
		color.channel[c] = lround(color.channel[c] * pow(amount, 1 / gamma[c]));
	return color;
}
