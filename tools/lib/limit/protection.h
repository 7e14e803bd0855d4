/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * What protects a strip's supply and wires
 *
 * All commands keep two rules, and this folder has what they need for that:
 *
 * 1. Protection gets weaker only when a command asks for that, or warns of it.
 * 2. Nothing lights by itself at boot drawing more than it did when it was
 *    saved, unless the user has since raised the limit for good.
 *
 *   protection.c  what protects a strip now, and which of two is weaker
 *   lock.c        the lock for every change to it, and to what is stored
 *   lines.c       which limit the lines of a file give, misspelt ones too
 *   strays.c      limits in files that no strip reads
 *   stored.c      all of that together: what protects it after the next boot
 *   terms.c       the second rule, for a saved picture
 */
#ifndef LIB_LIMIT_PROTECTION_H
#define LIB_LIMIT_PROTECTION_H

#include <math.h>

#include "attach/parameters.h"

/* Limits are in mA, and lower is safer. That holds for these two as well. */
#define LIMIT_NONE		INFINITY
#define LIMIT_UNREADABLE	0

struct protection {
	double limit_ma;
	/* The limit is only as good as this: what it counts for a colour at full output. */
	unsigned int led_ua;
	struct feeds feeds;
};

/* For the text of a setting or parameter. Without a number above 0, there is no limit. */
static inline double limit_from_value(const char *value)
{
	unsigned long limit = strtoul(value, NULL, 10);

	return limit ? (double)limit : LIMIT_NONE;
}

/* Feeds that the running driver ignores are left out. */
bool protection_read(struct protection *now, const struct strip *strip, struct error *error);
/* The estimate for each feed in force, in their order. Any further entries become 0. */
bool protection_read_feed_ma(unsigned int milliamps[2 * MOST_FEEDS], const struct strip *strip,
			     struct error *error);
/* What a strip starts with, if attach has put @set over the device tree's parameters */
struct protection protection_of(const struct parameters *tree, const struct parameters *set);

/* Whether it limits anything at all */
static inline bool protection_has_limit(struct protection p)
{
	return p.limit_ma != LIMIT_NONE || p.feeds.count;
}

static inline bool protection_counts_less(struct protection a, struct protection than)
{
	return a.led_ua < than.led_ua && protection_has_limit(than);
}

/* Returns the first of the @feeds that could draw more than its limit under @p, or NULL. */
const struct feed *protection_misses_feed(struct protection p, const struct feeds *feeds);

static inline bool protection_is_weaker(struct protection a, struct protection than)
{
	return a.limit_ma > than.limit_ma || protection_counts_less(a, than) ||
	       protection_misses_feed(a, &than.feeds);
}

/* Lower the strip's limit to @limit_ma, or as far as it goes. That keeps the strip dark. */
bool protection_tighten(const struct strip *strip, double limit_ma, struct error *error);

#endif
