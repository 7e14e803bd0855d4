// SPDX-License-Identifier: GPL-2.0-only
/* Deciding which picture is remembered */

#include "lamp/lamp.h"
#include "strip/owners.h"

static const struct snapshot_pixel white = {
	.color = { { COLOR_MAX, COLOR_MAX, COLOR_MAX } },
	.level = MAX_LEVEL,
};

/* Find out whether it has a lit pixel that no trigger owns. */
static bool would_light(const struct snapshot *snapshot, const struct strip *strip, bool *lights,
			struct error *error)
{
	struct owner owner = { };
	struct leds leds;
	unsigned int i;

	*lights = false;
	if (!snapshot_is_lit(snapshot))
		return true;
	if (!leds_open(&leds, strip, error))
		return false;

	for (i = 0; !*lights && i < snapshot->length; i++)
		*lights = snapshot_pixel_is_lit(&snapshot->pixels[i]) &&
			  !owner_find(&owner, &leds, i);
	leds_close(&leds);
	return true;
}

bool lamp_is_lit(const struct strip *strip, bool *lit, struct error *error)
{
	struct snapshot shown;
	bool ok = snapshot_take_frame(&shown, strip, error) &&
		  would_light(&shown, strip, lit, error);

	snapshot_free(&shown);
	return ok;
}

static bool was_left(const struct snapshot *kept, const struct snapshot *shown,
		     enum snapshot_state state)
{
	return kept->state == state && kept->left == snapshot_checksum(shown);
}

bool lamp_is_faded(const struct strip *strip)
{
	struct snapshot kept = { }, shown = { };
	struct memory memory;
	struct error ignored;
	bool faded;

	if (!memory_open(&memory, strip, false, &ignored))
		return false;
	faded = memory_is_fading(&memory, 0, strip->length);
	memory_read(&memory, &kept, &ignored);
	memory_close(&memory);

	if (!faded && kept.left && snapshot_take(&shown, strip, &ignored))
		faded = was_left(&kept, &shown, SNAPSHOT_INTERRUPTED) ||
			was_left(&kept, &shown, SNAPSHOT_PARTLY_OFF);
	snapshot_free(&shown);
	snapshot_free(&kept);
	return faded;
}

/*
 * What a fade to black has dimmed is not the user's picture, so there the
 * remembered one stays. Fades of one part after another add up too.
 */
static bool keep(struct memory *memory, struct snapshot *shown, bool is_part, struct error *error)
{
	bool is_fading = memory_is_fading(memory, 0, shown->length);
	struct snapshot kept;
	struct error ignored;
	unsigned int i;

	if (!snapshot_is_lit(shown))
		return true;

	if (memory_read(memory, &kept, &ignored)) {
		bool stays = was_left(&kept, shown, SNAPSHOT_INTERRUPTED) ||
			     (is_part && was_left(&kept, shown, SNAPSHOT_PARTLY_OFF));

		for (i = 0; i < shown->length; i++)
			if (stays || (is_fading && memory_is_fading(memory, i, 1)))
				shown->pixels[i] = kept.pixels[i];
		snapshot_free(&kept);
	}
	shown->state = SNAPSHOT_OFF;
	return memory_write(memory, shown, error);
}

/* The caller closes @memory. Reading thousands of LEDs is slow, so it comes before the lock. */
static bool remember(struct memory *memory, const struct strip *strip, bool is_part,
		     struct error *error)
{
	struct snapshot shown;
	bool ok;

	memory->fd = -1;
	if (!snapshot_take(&shown, strip, error))
		return false;

	if (memory_open(memory, strip, true, error))
		ok = keep(memory, &shown, is_part, error);
	else
		ok = !snapshot_is_lit(&shown);
	snapshot_free(&shown);
	return ok;
}

bool lamp_remember(const struct strip *strip, struct error *error)
{
	struct memory memory;
	bool ok = remember(&memory, strip, false, error);

	memory_close(&memory);
	return ok;
}

