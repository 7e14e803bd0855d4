// SPDX-License-Identifier: GPL-2.0-only
/* Borrowing pixels: take a snapshot, draw, and put the snapshot back */

#include "strip/picture.h"

bool picture_save(struct picture *picture, struct canvas *canvas, struct error *error)
{
	const struct strip *strip = canvas->device.strip;
	struct snapshot *snapshot = &picture->snapshot;

	*picture = (struct picture){
		.canvas = canvas,
		.colors = calloc(strip->length, sizeof(*picture->colors)),
	};
	if ((picture->colors || error_no_memory(error)) &&
	    snapshot_init_dark(snapshot, strip->length, strip->width, error) &&
	    snapshot_read_frame(snapshot, &canvas->device, error) &&
	    snapshot_to_colors(snapshot, strip, picture->colors, error))
		return true;

	picture_free(picture);
	return false;
}

bool picture_save_leds(struct picture *picture, struct error *error)
{
	return snapshot_read_leds(&picture->snapshot, picture->canvas, error);
}

/*
 * Put the picture back before another command borrows @pixels. Otherwise a
 * second rainbow would save a frame of the first, and end on that.
 */
static bool lend(void *data, const bool *pixels, struct error *error)
{
	struct picture *picture = data;
	struct canvas *canvas = picture->canvas;

	if (!snapshot_hand_over(&picture->snapshot, canvas, pixels, error) && error->code != EAGAIN)
		return false;

	/* The canvas's copy of the frame may now be a mix of two formats. */
	canvas->has_drawn = false;
	return device_set_format(&canvas->device, RGB48LE, error);
}

/* For a command that has claimed its pixels as a loan, and ends with picture_restore() */
bool picture_save_borrowed(struct picture *picture, struct canvas *canvas, struct error *error)
{
	if (!picture_save(picture, canvas, error))
		return false;
	if (!picture_save_leds(picture, error)) {
		picture_free(picture);
		return false;
	}

	canvas->lend = lend;
	canvas->lend_data = picture;
	return true;
}

/* The same, but it first claims @pixels, or all for NULL. */
bool picture_borrow(struct picture *picture, struct canvas *canvas, const bool *pixels,
		    struct error *error)
{
	canvas_take(canvas, pixels, CLAIM_AS_LOAN);
	return picture_save_borrowed(picture, canvas, error);
}

bool picture_restore(struct picture *picture, struct error *error)
{
	struct canvas *canvas = picture->canvas;

	if (!canvas_answer_claims(canvas, error))
		return false;

	canvas->lend = NULL;
	return !canvas->count || snapshot_show(&picture->snapshot, canvas, error);
}

static void darken(struct dimmed_led *led)
{
	led->is_dark |= led->brightness > 0;
	led->brightness = 0;
}

/* After a fade to black: give each LED its earlier intensities, but leave it dark. */
bool picture_restore_hues(struct picture *picture, struct error *error)
{
	struct snapshot *snapshot = &picture->snapshot;
	unsigned int i;

	for (i = 0; i < snapshot->length; i++) {
		snapshot->pixels[i].color = BLACK;
		darken(&snapshot->pixels[i].led);
		darken(&snapshot->pixels[i].zone);
	}
	return canvas_send(picture->canvas, error) &&
	       snapshot_show_leds(snapshot, picture->canvas, error);
}

void picture_free(struct picture *picture)
{
	picture->canvas->lend = NULL;
	snapshot_free(&picture->snapshot);
	free(picture->colors);
}
