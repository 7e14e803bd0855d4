// SPDX-License-Identifier: GPL-2.0-only
/* Repeatable noise, which lets an effect flicker without keeping any state */

#include <math.h>

#include "effects/noise.h"

/* 2 to the 64 divided by the golden ratio: multiplying by it spreads neighbours far apart. */
#define GOLDEN_RATIO_64	0x9e3779b97f4a7c15ULL

static uint64_t scramble(uint64_t bits)
{
	bits = (bits + 1) * GOLDEN_RATIO_64;
	return bits ^ bits >> 32;
}

double noise_at(int64_t x, int64_t y)
{
	return (uint32_t)scramble(scramble(scramble(x) + y)) / (UINT32_MAX + 1.0);
}

/* From @a to @b as @share goes from 0 to 1, with no kink at either end */
static double ease(double a, double b, double share)
{
	return a + (b - a) * share * share * (3 - 2 * share);
}

double noise_smooth(double x, double y)
{
	int64_t left = floor(x), top = floor(y);

	return ease(ease(noise_at(left, top), noise_at(left + 1, top), x - left),
		    ease(noise_at(left, top + 1), noise_at(left + 1, top + 1), x - left), y - top);
}
