/* SPDX-License-Identifier: GPL-2.0-only */
/* A feed is a part of the chain that hangs on one wire, fuse or supply. */
#ifndef LIB_ATTACH_FEEDS_H
#define LIB_ATTACH_FEEDS_H

#include "base/error.h"

/* So many can come from the device tree, and as many again from attach. */
#define MOST_FEEDS	16

/* A driver that lacks this attribute ignores feeds. */
#define FEED_ATTRIBUTE	"feed_ma"

#define FEED_TEXT_SIZE	sizeof("4294967295-4294967295:4294967295")

/* LEDs are counted along the wire, with the skipped ones. */
struct feed {
	unsigned int first;
	unsigned int last;
	unsigned int limit_ma;
};

struct feeds {
	unsigned int count;
	struct feed of[2 * MOST_FEEDS];
};

/* Returns @text, with the feed as it is typed after "feed=". */
const char *feed_to_text(const struct feed *feed, char text[FEED_TEXT_SIZE]);
/* The same, for one use in a call of printf() */
#define FEED_TEXT(feed)	feed_to_text(feed, (char[FEED_TEXT_SIZE]) { })

/* Returns false if there is no room. */
bool feeds_append(struct feeds *feeds, struct feed feed);
/* Returns the index of the feed for just the same LEDs, or else the count. */
unsigned int feeds_find(const struct feeds *feeds, const struct feed *like);
/* Add @more to a list of attach's. A feed for the same LEDs as an earlier one replaces that. */
bool feeds_edit(struct feeds *feeds, const struct feeds *more, struct error *error);

/* Infinite if there are none. As the limit of the whole chain, it keeps every feed safe. */
double feeds_lowest_ma(const struct feeds *feeds);
/* The lowest limit among the feeds that have all the LEDs of @part, or infinity */
double feeds_limit_of(const struct feeds *feeds, const struct feed *part);
/* Whether each of so many @leds is on a feed */
bool feeds_cover(const struct feeds *feeds, unsigned int leds);

#endif
