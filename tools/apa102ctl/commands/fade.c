// SPDX-License-Identifier: GPL-2.0-only
/* The command fade: from what each pixel shows now to one colour */

#include "base/event.h"
#include "commands/commands.h"
#include "common/fail.h"
#include "draw/hint.h"
#include "draw/switch.h"
#include "draw/tracks.h"
#include "effects/glow.h"
#include "lamp/snapshot.h"

#define FADE_SECONDS	1

/* One strip's fade */
struct fade {
	double duration;
	struct color color;
	bool to_black;
	struct snapshot earlier;
	/* For each pixel */
	struct glow *from;
	struct glow to;
	/* Only for a fade to black */
	struct lamp_fade lamp;
};

static void prepare(struct track *track, struct fade *fade, const struct request *request)
{
	track->data = fade;
	fade->color = track_round(track, request->color);
	fade->to_black = color_equal(fade->color, BLACK);
	if (request->pixels || fade->to_black)
		hint_triggers(track->strip, track->chosen);
	hint_too_faint(track->strip, fade->color);
	if (fade->to_black && !lamp_fade_begin(&fade->lamp, track->strip, track->chosen, &failure))
		switch_warn_forgotten(track->strip);
}

static void begin(struct track *track, double duration)
{
	unsigned int i, length = track->strip->length;
	struct fade *fade = track->data;

	must(snapshot_take_held(&fade->earlier, &track->canvas, fade->to_black, &failure) &&
	     snapshot_to_colors(&fade->earlier, track->strip, track->frame, &failure));

	fade->duration = duration;
	fade->to = glow_from_color(fade->color, track->gamma);
	fade->from = xcalloc(length, sizeof(*fade->from));
	for (i = 0; i < length; i++)
		fade->from[i] = glow_from_color(track->frame[i], track->gamma);
}

static void draw(struct track *track, double elapsed)
{
	const struct fade *fade = track->data;
	unsigned int i;

	for (i = 0; i < track->strip->length; i++)
		if (track->canvas.held[i])
			track->frame[i] = glow_blend(&fade->from[i], &fade->to,
						     elapsed / fade->duration, track->gamma);
}

static void finish(struct track *track, bool interrupted)
{
	enum lamp_fade_end end = LAMP_FADE_INTERRUPTED;
	struct fade *fade = track->data;

	/* Otherwise each LED would keep the last step before black as its colour. */
	if (fade->to_black && !interrupted && track_is_live(track))
		track_must(track, snapshot_put_back_hues(&fade->earlier, &track->canvas, &failure));

	if (!track->failed && !track->canvas.count)
		end = LAMP_FADE_REPLACED;
	else if (!track->failed && !interrupted)
		end = LAMP_FADE_FINISHED;
	if (fade->to_black)
		lamp_fade_end(&fade->lamp, end);

	track->switches_off = fade->to_black && !interrupted &&
			      track->canvas.count == track->strip->length;
	snapshot_free(&fade->earlier);
	free(fade->from);
}

void command_fade(const struct request *request)
{
	double duration = request->time < 0 ? FADE_SECONDS : request->time;
	struct fade fades[MAX_STRIPS];
	struct tracks tracks;
	struct track *track;
	bool interrupted;

	tracks_open(&tracks, request);
	event_catch_stop();
	for (track = tracks.of; track < tracks.end; track++)
		prepare(track, &fades[track - tracks.of], request);
	tracks_take(&tracks, CLAIM_FOR_GOOD);
	for (track = tracks.of; track < tracks.end; track++)
		begin(track, duration);

	tracks_animate(&tracks, duration, draw);
	interrupted = event_stopped();
	if (!interrupted) {
		for (track = tracks.of; track < tracks.end; track++)
			track_fill(track, request->color);
		tracks_show(&tracks);
	}

	for (track = tracks.of; track < tracks.end; track++)
		finish(track, interrupted);
	tracks_close(&tracks);
	event_die_if_stopped();
}
