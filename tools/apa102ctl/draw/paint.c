// SPDX-License-Identifier: GPL-2.0-only
/* Setting pixels to colours in one update, for fill, off, set, bar and restore */

#include "common/fail.h"
#include "draw/draw.h"
#include "draw/hint.h"
#include "draw/paint.h"
#include "strip/canvas.h"
#include "strip/choice.h"
#include "strip/devicetree.h"

/* Returns a flag for each pixel in the list @pixels, or for all if NULL. The caller frees it. */
bool *paint_choose(const struct strip *strip, const char *pixels)
{
	bool *chosen = xcalloc(strip->length, sizeof(*chosen));

	must(choice_parse(strip, pixels ?: "all", chosen, &failure));
	return chosen;
}

/* For 8-bit chips a colour is rounded to 8 bits, so that the LEDs' files tell it exactly. */
struct color paint_color(const struct strip *strip, struct color color)
{
	return dt_is_hd108(strip) ? color : color_at_8_bits(color);
}

/* Only the marked pixels are written, so another program may own the rest. */
static bool draw_painting(struct canvas *canvas, struct painting *painting)
{
	const struct strip *strip = canvas->device.strip;
	unsigned int i;

	if (!dt_is_hd108(strip))
		for (i = 0; i < strip->length; i++)
			painting->frame[i] = color_at_8_bits(painting->frame[i]);

	canvas_pack(canvas, painting->frame);
	if (canvas_draw(canvas, &failure))
		return true;

	warnx("%s", failure.message);
	canvas_discard(canvas);
	return false;
}

static bool finish_painting(struct canvas *canvas, const struct painting *painting)
{
	const struct strip *strip = canvas->device.strip;

	if (!draw_try_close(canvas)) {
		warnx("%s", failure.message);
		return false;
	}
	if (painting->hint_triggers)
		hint_triggers(strip, painting->pixels);
	hint_too_faint(strip, paint_color(strip, painting->strongest));
	return true;
}

void paint_frames(const struct strip *strips, struct painting *paintings, size_t count)
{
	struct canvas_wish wishes[MAX_STRIPS];
	struct canvas canvases[MAX_STRIPS];
	bool drawn[MAX_STRIPS], ok = true;
	size_t i;

	/* What is wrong for one strip must change no other. */
	for (i = 0; i < count; i++) {
		draw_open(&canvases[i], &strips[i]);
		wishes[i].canvas = &canvases[i];
		wishes[i].pixels = paintings[i].pixels;
	}
	canvas_take_several(wishes, count, CLAIM_FOR_GOOD);

	/* But a failing bus must not keep "off" from the other strips. */
	for (i = 0; i < count; i++)
		drawn[i] = draw_painting(&canvases[i], &paintings[i]);
	for (i = 0; i < count; i++) {
		ok &= drawn[i] && finish_painting(&canvases[i], &paintings[i]);
		free(paintings[i].pixels);
		free(paintings[i].frame);
	}
	if (!ok)
		exit(EXIT_FAILURE);
}

static struct painting from_strokes(const struct strip *strip, const struct stroke *strokes,
				    size_t count)
{
	struct painting painting = {
		.frame = xcalloc(strip->length, sizeof(*painting.frame)),
		.pixels = xcalloc(strip->length, sizeof(*painting.pixels)),
	};
	unsigned int i, c;
	size_t n;

	for (n = 0; n < count; n++) {
		struct color color = paint_color(strip, strokes[n].color);
		bool *chosen = paint_choose(strip, strokes[n].pixels);

		for (i = 0; i < strip->length; i++) {
			if (chosen[i]) {
				painting.frame[i] = color;
				painting.pixels[i] = true;
			}
		}
		for (c = 0; c < CHANNELS; c++)
			if (color.channel[c] > painting.strongest.channel[c])
				painting.strongest.channel[c] = color.channel[c];
		free(chosen);
	}

	/* A colour for the whole strip is expected to spare a status LED, but "off" is not. */
	painting.hint_triggers = strokes->pixels || color_equal(painting.strongest, BLACK);
	return painting;
}

void paint(const struct strip *strips, size_t strip_count, const struct stroke *strokes,
	   size_t count)
{
	struct painting paintings[MAX_STRIPS];
	size_t i;

	for (i = 0; i < strip_count; i++)
		paintings[i] = from_strokes(&strips[i], strokes, count);
	paint_frames(strips, paintings, strip_count);
}
