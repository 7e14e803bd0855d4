// SPDX-License-Identifier: GPL-2.0-only
/* Telling the user why a command that succeeds does not have the effect that they expect */

#include <math.h>
#include <stdio.h>

#include "common/fail.h"
#include "draw/draw.h"
#include "draw/hint.h"
#include "strip/current.h"
#include "strip/devicetree.h"
#include "strip/format.h"
#include "strip/layers.h"
#include "strip/owners.h"
#include "text/pixels.h"
#include "text/words.h"

#define PLAIN_LETTERS	"abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789_-."

/* A label in a device tree may be anything, even a number. Then the LED's name is quoted. */
static void print_zone_word(const struct led_zone *zone)
{
	const char *at;

	if (!pixels_is_list(zone->label) && !zone->label[strspn(zone->label, PLAIN_LETTERS)]) {
		fputs(zone->label, stderr);
		return;
	}

	fputc('\'', stderr);
	for (at = zone->led; *at; at++)
		fprintf(stderr, *at == '\'' ? "'\\%c'" : "%c", *at);
	fputc('\'', stderr);
}

void hint_owner(const struct strip *strip, const struct led_zone *zone, unsigned int index,
		const char *trigger)
{
	if (zone)
		warnx("the zone %s stays with its trigger, %s. To free it:", zone->label, trigger);
	else
		warnx("pixel %u stays with its trigger, %s. To free it:", index, trigger);

	fprintf(stderr, "    apa102ctl -d %s trigger ", strip->name);
	if (zone)
		print_zone_word(zone);
	else
		fprintf(stderr, "%u", index);
	fputs(" none\n", stderr);
}

void hint_triggers(const struct strip *strip, const bool *pixels)
{
	struct owner owner = { };
	unsigned int i, count = 0;
	struct leds leds;

	must(leds_open(&leds, strip, &failure));
	for (i = 0; i < strip->length; i++)
		if ((!pixels || pixels[i]) && owner_find(&owner, &leds, i) && !count++)
			hint_owner(strip, owner.zone, i, owner.trigger);
	if (count > 1)
		fprintf(stderr,
			"%u of these pixels have a trigger; 'apa102ctl info' lists them,\n"
			"and 'apa102ctl -d %s trigger all none' frees the whole strip.\n",
			count, strip->name);
	leds_close(&leds);
}

void hint_layers(const struct strip *strip)
{
	char text[LAYER_TEXT_SIZE];
	struct layers layers;
	struct cover cover;
	unsigned int i;

	must(layers_list(&layers, strip, &failure));
	if (!layers.count)
		return;
	must(layers_measure(&cover, strip, &failure));
	if (!cover.lit)
		return;

	warnx("%s stays lit by a layer, until its program ends; kill one that is stopped:",
	      strip->name);
	for (i = 0; i < layers.count; i++)
		fprintf(stderr, "    layer %s\n", layer_describe(&layers.of[i], text));
}

static bool say_if_zero(const struct strip *strip, const char *setting, const char *full)
{
	char text[STRIP_TEXT_SIZE];

	must(strip_read_text(strip, setting, text, &failure));
	if (text[strspn(text, "0 ")])
		return false;

	warnx("%s stays dark, as its %s is 0. To raise it:\n    apa102ctl -d %s config %s=%s",
	      strip->name, setting, strip->name, setting, full);
	return true;
}

/* This is also how restore leaves a strip at boot, if it cannot read the saved limit. */
static bool say_if_starved(const struct strip *strip)
{
	if (read_number(strip, "current_limit_ma") != strip->led_count)
		return false;

	warnx("%s stays dark, as its current limit of %u mA covers only the dark LEDs\n"
	      "If you did not set that, 'apa102ctl -d %s restore' names the bad line in its file.",
	      strip->name, strip->led_count, strip->name);
	return true;
}

static bool say_if_dimmed(const struct strip *strip)
{
	return say_if_zero(strip, "brightness", "255") ||
	       say_if_zero(strip, "global_brightness", "31") ||
	       say_if_zero(strip, "white_balance", "white") || say_if_starved(strip);
}

void hint_dimmed(const struct strip *strip)
{
	say_if_dimmed(strip);
}

/* All LEDs of one colour take their first step together, which a low limit may not allow. */
static void say_if_limit_leaves_dark(const struct strip *strip, double steps)
{
	double limit = read_number(strip, "current_limit_ma");
	double step_ma = current_of_channel(strip) / UINT8_MAX;

	/* current_ma is rounded, so it proves nothing about a colour of less than 1 mA. */
	if (limit && limit < strip->led_count * (CURRENT_DARK_MA + CHANNELS * step_ma) &&
	    steps * step_ma >= 1 && read_number(strip, "current_ma") <= strip->led_count)
		warnx("%s stays dark, as its current limit of %.0f mA is too low for this colour\n"
		      "Raise the limit if the supply allows it, or get finer steps with:\n"
		      "    apa102ctl -d %s config hdr=1",
		      strip->name, limit, strip->name);
}

/* This includes the hints of hint_dimmed(). */
void hint_too_faint(const struct strip *strip, struct color color)
{
	double gamma[CHANNELS], peak = 0;
	int c;

	if (color_equal(color, BLACK) || say_if_dimmed(strip) || !strip_has(strip, "keep_lit"))
		return;

	must(strip_read_gamma(strip, gamma, &failure));
	for (c = 0; c < CHANNELS; c++)
		peak = fmax(peak, pow((double)color.channel[c] / COLOR_MAX, gamma[c]));

	peak *= read_number(strip, "brightness");
	say_if_limit_leaves_dark(strip, peak * read_number(strip, "global_brightness") / MAX_LEVEL);
	if (peak < 0.5 && !read_number(strip, "keep_lit") && !read_number(strip, "hdr") &&
	    !dt_is_hd108(strip))
		warnx("gamma and brightness round this colour to black. To keep it lit:\n"
		      "    apa102ctl -d %s config keep_lit=1", strip->name);
}

/* "0,0-7,1" is also a valid list. It is taken to be meant as one if its numbers rise. */
void hint_rectangle(const struct strip *strips, size_t count, const char *pixels)
{
	unsigned int x1, y1, x2, y2;
	const char *at = pixels;

	if (!at || !text_take_uint(&at, &x1) || !text_take(&at, ",") ||
	    !text_take_uint(&at, &y1) || !text_take(&at, "-") || !text_take_uint(&at, &x2) ||
	    !text_take(&at, ",") || !text_take_uint(&at, &y2) || !text_is_blank(at) ||
	    (x1 < y1 && y1 <= x2 && x2 < y2))
		return;

	for (; count; count--, strips++) {
		if (strips->height > 1) {
			warnx("'%s' is a list of pixels. For a rectangle, write: %u,%u:%u,%u",
			      pixels, x1, y1, x2, y2);
			return;
		}
	}
}
