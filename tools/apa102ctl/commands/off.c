// SPDX-License-Identifier: GPL-2.0-only
/* The command off: remember the picture for on, and darken the whole strip */

#include "commands/commands.h"
#include "common/fail.h"
#include "draw/switch.h"
#include "draw/tracks.h"

void command_off(const struct request *request)
{
	struct tracks tracks;
	struct track *track;

	tracks_open(&tracks, request);
	for (track = tracks.of; track < tracks.end; track++) {
		if (!lamp_remember(track->strip, &failure))
			switch_warn_forgotten(track->strip);
		track->switches_off = true;
	}
	tracks_paint(&tracks, BLACK, true);
}
