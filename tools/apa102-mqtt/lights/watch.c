// SPDX-License-Identifier: GPL-2.0-only
/*
 * Reading the strip back
 *
 * A pixel that does not show what it last did has a trigger, or another program
 * has drawn on it. Only its file "trigger" tells which, and thousands of those
 * are too slow to read each second. So this asks only where the answer matters.
 */

#include <fcntl.h>

#include "lights/watch.h"

/* A look stops searching for new triggers after asking so many pixels in vain. */
#define MOST_MISSES	32

/* What one look has found out about triggers so far */
struct search {
	unsigned int misses;
	/* If there are @misses: the colour of the last pixel that had no trigger */
	struct color plain;
	const struct led_zone *zone;
	bool zone_has_trigger;
};

bool watch_open(struct watch *watch, struct plan *plan, struct canvas *canvas,
		const struct leds *leds, struct error *error)
{
	*watch = (struct watch){
		.plan = plan,
		.canvas = canvas,
		.leds = leds,
		.levels.fd = -1,
		.seen = calloc(plan->length, sizeof(*watch->seen)),
		.overdrawn = calloc(plan->length, sizeof(*watch->overdrawn)),
	};

	return ((watch->seen && watch->overdrawn) || error_no_memory(error)) &&
	       device_open(&watch->levels, canvas->device.strip, O_RDONLY, error) &&
	       device_set_format(&watch->levels, LBGR32, error);
}

void watch_close(struct watch *watch)
{
	device_discard(&watch->levels);
	free(watch->seen);
	free(watch->overdrawn);
}

static bool read_frame(struct watch *watch, struct error *error)
{
	struct device *device = &watch->canvas->device, *levels = &watch->levels;
	double *gamma = watch->plan->stage.gamma;
	bool has_gamma = false;
	unsigned int i;

	if (!device_read(device, device->bytes, error) ||
	    !device_read(levels, levels->bytes, error))
		return false;

	for (i = 0; i < watch->plan->length; i++) {
		if (levels->format != LBGR32 ||
		    (levels->bytes[i * LBGR32] & MAX_LEVEL) == MAX_LEVEL) {
			watch->seen[i] = format_unpack(device->format, device->bytes, i, NULL);
			continue;
		}
		if (!has_gamma && !strip_read_gamma(device->strip, gamma, error))
			return false;
		has_gamma = true;
		watch->seen[i] = format_unpack(LBGR32, levels->bytes, i, gamma);
	}
	return true;
}

static bool has_trigger(const struct watch *watch, struct search *search, unsigned int index)
{
	const struct led_zone *zone = leds_zone_of(watch->leds, index);
	char name[LED_TEXT_SIZE];

	if (zone != search->zone)
		search->zone_has_trigger = zone &&
					   led_trigger(watch->leds->folder, zone->led, name);
	search->zone = zone;
	if (search->zone_has_trigger)
		return true;

	/* As long as it looks like a pixel without a trigger, it cannot falsify a state. */
	if (!watch->plan->pixels[index].has_trigger &&
	    (search->misses >= MOST_MISSES ||
	     (search->misses && color_equal(watch->seen[index], search->plain))))
		return false;

	if (leds_trigger(watch->leds, index, name))
		return true;
	search->misses++;
	search->plain = watch->seen[index];
	return false;
}

/* Returns whether another program has drawn over a pixel, as opposed to a trigger. */
static bool is_overdrawn(struct watch *watch, struct search *search, unsigned int index)
{
	struct pixel *pixel = &watch->plan->pixels[index];
	bool had_trigger = pixel->has_trigger;

	/* Until our claim is answered, it is the earlier command that still draws. */
	if (color_equal(watch->seen[index], pixel->shown) ||
	    (pixel->is_busy && !watch->canvas->held[index]))
		return false;

	/* A pixel whose trigger has ended changes too, and then joins in our effect. */
	pixel->has_trigger = has_trigger(watch, search, index);
	return !pixel->has_trigger && !had_trigger;
}

/*
 * A fill does not change the pixels that had its colour already, such as the dark
 * ones of an effect. So if one pixel was drawn over, so were its like neighbours.
 */
static void spread(struct watch *watch, int start, int end, int step)
{
	const struct color *color = NULL;
	int i;

	for (i = start; i != end; i += step) {
		if (watch->plan->pixels[i].has_trigger)
			continue;
		if (color && watch->canvas->held[i] && color_equal(watch->seen[i], *color))
			watch->overdrawn[i] = true;
		color = watch->overdrawn[i] ? &watch->seen[i] : NULL;
	}
}

bool watch_look(struct watch *watch, const bool *pixels, struct error *error)
{
	struct plan *plan = watch->plan;
	struct search search = { };
	bool any = false;
	unsigned int i;

	if (!read_frame(watch, error))
		return false;

	for (i = 0; i < plan->length; i++) {
		watch->overdrawn[i] = (!pixels || pixels[i]) && is_overdrawn(watch, &search, i);
		any |= watch->overdrawn[i];
	}
	if (any) {
		spread(watch, 0, plan->length, 1);
		spread(watch, plan->length - 1, -1, -1);
	}

	for (i = 0; i < plan->length; i++) {
		struct pixel *pixel = &plan->pixels[i];

		if (pixels && !pixels[i])
			continue;
		/* A steady trigger shows only in that its pixel stays behind when others change. */
		if (any && color_equal(watch->seen[i], pixel->shown))
			pixel->has_trigger = has_trigger(watch, &search, i);

		pixel->shown = watch->seen[i];
		if (watch->overdrawn[i])
			plan_rest(plan, i);
		else if (!pixel->is_busy)
			plan->steady[i] = pixel->shown;
	}
	return true;
}
