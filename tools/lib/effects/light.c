// SPDX-License-Identifier: GPL-2.0-only
/* Dimming and mixing colours in steps that look even */

#include <math.h>

#include "effects/light.h"

double light_to_lightness(double amount)
{
	return amount > 216.0 / 24389 ? 1.16 * cbrt(amount) - 0.16 : amount * 243.89 / 27;
}

double light_from_lightness(double lightness)
{
	double root = (lightness + 0.16) / 1.16;

	return lightness > 0.08 ? root * root * root : lightness * 27 / 243.89;
}

struct light light_from_color(struct color color, const double gamma[CHANNELS])
{
	struct light light = { .peak = 0 };
	int c;

	for (c = 0; c < CHANNELS; c++) {
		light.channel[c] = pow((double)color.channel[c] / COLOR_MAX, gamma[c]);
		light.peak = fmax(light.peak, light.channel[c]);
	}
	light.lightness = light_to_lightness(light.peak);
	return light;
}

/*
 * All channels are mixed in the same proportion, which is chosen so that the
 * lightness moves evenly. If each channel had its own curve, orange would change
 * its hue on the way to black, and red to blue would dim halfway.
 */
struct color light_blend(const struct light *from, const struct light *to, double progress,
			 const double gamma[CHANNELS])
{
	double lightness = from->lightness + progress * (to->lightness - from->lightness);
	double span = to->peak - from->peak;
	double mix = progress;
	struct color color;
	int c;

	if (fabs(span) > 0.000000001)
		mix = fmin(fmax((light_from_lightness(lightness) - from->peak) / span, 0), 1);

	for (c = 0; c < CHANNELS; c++) {
		double amount = (1 - mix) * from->channel[c] + mix * to->channel[c];

		color.channel[c] = lround(COLOR_MAX * pow(amount, 1 / gamma[c]));
	}
	return color;
}

struct color light_dim(struct color color, double lightness, const double gamma[CHANNELS])
{
	double amount = light_from_lightness(lightness);
	int c;

	if (lightness <= 0)
		return BLACK;
	if (lightness >= 1)
		return color;

	for (c = 0; c < CHANNELS; c++)
		color.channel[c] = lround(color.channel[c] * pow(amount, 1 / gamma[c]));
	return color;
}
