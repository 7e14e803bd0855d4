// SPDX-License-Identifier: GPL-2.0-only
/* What keeps frames from showing: settings that make every colour black, triggers and layers */

#include <fcntl.h>
#include <stdio.h>

#include "base/clock.h"
#include "check/checks.h"
#include "check/report.h"
#include "common/array.h"
#include "common/paths.h"
#include "draw/draw.h"
#include "strip/devicetree.h"
#include "strip/layers.h"
#include "strip/owners.h"

/* Longer than the pause of a heartbeat */
#define WATCH_SECONDS		2
#define POLL_SECONDS		0.02

/* The LEDs of a strip that have a trigger */
struct triggered {
	/* Their folders */
	char **leds;
	size_t count;
	char first_trigger[LED_TEXT_SIZE];
};

static void report_zero(const struct strip *strip, const char *setting, const char *full)
{
	report(PROBLEM, "%s stays dark, since its %s is 0. Run: apa102ctl -d %s config %s=%s",
	       strip->name, setting, strip->name, setting, full);
}

static double strongest_balance(const struct strip *strip)
{
	char text[STRIP_TEXT_SIZE], *at = text;
	double strongest = 0;
	unsigned int i;

	must(strip_read_text(strip, "white_balance", text, &failure));
	for (i = 0; i < CHANNELS; i++)
		strongest = fmax(strongest, strtoul(at, &at, 10));
	return strongest;
}

static bool rounds_to_8_bits(const struct strip *strip)
{
	return !dt_is_hd108(strip) && !read_number(strip, "hdr") &&
	       !(strip_has(strip, "keep_lit") && read_number(strip, "keep_lit"));
}

void check_dimmed(const struct strip *strip)
{
	double brightness = read_number(strip, "brightness"), balance = strongest_balance(strip);
	double white = brightness * balance / UINT8_MAX;

	if (!brightness)
		report_zero(strip, "brightness", "255");
	if (!read_number(strip, "global_brightness"))
		report_zero(strip, "global_brightness", "31");
	if (!balance)
		report_zero(strip, "white_balance", "white");

	if (white && white < 0.5 && rounds_to_8_bits(strip))
		report(PROBLEM,
		       "%s stays dark, since brightness and white_balance round even white to black. Raise one of them, or run: apa102ctl -d %s config keep_lit=1",
		       strip->name, strip->name);
}

static bool is_zero(const char *led, const char *file)
{
	char text[NAME_MAX + 1];

	return path_first_line(text, PATH("%s/%s", led, file)) && !text[strspn(text, "0 ")];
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
		clock_sleep(POLL_SECONDS);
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
	char **leds = path_matches(PATH(STRIP_CLASS "/%s/device/leds/*", strip->name)), **led;
	char trigger[LED_TEXT_SIZE];
	struct triggered t = { };

	for (led = leds; *led; led++)
		if (led_trigger(AT_FDCWD, *led, t.count ? trigger : t.first_trigger))
			*(char **)array_add(&t.leds, &t.count, sizeof(*led)) = *led;
	if (t.count)
		report_triggers(&t, strip);
	free(t.leds);
	strings_free(&leds);
}

/* The driver does not tell which layer covers a pixel, so all are named. */
void check_layers(const struct strip *strip)
{
	char names[APA102_MAX_LAYERS * (LAYER_TEXT_SIZE + 2)], text[LAYER_TEXT_SIZE], *at = names;
	struct layers layers;
	struct cover cover;
	unsigned int i;

	must(layers_list(&layers, strip, &failure));
	if (!layers.count)
		return;
	must(layers_measure(&cover, strip, &failure));
	if (!cover.changed)
		return;

	for (i = 0; i < layers.count; i++)
		at += sprintf(at, "%s%s", i ? ", " : "", layer_describe(&layers.of[i], text));
	report(cover.is_dark ? PROBLEM : NOTE,
	       "%s %s a layer tints or hides its picture on %u of %u pixels, until that layer's program ends. Its layers: %s",
	       strip->name, cover.is_dark ? "stays dark, since" : "is lit, but", cover.changed,
	       strip->length, names);
}
