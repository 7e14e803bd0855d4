// SPDX-License-Identifier: GPL-2.0-only
/* Giving colours to lists of pixels, for set, trigger and restore */

#include <sys/param.h>

#include "common/fail.h"
#include "draw/paint.h"
#include "draw/tracks.h"

static void draw_strokes(struct track *track, const struct stroke *strokes, size_t count)
{
	unsigned int i, length = track->strip->length;
	bool *covered = xcalloc(length, sizeof(*covered));

	for (; count; count--, strokes++) {
		track_choose(track, strokes->pixels);
		track_fill(track, strokes->color);
		for (i = 0; i < length; i++)
			covered[i] |= track->chosen[i];
	}
	memcpy(track->chosen, covered, length);
	free(covered);
}

void paint_request(const struct request *request, const struct stroke *strokes, size_t count)
{
	struct color strongest = BLACK;
	struct tracks tracks;
	struct track *track;
	size_t i, c;

	tracks_open(&tracks, request);
	for (track = tracks.of; track < tracks.end; track++)
		draw_strokes(track, strokes, count);

	for (i = 0; i < count; i++)
		for (c = 0; c < CHANNELS; c++)
			strongest.channel[c] = MAX(strongest.channel[c],
						   strokes[i].color.channel[c]);
	tracks_paint(&tracks, strongest, strokes->pixels || color_equal(strongest, BLACK));
}

void paint(const struct strip *strips, size_t strip_count, const struct stroke *strokes,
	   size_t count)
{
	struct request request = { .strip_count = strip_count, .time = -1 };

	memcpy(request.strips, strips, strip_count * sizeof(*strips));
	paint_request(&request, strokes, count);
}
