// SPDX-License-Identifier: GPL-2.0-only
/* The commands effect, rainbow and flash: an animation, and then the picture again */

#include <stdio.h>

#include "base/event.h"
#include "commands/commands.h"
#include "common/fail.h"
#include "draw/hint.h"
#include "draw/tracks.h"
#include "effects/effect.h"
#include "lamp/snapshot.h"
#include "light/flash.h"
#include "operands.h"
#include "strip/layers.h"
#include "text/words.h"

struct performance {
	const struct effect *effect;
	struct color color;
	double speed;
};

/* The stage keeps its size when a later command takes pixels, so the effect does not jump. */
static void draw(struct track *track, double elapsed)
{
	const struct performance *performance = track->data;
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

static void perform(const struct request *request, const struct effect *effect, struct color color)
{
	struct performance performance = { effect, color, request->speed };
	struct snapshot earlier[MAX_STRIPS];
	/* Below a layer, the picture stays as it is. */
	bool borrows = !request->layer;
	struct tracks tracks;
	struct track *track;

	tracks_open(&tracks, request);
	event_catch_stop();
	for (track = tracks.of; track < tracks.end; track++) {
		track->data = &performance;
		if (request->pixels)
			hint_triggers(track->strip, track->chosen);
		if (borrows && effect_takes_color(effect))
			hint_too_faint(track->strip, color);
		else
			hint_dimmed(track->strip);
	}

	tracks_take(&tracks, CLAIM_AS_LOAN);
	for (track = tracks.of; borrows && track < tracks.end; track++)
		must(snapshot_take_borrowed(&earlier[track - tracks.of], &track->canvas, &failure));

	tracks_animate(&tracks, request->time < 0 ? NEVER : request->time, draw);

	for (track = tracks.of; borrows && track < tracks.end; track++) {
		struct snapshot *snapshot = &earlier[track - tracks.of];

		if (track_is_live(track))
			track_must(track, snapshot_put_back(snapshot, &track->canvas, &failure));
		snapshot_free(snapshot);
	}
	tracks_close(&tracks);
	if (request->time >= 0)
		event_die_if_stopped();
}

void command_rainbow(const struct request *request)
{
	perform(request, effect_find("rainbow"), BLACK);
}

void command_flash(const struct request *given)
{
	struct color color = operands_optional_color(given, 0, WHITE);
	struct request request = *given;

	if (color_equal(color, BLACK))
		errx(EXIT_USAGE, "in black, flash would not blink");

	request.layer = given->layer ?: LAYER_OF_FLASH;
	request.time = given->count * FLASH_CYCLE_SECONDS;
	/* At its usual speed, the effect blinks once a second. */
	request.speed = 1 / FLASH_CYCLE_SECONDS;
	perform(&request, effect_find("blink"), color);
}

static noreturn void fail_name(const char *name)
{
	const struct effect *effect;
	struct color color;

	if (name && text_is_one_of(name, "off stop none end"))
		errx(EXIT_USAGE, "to end an effect, press Ctrl-C or write: apa102ctl off");

	if (!name)
		warnx("effect needs a name, as in: effect spin blue");
	else if (color_parse(name, &color))
		warnx("the effect comes before its colour, as in: effect spin %s", name);
	else
		warnx("there is no effect '%s'", name);

	fputs("The effects are:", stderr);
	for (effect = effects; effect->name; effect++)
		fprintf(stderr, " %s", effect->name);
	fputc('\n', stderr);
	exit(EXIT_USAGE);
}

void command_effect(const struct request *request)
{
	const struct effect *effect = request->word_count ? effect_find(*request->words) : NULL;
	struct color color;

	if (!effect)
		fail_name(*request->words);

	color = operands_optional_color(request, 1, effect->color);
	if (request->word_count > 1 && !effect_takes_color(effect))
		errx(EXIT_USAGE, "%s takes no colour. To dim it, write: brightness 50%%",
		     effect->name);
	if (effect_takes_color(effect) && color_equal(color, BLACK))
		errx(EXIT_USAGE, "in black, %s would show nothing. To end an effect, write: off",
		     effect->name);
	perform(request, effect, color);
}
