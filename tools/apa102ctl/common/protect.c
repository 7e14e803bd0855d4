// SPDX-License-Identifier: GPL-2.0-only
/* The lock of the commands that can change a strip's protection, and their warning */

#include <unistd.h>

#include "common/fail.h"
#include "common/protect.h"
#include "lamp/snapshot_file.h"
#include "limit/lock.h"
#include "settings/file_names.h"

static int lock = -1;

void protect_lock(bool anyway)
{
	if (lock >= 0 || limit_lock(&lock, &failure))
		return;
	if (!anyway)
		fail();
	warnx("going on, though %s", failure.message);
}

void protect_unlock(void)
{
	if (lock >= 0)
		close(lock);
	lock = -1;
}

struct protection protect_now(const struct strip *strip)
{
	struct protection now;

	must(protection_read(&now, strip, &failure));
	return now;
}

void protect_warn(const struct strip *strip, const char *when, struct protection before,
		  struct protection after)
{
	/* A limit that cannot be read leaves just enough for the dark LEDs. */
	double earlier = before.limit_ma ?: strip->led_count;
	const struct feed *feed = protection_misses_feed(after, &before.feeds);

	if (after.limit_ma == LIMIT_NONE && earlier != LIMIT_NONE)
		warnx("%sthe current limit of %.0f mA ends, and %s %s has none", when, earlier,
		      strip->name, *when ? "then" : "now");
	else if (after.limit_ma > earlier)
		warnx("%sthe current limit of %s rises from %.0f to %.0f mA", when, strip->name,
		      earlier, after.limit_ma);

	if (feed)
		warnx("warning: %sfeed=%s no longer holds for %s", when, FEED_TEXT(feed),
		      strip->name);
	if (protection_has_limit(after) && protection_counts_less(after, before))
		warnx("warning: %sled_ua of %s falls from %u to %u.\n"
		      "The limit then lets through %.1f times as much current.\n"
		      "led_ua must be what one colour of one LED draws at full output, in microamps.",
		      when, strip->name, before.led_ua, after.led_ua,
		      (double)before.led_ua / after.led_ua);
}

bool protect_holds_picture(const struct stored *stored, struct protection with)
{
	struct snapshot picture;
	char path[PATH_MAX];
	bool is_held;

	settings_path(stored->name, PICTURE_ENDING, path);
	if (!snapshot_load(&picture, path, &failure))
		return false;
	is_held = picture.state == SNAPSHOT_ON &&
		  !terms_check(&picture.terms, with, stored, &failure);
	snapshot_free(&picture);
	return is_held;
}