bool lamp_remember_colors(const struct strip *strip, const struct color *frame, const bool *pixels,
			  struct error *error)
{
	struct memory memory;
	struct snapshot kept;
	bool ok, lit = false;
	unsigned int i;

	if (!memory_open(&memory, strip, true, error))
		return false;

	ok = memory_read(&memory, &kept, error) ||
	     snapshot_init_dark(&kept, strip->length, strip->width, error);
	for (i = 0; ok && i < strip->length; i++) {
		if (pixels && !pixels[i])
			continue;
		kept.pixels[i] = (struct snapshot_pixel){ .color = frame[i], .level = MAX_LEVEL };
		lit |= !color_equal(frame[i], BLACK);
	}
	kept.state = SNAPSHOT_OFF;
	ok = ok && (!lit || memory_write(&memory, &kept, error));
	snapshot_free(&kept);
	memory_close(&memory);
	return ok;
}

bool lamp_remember_snapshot(const struct strip *strip, const struct snapshot *snapshot,
			    struct error *error)
{
	struct snapshot kept = *snapshot;
	struct memory memory;
	bool ok;

	kept.state = SNAPSHOT_OFF;
	ok = memory_open(&memory, strip, true, error) && memory_write(&memory, &kept, error);
	memory_close(&memory);
	return ok;
}

bool lamp_recall_as_is(const struct strip *strip, struct snapshot *snapshot, struct error *warning,
		       struct error *error)
{
	struct memory memory;
	bool found = memory_open(&memory, strip, false, warning) &&
		     memory_read(&memory, snapshot, warning);

	memory_close(&memory);
	if (found || warning->code == ENOENT)
		warning->code = 0;
	if (!found)
		return snapshot_init_dark(snapshot, strip->length, strip->width, error);

	snapshot->state = SNAPSHOT_OFF;
	return true;
}

bool lamp_recall(const struct strip *strip, struct snapshot *snapshot, struct error *warning,
		 struct error *error)
{
	unsigned int i;
	bool lights;

	if (!lamp_recall_as_is(strip, snapshot, warning, error))
		return false;
	if (!would_light(snapshot, strip, &lights, error)) {
		snapshot_free(snapshot);
		return false;
	}

	for (i = 0; !lights && i < snapshot->length; i++)
		snapshot->pixels[i] = white;
	return true;
}

bool lamp_recall_colors(const struct strip *strip, struct color *frame, struct error *warning,
			struct error *error)
{
	struct snapshot snapshot;
	bool ok;

	if (!lamp_recall(strip, &snapshot, warning, error))
		return false;
	ok = snapshot_to_colors(&snapshot, strip, frame, error);
	snapshot_free(&snapshot);
	return ok;
}

bool lamp_fade_begin(struct lamp_fade *fade, const struct strip *strip, const bool *pixels,
		     struct error *error)
{
	bool is_part = pixels && memchr(pixels, false, strip->length);
	bool ok = remember(&fade->memory, strip, is_part, error);

	if (!ok)
		memory_close(&fade->memory);
	if (fade->memory.fd >= 0) {
		memory_mark_fading(&fade->memory, pixels);
		memory_unlock(&fade->memory);
	}
	return ok;
}

/* If this fails, the next "off" only takes the frame for the picture. */
void lamp_fade_end(struct lamp_fade *fade, enum lamp_fade_end end)
{
	struct snapshot kept = { }, shown = { };
	struct memory *memory = &fade->memory;
	struct error ignored;

	if (memory->fd >= 0 && end != LAMP_FADE_REPLACED &&
	    snapshot_take(&shown, memory->strip, &ignored) && snapshot_is_lit(&shown) &&
	    memory_lock(memory, &ignored) && memory_read(memory, &kept, &ignored)) {
		kept.state = end == LAMP_FADE_FINISHED ? SNAPSHOT_PARTLY_OFF : SNAPSHOT_INTERRUPTED;
		kept.left = snapshot_checksum(&shown);
		memory_write(memory, &kept, &ignored);
	}
	snapshot_free(&shown);
	snapshot_free(&kept);
	memory_close(memory);
}
