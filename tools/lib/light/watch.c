// SPDX-License-Identifier: GPL-2.0-only
/*
 * Reading the strip back
 *
 * A pixel that does not show what it last did has a trigger, or another program
 * has drawn on it. Only its file "trigger" tells which, and thousands of those
 * are too slow to read each second. So this asks only where the answer matters.
 */

#include <fcntl.h>

#include "light/watch.h"

/* A reading stops searching for new triggers after asking so many pixels in vain. */
#define MOST_MISSES	32

/* What one reading has found out about triggers so far */
struct search {
	unsigned int misses;
	/* If there are @misses: the colour of the last pixel that had no trigger */
	struct color plain;
	const struct led_zone *zone;
	bool zone_has_trigger;
};

bool watch_open(struct watch *watch, struct light *whole, const struct canvas *canvas,
		const struct leds *leds, struct error *error)
{
	const struct strip *strip = leds->strip;

	*watch = (struct watch){
		.whole = whole,
		.canvas = canvas,
		.leds = leds,
		.device.fd = -1,
		.seen = calloc(strip->length, sizeof(*watch->seen)),
		.overdrawn = calloc(strip->length, sizeof(*watch->overdrawn)),
	};

	return ((watch->seen && watch->overdrawn) || error_no_memory(error)) &&
	       snapshot_init_dark(&watch->snapshot, strip->length, strip->width, error) &&
	       device_open(&watch->device, strip, O_RDONLY, error);
}

void watch_close(struct watch *watch)
{
	device_discard(&watch->device);
	snapshot_free(&watch->snapshot);
	free(watch->seen);
	free(watch->overdrawn);
}

static bool has_trigger(const struct watch *watch, struct search *search, unsigned int index)
{
	const struct led_zone *zone = leds_zone_of(watch->leds, index);
	bool is_like_plain = search->misses && color_equal(watch->seen[index], search->plain);
	char name[LED_TEXT_SIZE];

	if (zone != search->zone)
		search->zone_has_trigger = zone &&
					   led_trigger(watch->leds->folder, zone->led, name);
	search->zone = zone;
	if (search->zone_has_trigger)
		return true;

	/*
	 * A pixel with the colour of one that has no trigger is not asked. If it does
	 * have one, counting it still changes neither the colour nor the brightness.
	 */
	if (!watch->whole->plan->pixels[index].has_trigger &&
	    (is_like_plain || search->misses >= MOST_MISSES))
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
	struct pixel *pixel = &watch->whole->plan->pixels[index];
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
 * ones of an effect. So a pixel that was drawn over takes its neighbours of the
 * same colour with it.
 */
static void spread(struct watch *watch, int start, int end, int step)
{
	const struct color *color = NULL;
	int i;

	for (i = start; i != end; i += step) {
		if (watch->whole->plan->pixels[i].has_trigger)
			continue;
		if (color && watch->canvas->held[i] && color_equal(watch->seen[i], *color))
			watch->overdrawn[i] = true;
		color = watch->overdrawn[i] ? &watch->seen[i] : NULL;
	}
}

bool watch_read(struct watch *watch, const bool *pixels, struct error *error)
{
	struct plan *plan = watch->whole->plan;
	struct search search = { };
	bool any = false;
	unsigned int i;

	if (!snapshot_read_frame(&watch->snapshot, &watch->device, error) ||
	    !snapshot_to_colors(&watch->snapshot, watch->leds->strip, watch->seen, error))
		return false;

	for (i = 0; i < plan->length; i++) {
		watch->overdrawn[i] = (!pixels || pixels[i]) && is_overdrawn(watch, &search, i);
		any |= watch->overdrawn[i];
	}
	if (any) {
		spread(watch, 0, plan->length, 1);
		spread(watch, plan->length - 1, -1, -1);
		light_note_lit(watch->whole);
	}

	for (i = 0; i < plan->length; i++) {
		struct pixel *pixel = &plan->pixels[i];
		bool has_changed = !color_equal(watch->seen[i], pixel->shown);

		if (pixels && !pixels[i])
			continue;
		/* A steady trigger shows only in that its pixel stays behind when others change. */
		if (any && !has_changed)
			pixel->has_trigger = has_trigger(watch, &search, i);

		pixel->shown = watch->seen[i];
		if (watch->overdrawn[i] || (has_changed && !pixel->is_busy))
			pixel_adopt(pixel, pixel->shown);
	}
	return true;
}
