// SPDX-License-Identifier: GPL-2.0-only
/* LED triggers, of pixels and of zones, that keep frames from showing */

#include <fcntl.h>
#include <glob.h>
#include <stdio.h>

#include "base/clock.h"
#include "check/checks.h"
#include "check/files.h"
#include "check/report.h"
#include "common/fail.h"
#include "strip/led.h"
#include "strip/owners.h"

/* Longer than the pause of a heartbeat */
#define WATCH_SECONDS		2
#define LOOK_SECONDS		0.02

/* The LEDs of a strip that have a trigger */
struct triggered {
	/* Their folders */
	const char **leds;
	size_t count;
	char first_trigger[LED_TEXT_SIZE];
};

static bool is_zero(const char *led, const char *file)
{
	char text[NAME_MAX + 1];

	return path_first_line(text, "%s/%s", led, file) && !text[strspn(text, "0 ")];
}

static void add_led(struct triggered *t, const char *led)
{
	char trigger[LED_TEXT_SIZE];

	if (!led_trigger(AT_FDCWD, led, trigger))
		return;
	if (!t->count)
		memcpy(t->first_trigger, trigger, sizeof(trigger));
	t->leds[t->count++] = led;
}

static unsigned int count_held(const struct strip *strip)
{
	struct owner owner = { };
	unsigned int i, count = 0;
	struct leds leds;

	must(leds_open(&leds, strip, &failure));
	for (i = 0; i < strip->length; i++)
		count += owner_find(&owner, &leds, i);
	leds_close(&leds);
	return count;
}

static bool ever_lights(const struct triggered *t)
{
	double deadline = clock_now() + WATCH_SECONDS;
	size_t i;

	/* These are dark for most of the time, or for as long as the user has asked. */
	if (!strcmp(t->first_trigger, "heartbeat") || !strcmp(t->first_trigger, "timer"))
		return true;

	while (clock_now() < deadline) {
		for (i = 0; i < t->count; i++)
			if (!is_zero(t->leds[i], "brightness"))
				return true;
		clock_sleep(LOOK_SECONDS);
	}
	return false;
}

static void report_triggers(struct triggered *t, const struct strip *strip)
{
	unsigned int held = count_held(strip);
	const char *first = basename(*t->leds);
	size_t black = 0;

	while (black < t->count && !is_zero(t->leds[black], "multi_intensity"))
		black++;
	if (black < t->count)
		report(PROBLEM,
		       "%s has a trigger, but stays dark since its colour is black. Give it one with 'apa102ctl trigger', or write 255 0 0 to its multi_intensity, in /sys/class/leds.",
		       basename(t->leds[black]));

	if (held == strip->length && !ever_lights(t))
		report(PROBLEM,
		       "%s ignores frames and stays dark, since triggers hold all its pixels, such as %s on %s. To free them, run: apa102ctl -d %s trigger all none",
		       strip->name, t->first_trigger, first, strip->name);
	else
		report(NOTE,
		       "%u of the %u pixels of %s follow a trigger and ignore frames, such as %s on %s. To free them, run: apa102ctl -d %s trigger all none",
		       held, strip->length, strip->name, t->first_trigger, first, strip->name);
}

void check_triggers(const struct strip *strip)
{
	struct triggered t = { };
	char pattern[PATH_MAX];
	glob_t found = { };
	size_t i;

	snprintf(pattern, sizeof(pattern), STRIP_CLASS "/%s/device/leds/*", strip->name);
	glob(pattern, 0, NULL, &found);
	t.leds = xcalloc(found.gl_pathc + 1, sizeof(*t.leds));
	for (i = 0; i < found.gl_pathc; i++)
		add_led(&t, found.gl_pathv[i]);
	if (t.count)
		report_triggers(&t, strip);

	free(t.leds);
	globfree(&found);
}
