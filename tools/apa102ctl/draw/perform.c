// SPDX-License-Identifier: GPL-2.0-only
/* Playing one of the library's effects, for effect and rainbow */

#include "base/event.h"
#include "common/fail.h"
#include "draw/animation.h"
#include "draw/hint.h"
#include "draw/perform.h"

struct performance {
	const struct effect *effect;
	struct color color;
	double speed;
};

/* The stage keeps its size when a later command takes pixels, so the effect does not jump. */
static void draw(struct track *track, double elapsed, const void *data)
{
	const struct performance *performance = data;
	struct stage stage = {
		.length = track->strip->length,
		.width = track->strip->width,
		.height = track->strip->height,
		.pixels = track->chosen,
	};

	memcpy(stage.gamma, track->gamma, sizeof(stage.gamma));
	effect_draw(performance->effect, &stage, performance->color, elapsed * performance->speed,
		    track->frame);
}

void perform(const struct request *request, const struct effect *effect, struct color color)
{
	struct performance performance = { effect, color, request->speed };
	struct animation a;
	struct track *track;

	animation_open(&a, request, NEVER);
	for (track = a.tracks; track < a.tracks + a.count; track++) {
		if (request->pixels)
			hint_triggers(track->strip, track->chosen);
		if (effect_takes_color(effect))
			hint_too_faint(track->strip, color);
		else
			hint_dimmed(track->strip);
	}
	animation_take(&a, CLAIM_AS_LOAN);
	for (track = a.tracks; track < a.tracks + a.count; track++)
		must(picture_save_borrowed(&track->before, &track->canvas, &failure));

	animation_run(&a, draw, &performance);

	for (track = a.tracks; track < a.tracks + a.count; track++)
		if (track_is_live(track))
			track_must(track, picture_restore(&track->before, &failure));
	animation_close(&a);
	if (a.duration != NEVER)
		event_die_if_stopped();
}
