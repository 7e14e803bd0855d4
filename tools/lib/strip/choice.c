// SPDX-License-Identifier: GPL-2.0-only
/* The pixels of a strip that a user has named */

#include "strip/choice.h"
#include "text/pixels.h"
#include "text/words.h"

/* @zones may be NULL. */
static bool mark_zone(const struct leds *leds, const char *label, bool *chosen, bool *zones)
{
	const struct led_zone *zone = leds_find_zone(leds, label);

	if (zone && zones)
		zones[zone - leds->zones] = true;
	else if (zone)
		memset(chosen + zone->first, true, zone->last - zone->first + 1);
	return zone;
}

static enum pixels_result mark_rectangle(const struct strip *strip, struct rectangle r,
					 bool *chosen)
{
	if (strip->height == 1 || r.right >= strip->width || r.bottom >= strip->height)
		return PIXELS_OFF_PANEL;

	for (; r.top <= r.bottom; r.top++)
		memset(chosen + r.top * strip->width + r.left, true, r.right - r.left + 1);
	return PIXELS_OK;
}

/* What reads as a number or a range is one, even if a zone has that label. */
static enum pixels_result mark_items(const struct leds *leds, char *rest, bool *chosen,
				     bool *zones)
{
	enum pixels_result result = PIXELS_OK;

	/* A label in a device tree may itself contain a comma. */
	if (!pixels_is_list(rest) && mark_zone(leds, rest, chosen, zones))
		return PIXELS_OK;

	while (rest && result == PIXELS_OK) {
		struct rectangle rectangle;
		const char *item = rest;

		if (pixels_take_rectangle(&item, &rectangle)) {
			rest += item - rest;
			if (!text_is_blank(strsep(&rest, ",")))
				return PIXELS_UNREADABLE;
			result = mark_rectangle(leds->strip, rectangle, chosen);
			continue;
		}

		item = text_trim(strsep(&rest, ","));
		if (pixels_is_list(item))
			result = pixels_parse(item, leds->strip->length, chosen);
		else if (!mark_zone(leds, item, chosen, zones))
			result = PIXELS_UNREADABLE;
	}
	return result;
}

static bool explain(const struct leds *leds, const char *text, enum pixels_result result,
		    struct error *error)
{
	const struct strip *strip = leds->strip;
	size_t i;

	if (*text_skip_space(text) == '-')
		return error_set(error, ERROR_USAGE, "'%.300s' is negative: %s has the pixels 0-%u",
				 text, strip->name, strip->length - 1);
	if (result == PIXELS_BACKWARDS)
		return error_set(error, ERROR_USAGE,
				 "a range in '%.300s' runs backwards; put the lower pixel first",
				 text);
	if (result == PIXELS_OUTSIDE)
		return error_set(error, ERROR_USAGE,
				 "'%.300s' is out of range: %s has the pixels 0-%u", text,
				 strip->name, strip->length - 1);
	if (result == PIXELS_OFF_PANEL && strip->height == 1)
		return error_set(error, ERROR_USAGE,
				 "'%.300s' has a rectangle, but %s is no panel; it has the pixels 0-%u\n"
				 "The parameters width and height make it one.",
				 text, strip->name, strip->length - 1);
	if (result == PIXELS_OFF_PANEL)
		return error_set(error, ERROR_USAGE,
				 "'%.300s' is out of range: the whole of %s is 0,0:%u,%u", text,
				 strip->name, strip->width - 1, strip->height - 1);

	error_set(error, ERROR_USAGE,
		  "cannot read the pixels '%.300s'; write 5, 1-2, 0,4,8-11, 5-%s or all\n%s has %s",
		  text, strip->height > 1 ? ", X,Y:X,Y" : "", strip->name,
		  leds->zone_count ? "the zones" : "no zones");
	for (i = 0; i < leds->zone_count; i++)
		error_append(error, "%s %s", i ? "," : "", leds->zones[i].label);
	return false;
}

bool choice_parse_apart(const struct leds *leds, const char *text, bool *chosen, bool *zones,
			struct error *error)
{
	char *copy = strdup(text);
	enum pixels_result result;

	if (!copy)
		return error_no_memory(error);

	result = mark_items(leds, copy, chosen, zones);
	free(copy);
	return result == PIXELS_OK || explain(leds, text, result, error);
}

bool choice_parse(const struct strip *strip, const char *text, bool *chosen, struct error *error)
{
	struct leds leds;
	bool ok;

	/* Most lists name no zone, and spare the search among thousands of LEDs. */
	if (pixels_is_list(text) && !strchr(text, ':') &&
	    pixels_parse(text, strip->length, chosen) == PIXELS_OK)
		return true;
	if (!leds_open(&leds, strip, error))
		return false;

	ok = choice_parse_apart(&leds, text, chosen, NULL, error);
	leds_close(&leds);
	return ok;
}
