// SPDX-License-Identifier: GPL-2.0-only
/*
 * The timing of an animation
 *
 * Each frame is drawn for the time on the clock, so a slow bus makes an
 * animation coarser but not longer. A strip that has no room for a frame goes
 * without it, and does not hold the others back.
 */

#include "base/event.h"
#include "common/fail.h"
#include "draw/animation.h"
#include "draw/draw.h"
#include "draw/paint.h"

bool track_is_live(const struct track *track)
{
	return !track->failed && track->canvas.count;
}

bool track_must(struct track *track, bool succeeded)
{
	if (succeeded)
		return true;

	warnx("%s", failure.message);
	track->failed = true;
	canvas_leave(&track->canvas);
	return false;
}

/* It changes nothing yet, so what is wrong for one strip changes no other. */
void animation_open(struct animation *a, const struct request *request, double duration)
{
	size_t i;

	*a = (struct animation){
		.count = request->strip_count,
		.duration = request->time < 0 ? duration : request->time,
	};
	for (i = 0; i < a->count; i++) {
		struct track *track = &a->tracks[i];

		track->strip = &request->strips[i];
		track->chosen = paint_choose(track->strip, request->pixels);
		track->frame = xcalloc(track->strip->length, sizeof(*track->frame));
		must(strip_read_gamma(track->strip, track->gamma, &failure));
		draw_open(&track->canvas, track->strip);
	}
	event_catch_stop();
}

void animation_take(struct animation *a, enum claim_kind kind)
{
	struct canvas_wish wishes[MAX_STRIPS];
	size_t i;

	for (i = 0; i < a->count; i++) {
		wishes[i].canvas = &a->tracks[i].canvas;
		wishes[i].pixels = a->tracks[i].chosen;
	}
	canvas_take_several(wishes, a->count, kind);
}

/* Answer claims, and have @rooms watch the tracks that are left. Returns whether there is one. */
static bool watch_tracks(struct animation *a, struct pollfd *rooms)
{
	bool any = false;
	size_t i;

	for (i = 0; i < a->count; i++) {
		struct track *track = &a->tracks[i];

		if (track_is_live(track))
			track_must(track, canvas_answer_claims(&track->canvas, &failure));
		rooms[i] = (struct pollfd){
			.fd = track_is_live(track) ? track->canvas.device.fd : -1,
			.events = POLLOUT,
		};
		any |= track_is_live(track);
	}
	return any;
}

static void show_frames(struct animation *a, const struct pollfd *rooms)
{
	bool written[MAX_STRIPS];
	size_t i;

	for (i = 0; i < a->count; i++) {
		struct canvas *canvas = &a->tracks[i].canvas;

		written[i] = false;
		if (!rooms[i].revents)
			continue;
		/* Ctrl-Z may have come while it drew, and another command after that. */
		written[i] = canvas_answer_claims(canvas, &failure) &&
			     canvas_write(canvas, canvas->held, &failure);
		track_must(&a->tracks[i], written[i] || failure.code == EAGAIN);
	}

	/* This may wait for a bus, so it comes after all the writes. */
	for (i = 0; i < a->count; i++)
		if (written[i])
			track_must(&a->tracks[i], canvas_send(&a->tracks[i].canvas, &failure));
}

void animation_run(struct animation *a,
		   void (*draw)(struct track *track, double elapsed, const void *data),
		   const void *data)
{
	double start = clock_now(), end = start + a->duration, due = start;
	struct pollfd rooms[MAX_STRIPS];

	while (event_wait(NULL, 0, fmin(due, end)) && watch_tracks(a, rooms) &&
	       event_wait(rooms, a->count, fmin(clock_now() + CANVAS_LOOK_SECONDS, end))) {
		double now = clock_now();
		size_t i;

		if (now >= end)
			return;

		for (i = 0; i < a->count; i++) {
			if (rooms[i].revents) {
				draw(&a->tracks[i], now - start, data);
				canvas_pack(&a->tracks[i].canvas, a->tracks[i].frame);
			}
		}
		show_frames(a, rooms);
		due = fmax(due + ANIMATION_FRAME_SECONDS, now);
	}
}

void animation_close(struct animation *a)
{
	bool failed = false;
	size_t i;

	for (i = 0; i < a->count; i++) {
		struct track *track = &a->tracks[i];

		picture_free(&track->before);
		if (track->failed) {
			canvas_discard(&track->canvas);
		} else if (!draw_try_close(&track->canvas)) {
			warnx("%s", failure.message);
			track->failed = true;
		}
		failed |= track->failed;
		free(track->chosen);
		free(track->frame);
	}
	if (failed)
		exit(EXIT_FAILURE);
}
