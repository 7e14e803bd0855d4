// SPDX-License-Identifier: GPL-2.0-only
/* A current limit that is missing, or that leaves nothing for light */

#include "check/checks.h"
#include "check/report.h"
#include "common/fail.h"
#include "common/protect.h"
#include "draw/draw.h"
#include "strip/current.h"
#include "strip/devicetree.h"
#include "strip/format.h"

/* The most that a board's 5 V pins can spare. Add-on boards of up to 16 LEDs stay below it. */
#define MOST_SPARE_MA		1000
/* Even the smallest of these LEDs draw this much. */
#define LEAST_CHANNEL_MA	5

/* What the faintest colour adds to a dark strip. It is next to nothing with finer steps. */
static double faintest_ma(const struct strip *strip)
{
	if (read_number(strip, "hdr") || dt_is_hd108(strip))
		return 0;
	return strip->led_count * current_of_channel(strip) / UINT8_MAX *
	       read_number(strip, "global_brightness") / MAX_LEVEL;
}

/* Returns whether every LED is on a feed that holds. */
static bool check_feeds(const struct strip *strip)
{
	struct protection now = protect_now(strip);
	const struct feed *feed;
	struct stored stored;

	for (feed = now.feeds.of; feed < now.feeds.of + now.feeds.count; feed++)
		report_fact("feed", "%u-%u of %s, at most %u mA", feed->first, feed->last,
			    strip->name, feed->limit_ma);

	must(stored_read_strip(&stored, strip, NULL, &failure));
	if (stored.start.feeds.count && !strip_has(strip, FEED_ATTRIBUTE))
		report(PROBLEM,
		       "the running driver is older, and ignores the feeds of %s. After an upgrade, reboot.",
		       strip->name);
	return feeds_cover(&now.feeds, strip->led_count);
}

void check_limit(const struct strip *strip)
{
	double limit = read_number(strip, "current_limit_ma");
	bool has_feeds = check_feeds(strip);

	if (current_of_channel(strip) < LEAST_CHANNEL_MA)
		report(PROBLEM,
		       "%s counts only %g mA for a colour at full output, so no limit protects it. Set led_ua= to what its LEDs draw, usually 20000.",
		       strip->name, current_of_channel(strip));

	if (!limit && !has_feeds && current_of_white(strip) > MOST_SPARE_MA)
		report(PROBLEM,
		       "%s has no current limit, and its %u LEDs can draw %.0f mA, more than a board gives. Set max_ma= to what its supply and wires can carry, in the overlay line or with: sudo apa102ctl -d %s attach max_ma=500",
		       strip->name, strip->led_count, current_of_white(strip), strip->name);
	else if (limit && limit <= strip->led_count * CURRENT_DARK_MA + faintest_ma(strip))
		report(PROBLEM,
		       "%s stays dark, since its %u LEDs draw %u mA unlit and its current limit is %.0f mA. Raise current_limit_ma or max_ma=, if the supply allows it.",
		       strip->name, strip->led_count, strip->led_count * CURRENT_DARK_MA, limit);
}
