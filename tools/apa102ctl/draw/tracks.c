// SPDX-License-Identifier: GPL-2.0-only
/* The steps of a drawing command, each for all of its strips */

#include <fcntl.h>

#include "base/event.h"
#include "common/fail.h"
#include "draw/draw.h"
#include "draw/hint.h"
#include "draw/tracks.h"
#include "strip/choice.h"
#include "strip/devicetree.h"

void track_choose(struct track *track, const char *pixels)
{
	memset(track->chosen, false, track->strip->length);
	must(choice_parse(track->strip, pixels ?: "all", track->chosen, &failure));
}

void track_fill(struct track *track, struct color color)
{
	unsigned int i;

	for (i = 0; i < track->strip->length; i++)
		if (track->chosen[i])
			track->frame[i] = color;
}

struct color track_round(const struct track *track, struct color color)
{
	return track->is_hd108 ? color : color_at_8_bits(color);
}

bool track_is_live(const struct track *track)
{
	return !track->failed && track->canvas.count;
}

void track_must(struct track *track, bool succeeded)
{
	if (succeeded)
		return;

	warnx("%s", failure.message);
	track->failed = true;
	canvas_leave(&track->canvas);
}

void tracks_open(struct tracks *tracks, const struct request *request)
{
	const struct strip *strips = request->strips;
	struct track *track;

	tracks->request = request;
	tracks->end = tracks->of + request->strip_count;
	for (track = tracks->of; track < tracks->end; track++, strips++) {
		*track = (struct track){
			.strip = strips,
			.is_hd108 = dt_is_hd108(strips),
			.chosen = xcalloc(strips->length, sizeof(*track->chosen)),
			.frame = xcalloc(strips->length, sizeof(*track->frame)),
		};
		track_choose(track, request->pixels);
		must(strip_read_gamma(strips, track->gamma, &failure));
		draw_open_layer(&track->canvas, strips, request->layer);
	}
}

void tracks_take(struct tracks *tracks, enum claim_kind kind)
{
	struct canvas_wish wishes[MAX_STRIPS], *wish = wishes;
	struct track *track;

	for (track = tracks->of; track < tracks->end; track++)
		*wish++ = (struct canvas_wish){ .canvas = &track->canvas, .pixels = track->chosen };
	canvas_take_several(wishes, wish - wishes, kind);
}

/* Answer claims, and have @room watch the tracks that are left. Returns whether there is one. */
static bool watch_tracks(struct tracks *tracks, struct pollfd *room)
{
	struct track *track;
	bool any = false;

	for (track = tracks->of; track < tracks->end; track++) {
		if (track_is_live(track))
			track_must(track, canvas_answer_claims(&track->canvas, &failure));
		*room++ = (struct pollfd){
			.fd = track_is_live(track) ? track->canvas.device.fd : -1,
			.events = POLLOUT,
		};
		any |= track_is_live(track);
	}
	return any;
}

static void offer_frames(struct tracks *tracks, const struct pollfd *rooms)
{
	size_t i, count = tracks->end - tracks->of;
	bool written[MAX_STRIPS] = { };

	for (i = 0; i < count; i++) {
		struct canvas *canvas = &tracks->of[i].canvas;

		if (!rooms[i].revents)
			continue;
		/* If Ctrl-Z came while it drew, a later command may have the pixels by now. */
		written[i] = canvas_answer_claims(canvas, &failure) &&
			     canvas_write(canvas, canvas->held, &failure);
		track_must(&tracks->of[i], written[i] || failure.code == EAGAIN);
	}

	/* This may wait for a bus, so it comes after all the writes. */
	for (i = 0; i < count; i++)
		if (written[i])
			track_must(&tracks->of[i], canvas_send(&tracks->of[i].canvas, &failure));
}

/*
 * Each frame is drawn for the time on the clock, so a slow bus makes an
 * animation coarser but not longer. A strip that has no room for a frame goes
 * without it, and does not hold the others back.
 */
