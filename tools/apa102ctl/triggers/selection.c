// SPDX-License-Identifier: GPL-2.0-only
/* A label stands for its zone's LED, and a number for the pixel's own. */

#include "common/fail.h"
#include "strip/choice.h"
#include "strip/shape.h"
#include "text/words.h"
#include "triggers/selection.h"

static void add(struct selection *selection, const char *name)
{
	selection->names[selection->count++] = xstrdup(name);
}

/* Returns for each pixel whether the strip shows it, which a map's gaps do not. */
static bool *find_shown(const struct strip *strip)
{
	bool *shown = xcalloc(strip->length, sizeof(*shown));
	struct shape shape;
	unsigned int place;

	must(shape_read(&shape, strip, &failure));
	memset(shown, !shape.has_map, strip->length);
	for (place = 0; place < shape.places; place++)
		if (shape.indexes[place] < strip->length)
			shown[shape.indexes[place]] = true;
	shape_free(&shape);
	return shown;
}

/* Whether @own names all of the zone, and some of its pixels have no LED of their own */
static bool needs_zone(const struct leds *leds, const struct led_zone *zone, const bool *own,
		       const bool *shown, bool remove)
{
	char name[PATH_MAX];
	bool needed = remove;
	unsigned int i;

	for (i = zone->first; i <= zone->last; i++) {
		if (!own[i])
			return false;
		needed |= shown[i] && !leds_name(leds, i, name);
	}
	return needed;
}

static noreturn void fail_without_led(const struct leds *leds, unsigned int index)
{
	const struct led_zone *zone = leds_zone_of(leds, index);
	const struct strip *strip = leds->strip;

	error_set(&failure, ENOENT,
		  "pixel %u of %s has no LED in /sys/class/leds, so it cannot have a trigger\n",
		  index, strip->name);
	if (zone)
		error_append(&failure, "Its zone can: write %s in place of the pixels.\n",
			     zone->label);
	error_append(&failure,
		     "To give each pixel an LED, or several pixels one together:\n"
		     "    sudo apa102ctl attach -d %s class_leds=%u\n"
		     "    sudo apa102ctl attach -d %s zone=LABEL:FIRST-LAST",
		     strip->name, strip->length, strip->name);
	fail();
}

void selection_find(struct selection *selection, const struct strip *strip, const char *pixels,
		    bool remove)
{
	bool *own = xcalloc(strip->length, sizeof(*own)), *shown = find_shown(strip), *zones;
	struct leds *leds = &selection->leds;
	const struct led_zone *whole;
	char name[PATH_MAX];
	unsigned int i;

	must(leds_open(leds, strip, &failure));
	zones = xcalloc(leds->zone_count + 1, sizeof(*zones));
	selection->names = xcalloc(strip->length + leds->zone_count, sizeof(*selection->names));
	selection->pixels = xcalloc(strip->length, sizeof(*selection->pixels));
	selection->through_zone = xcalloc(strip->length, sizeof(*selection->through_zone));
	selection->count = 0;

	/* The parameter "whole" makes a zone with the label "all". */
	whole = text_is(pixels, "all") && !remove ? leds_find_zone(leds, "all") : NULL;
	if (whole && whole->last - whole->first + 1 == strip->length)
		zones[whole - leds->zones] = true;
	else
		must(choice_parse_apart(leds, pixels, own, zones, &failure));

	for (i = 0; i < leds->zone_count; i++) {
		const struct led_zone *zone = &leds->zones[i];
		size_t size = zone->last - zone->first + 1;

		if (!zones[i] && !needs_zone(leds, zone, own, shown, remove))
			continue;
		add(selection, zone->led);
		memset(selection->through_zone + zone->first, true, size);
		if (!zones[i] && !remove)
			memset(own + zone->first, false, size);
	}

	for (i = 0; i < strip->length; i++) {
		if (own[i] && leds_name(leds, i, name))
			add(selection, name);
		else if (own[i] && shown[i] && !selection->through_zone[i] && !remove)
			fail_without_led(leds, i);
		selection->pixels[i] = own[i] || selection->through_zone[i];
		selection->through_zone[i] &= !own[i];
	}
	if (!selection->count && !remove)
		errx(EXIT_FAILURE, "the map of %s has no LED at '%s'", strip->name, pixels);

	free(zones);
	free(shown);
	free(own);
}
