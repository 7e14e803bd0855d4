// SPDX-License-Identifier: GPL-2.0-only
/* The command fade: from what each pixel shows now to one colour */

#include "base/event.h"
#include "commands/commands.h"
#include "common/fail.h"
#include "draw/animation.h"
#include "draw/hint.h"
#include "draw/paint.h"
#include "draw/switch.h"
#include "effects/light.h"

#define FADE_SECONDS	1

/* One strip's fade */
struct fade {
	struct color color;
	struct light to;
	/* For each pixel */
	struct light *from;
	/* Only for a fade to black */
	struct lamp_fade lamp;
};

struct fades {
	struct animation animation;
	struct fade of[MAX_STRIPS];
};

static void prepare(struct track *track, struct fade *fade, const struct request *request)
{
	bool to_black;

	fade->color = paint_color(track->strip, request->color);
	to_black = color_equal(fade->color, BLACK);
	if (request->pixels || to_black)
		hint_triggers(track->strip, track->chosen);
	hint_too_faint(track->strip, fade->color);
	if (to_black && !lamp_fade_begin(&fade->lamp, track->strip, track->chosen, &failure))
		switch_warn_forgotten(track->strip);
}

static void begin(struct track *track, struct fade *fade)
{
	unsigned int i, length = track->strip->length;

	must(picture_save(&track->before, &track->canvas, &failure));
	if (color_equal(fade->color, BLACK))
		must(picture_save_leds(&track->before, &failure));

	fade->to = light_from_color(fade->color, track->gamma);
	fade->from = xcalloc(length, sizeof(*fade->from));
	for (i = 0; i < length; i++)
		fade->from[i] = light_from_color(track->before.colors[i], track->gamma);
}

static void draw(struct track *track, double elapsed, const void *data)
{
	const struct fades *fades = data;
	const struct fade *fade = &fades->of[track - fades->animation.tracks];
	double progress = elapsed / fades->animation.duration;
	unsigned int i;

	for (i = 0; i < track->strip->length; i++)
		if (track->canvas.held[i])
			track->frame[i] = light_blend(&fade->from[i], &fade->to, progress,
						      track->gamma);
}

static void finish(struct fades *fades)
{
	struct track *tracks = fades->animation.tracks;
	size_t i, count = fades->animation.count;

	for (i = 0; i < count; i++) {
		if (!track_is_live(&tracks[i]))
			continue;
		canvas_pack_one(&tracks[i].canvas, fades->of[i].color);
		track_must(&tracks[i], canvas_draw(&tracks[i].canvas, &failure));
	}

	/* Otherwise each LED would keep the last step before black as its colour. */
	for (i = 0; i < count; i++)
		if (track_is_live(&tracks[i]) && color_equal(fades->of[i].color, BLACK))
			track_must(&tracks[i], picture_restore_hues(&tracks[i].before, &failure));
}

static enum lamp_fade_end how_it_ended(const struct track *track)
{
	if (!track->failed && !track->canvas.count)
		return LAMP_FADE_REPLACED;
	return track->failed || event_stopped() ? LAMP_FADE_INTERRUPTED : LAMP_FADE_FINISHED;
}

void command_fade(const struct request *request)
{
	struct fades fades;
	size_t i;

	animation_open(&fades.animation, request, FADE_SECONDS);
	for (i = 0; i < request->strip_count; i++)
		prepare(&fades.animation.tracks[i], &fades.of[i], request);
	animation_take(&fades.animation, CLAIM_FOR_GOOD);
	for (i = 0; i < request->strip_count; i++)
		begin(&fades.animation.tracks[i], &fades.of[i]);

	animation_run(&fades.animation, draw, &fades);
	if (!event_stopped())
		finish(&fades);
	for (i = 0; i < request->strip_count; i++)
		if (color_equal(fades.of[i].color, BLACK))
			lamp_fade_end(&fades.of[i].lamp, how_it_ended(&fades.animation.tracks[i]));

	animation_close(&fades.animation);
	for (i = 0; i < request->strip_count; i++)
		free(fades.of[i].from);
	event_die_if_stopped();
}
