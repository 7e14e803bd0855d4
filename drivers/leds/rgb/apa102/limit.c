// SPDX-License-Identifier: GPL-2.0-only
/*
 * The current limit: the factor that keeps the load of every feed within its budget
 *
 * Rounding makes the load rise in jumps as the factor grows, so the factor has
 * to be searched for. The search keeps one factor that is known to fit and one
 * that is known not to, and tries one in between. It first assumes that the load
 * is proportional to the factor, which is good enough for most pictures. After a
 * miss it moves by as much as it missed, but at least twice as far as before and
 * at most half of the gap that is left. So it soon becomes a plain bisection.
 *
 * The limit holds whichever factors are tried. The result is either 0, whose
 * load is 0, or a factor whose exact loads were compared with all the budgets.
 * That is why there is one search, steered by the fullest feed. With hdr a lower
 * factor can have a higher load, so the least of several results might not fit.
 */

#include <linux/math64.h>
#include <linux/minmax.h>
#include <linux/sort.h>

#include "limit.h"

/* These are divisors. As powers of two, they need no 64-bit division routine. */

/* A load that leaves at most this part of the budget unused is close enough. */
#define APA102_LIMIT_TOLERANCE		64
/* The search aims to leave this part unused, as room for colours that round up. */
#define APA102_LIMIT_MARGIN		256
/*
 * In a plain picture all LEDs round up at once, and the load can jump right over
 * the tolerance. The search then ends when the gap is this part of the factor,
 * which is at most 1/16 of an 8-bit step.
 */
#define APA102_LIMIT_RESOLUTION		4096

/* The bits after the point in a load's share of its budget. A load has at most 39. */
#define APA102_SHARE_BITS		16

static int apa102_compare_edges(const void *a, const void *b)
{
	const struct apa102_edge *one = a, *other = b;

	return one->led - other->led;
}

/* Add a feed of at least one LED, with no budget yet. @limiter starts zeroed. */
void apa102_limiter_add(struct apa102_limiter *limiter, u32 first, u32 end)
{
	unsigned int feed = limiter->count++;

	limiter->budgets[feed] = APA102_NO_BUDGET;
	limiter->edges[2 * feed] = (struct apa102_edge) { first, feed, false };
	limiter->edges[2 * feed + 1] = (struct apa102_edge) { end, feed, true };
	sort(limiter->edges, 2 * limiter->count, sizeof(*limiter->edges), apa102_compare_edges,
	     NULL);
}

/*
 * Count the exact loads for this @factor, in one pass along the chain. Returns the
 * fullest feed, which is one that exceeds its budget if any does.
 */
unsigned int apa102_limiter_measure(struct apa102_limiter *limiter,
				    const struct apa102_color *color, u32 factor)
{
	const struct apa102_edge *edge, *end = limiter->edges + 2 * limiter->count;
	unsigned int i, led = 0, fullest = 0;
	u64 sum = 0, share, most = 0;

	for (edge = limiter->edges; edge < end; led = edge++->led) {
		u64 *load = &limiter->loads[edge->feed];

		if (edge->led > led)
			sum += apa102_color_load(color, factor, led, edge->led);
		*load = edge->is_end ? sum - *load : sum;
	}

	for (i = 0; i < limiter->count; i++) {
		/* This reaches 1 exactly when the load exceeds the budget. */
		share = div64_u64(limiter->loads[i] << APA102_SHARE_BITS, limiter->budgets[i] + 1);
		if (share > most) {
			most = share;
			fullest = i;
		}
	}
	return fullest;
}

/* The share of @factor by which @load and @aim differ */
static u32 apa102_miss(u32 factor, u64 load, u64 aim)
{
	return mul_u64_u64_div_u64(factor, max(load, aim) - min(load, aim), max(load, aim));
}

static u64 apa102_aim(u64 budget)
{
	return budget - budget / APA102_LIMIT_MARGIN;
}

/* For the lights of the last apa102_color_convert(), which must cover every feed */
u32 apa102_limit_factor(struct apa102_limiter *limiter, const struct apa102_color *color)
{
	u32 full = apa102_color_full_factor(color), fits = 0, exceeds = full, factor, stride = 0;
	unsigned int feed = apa102_limiter_measure(limiter, color, full);
	u64 load = limiter->loads[feed], budget = limiter->budgets[feed];

	if (load <= budget)
		return full;

	factor = mul_u64_u64_div_u64(full, apa102_aim(budget), load);
	while (exceeds - fits > fits / APA102_LIMIT_RESOLUTION + 1) {
		feed = apa102_limiter_measure(limiter, color, factor);
		load = limiter->loads[feed];
		budget = limiter->budgets[feed];
		if (load > budget)
			exceeds = factor;
		else if (budget - load > budget / APA102_LIMIT_TOLERANCE)
			fits = factor;
		else
			return factor;

		stride = max(apa102_miss(factor, load, apa102_aim(budget)), 2 * stride + 1);
		stride = min(stride, (exceeds - fits) / 2);
		factor = load > budget ? exceeds - stride : fits + stride;
	}
	return fits;
}
