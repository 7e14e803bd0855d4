// SPDX-License-Identifier: GPL-2.0-only
/* The command fill: one colour for the whole strip */

#include "commands/commands.h"
#include "draw/tracks.h"

void command_fill(const struct request *request)
{
	struct tracks tracks;
	struct track *track;

	tracks_open(&tracks, request);
	for (track = tracks.of; track < tracks.end; track++)
		track_fill(track, request->color);

	/* A colour is expected to spare a status LED, but black is not. */
	tracks_paint(&tracks, request->color, color_equal(request->color, BLACK));
}
