// SPDX-License-Identifier: GPL-2.0-only
/* Lists of feeds. The driver checks them against the chain, and against each other. */

#include <math.h>
#include <stdio.h>

#include "attach/feeds.h"

const char *feed_to_text(const struct feed *feed, char text[FEED_TEXT_SIZE])
{
	sprintf(text, "%u-%u:%u", feed->first, feed->last, feed->limit_ma);
	return text;
}

bool feeds_append(struct feeds *feeds, struct feed feed)
{
	if (feeds->count == ARRAY_SIZE(feeds->of))
		return false;
	feeds->of[feeds->count++] = feed;
	return true;
}

unsigned int feeds_find(const struct feeds *feeds, const struct feed *like)
{
	unsigned int i = 0;

	while (i < feeds->count &&
	       (feeds->of[i].first != like->first || feeds->of[i].last != like->last))
		i++;
	return i;
}

bool feeds_edit(struct feeds *feeds, const struct feeds *more, struct error *error)
{
	const struct feed *new;
	unsigned int i;

	for (new = more->of; new < more->of + more->count; new++) {
		i = feeds_find(feeds, new);
		if (i == MOST_FEEDS)
			return error_set(error, ERROR_USAGE, "there can be at most %d of feed",
					 MOST_FEEDS);
		feeds->of[i] = *new;
		feeds->count += i == feeds->count;
	}
	return true;
}

double feeds_lowest_ma(const struct feeds *feeds)
{
	double lowest = INFINITY;
	unsigned int i;

	for (i = 0; i < feeds->count; i++)
		lowest = fmin(lowest, feeds->of[i].limit_ma);
	return lowest;
}

double feeds_limit_of(const struct feeds *feeds, const struct feed *part)
{
	double lowest = INFINITY;
	unsigned int i;

	for (i = 0; i < feeds->count; i++)
		if (feeds->of[i].first <= part->first && part->last <= feeds->of[i].last)
			lowest = fmin(lowest, feeds->of[i].limit_ma);
	return lowest;
}

bool feeds_cover(const struct feeds *feeds, unsigned int leds)
{
	struct feed led = { };

	for (; led.first < leds; led.last = ++led.first)
		if (isinf(feeds_limit_of(feeds, &led)))
			return false;
	return true;
}
