/* SPDX-License-Identifier: GPL-2.0-only */
/* The current limit: the factor that keeps the load of every feed within its budget */

#ifndef APA102_LIMIT_H
#define APA102_LIMIT_H

#include <linux/limits.h>

#include "color.h"

/* So many can come from the device's own node, and as many again from a description. */
#define APA102_NODE_FEEDS	16
#define APA102_MAX_FEEDS	(2 * APA102_NODE_FEEDS)
/* The whole chain counts as one more. */
#define APA102_MAX_LIMITS	(APA102_MAX_FEEDS + 1)

#define APA102_NO_BUDGET	S64_MAX

/* The LEDs from @first to before @end, which hang on one wire, fuse or supply */
struct apa102_feed {
	u32 first;
	u32 end;
	u32 limit_ma;
};

/* Where the feed with this index begins or ends */
struct apa102_edge {
	u32 led;
	u32 feed;
	bool is_end;
};

/**
 * struct apa102_limiter - feeds, which may overlap, and what each may draw
 * @count: how many there are
 * @budgets: the highest load of each; the caller sets these
 * @loads: each one's load, as last measured
 * @edges: two for each, in the order of the chain
 */
struct apa102_limiter {
	unsigned int count;
	u64 budgets[APA102_MAX_LIMITS];
	u64 loads[APA102_MAX_LIMITS];
	struct apa102_edge edges[2 * APA102_MAX_LIMITS];
};

void apa102_limiter_add(struct apa102_limiter *limiter, u32 first, u32 end);
unsigned int apa102_limiter_measure(struct apa102_limiter *limiter,
				    const struct apa102_color *color, u32 factor);
u32 apa102_limit_factor(struct apa102_limiter *limiter, const struct apa102_color *color);

#endif