void tracks_animate(struct tracks *tracks, double duration,
		    void (*draw)(struct track *track, double elapsed))
{
	double start = clock_now(), end = start + duration, due = start;
	size_t i, count = tracks->end - tracks->of;
	struct pollfd rooms[MAX_STRIPS];

	while (event_wait(NULL, 0, fmin(due, end)) && watch_tracks(tracks, rooms) &&
	       event_wait(rooms, count, fmin(clock_now() + CANVAS_LOOK_SECONDS, end))) {
		double now = clock_now();

		if (now >= end)
			return;

		for (i = 0; i < count; i++) {
			if (rooms[i].revents) {
				draw(&tracks->of[i], now - start);
				canvas_pack(&tracks->of[i].canvas, tracks->of[i].frame);
			}
		}
		offer_frames(tracks, rooms);
		due = fmax(due + ANIMATION_FRAME_SECONDS, now);
	}
}

/* Only the chosen pixels are written, so another program may own the rest. */
void tracks_show(struct tracks *tracks)
{
	struct track *track;
	unsigned int i;

	for (track = tracks->of; track < tracks->end; track++) {
		if (!track_is_live(track))
			continue;
		for (i = 0; i < track->strip->length; i++)
			device_pack(&track->canvas.device, i, track_round(track, track->frame[i]));
		track_must(track, canvas_draw(&track->canvas, &failure));
	}
}

/* Keep the frames, until the time is over, a signal, or no pixel is left. */
static void stay(struct tracks *tracks, double duration)
{
	size_t i, count = tracks->end - tracks->of;
	double end = clock_now() + duration;
	struct pollfd files[MAX_STRIPS];

	while (clock_now() < end && watch_tracks(tracks, files)) {
		/* Then only the loss of a strip ends the wait early. */
		for (i = 0; i < count; i++)
			files[i].events = 0;
		if (!event_wait(files, count, fmin(clock_now() + CANVAS_LOOK_SECONDS, end)))
			return;
		for (i = 0; i < count; i++)
			if (files[i].revents)
				track_must(&tracks->of[i],
					   device_error_gone(tracks->of[i].strip, &failure));
	}
}

/*
 * This comes once the dark frame has left the bus, so that nobody sees the brightness
 * jump, or the picture that a layer has covered.
 */
static void finish_switching_off(const struct strip *strip)
{
	struct device device;
	struct error ignored;

	if (device_open(&device, strip, O_RDONLY | O_NONBLOCK, &ignored)) {
		claim_end_layers(device.fd);
		claim_finish_brightness(device.fd);
	}
	device_discard(&device);
	hint_layers(strip);
}

/* Harmless if it is closed already */
static void close_canvas(struct track *track)
{
	if (track->canvas.device.fd < 0)
		return;

	if (track->failed) {
		canvas_discard(&track->canvas);
	} else if (!draw_try_close(&track->canvas)) {
		warnx("%s", failure.message);
		track->failed = true;
	} else if (track->switches_off) {
		finish_switching_off(track->strip);
	}
}

void tracks_close(struct tracks *tracks)
{
	struct track *track;
	bool failed = false;

	for (track = tracks->of; track < tracks->end; track++) {
		close_canvas(track);
		failed |= track->failed;
		free(track->chosen);
		free(track->frame);
	}
	if (failed)
		exit(EXIT_FAILURE);
}

void tracks_paint(struct tracks *tracks, struct color strongest, bool names_triggers)
{
	const struct request *request = tracks->request;
	struct track *track;

	if (request->layer)
		event_catch_stop();
	tracks_take(tracks, CLAIM_FOR_GOOD);
	tracks_show(tracks);

	/* The hints can be slow, and one reads the current that the new frame draws. */
	for (track = tracks->of; track < tracks->end; track++) {
		if (!request->layer)
			close_canvas(track);
		if (track->failed)
			continue;
		if (names_triggers)
			hint_triggers(track->strip, track->chosen);
		/* The current tells nothing of a layer's colour, which may not even be sent yet. */
		if (request->layer)
			hint_dimmed(track->strip);
		else
			hint_too_faint(track->strip, track_round(track, strongest));
	}
	if (request->layer)
		stay(tracks, request->time < 0 ? NEVER : request->time);
	tracks_close(tracks);
	if (request->time >= 0)
		event_die_if_stopped();
}
