/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * Drawing on one or more strips at once
 *
 * What is wrong with the command line for one strip changes no strip. But once
 * drawing has begun, a strip that fails is left alone while the others go on.
 */
#ifndef APA102CTL_DRAW_TRACKS_H
#define APA102CTL_DRAW_TRACKS_H

#include "common/request.h"
#include "strip/canvas.h"

#define ANIMATION_FRAME_SECONDS	0.01

/* One strip's part in a command */
struct track {
	const struct strip *strip;
	struct canvas canvas;
	double gamma[CHANNELS];
	bool is_hd108;
	/* For each pixel, whether the command is for it, and its colour, which begins black */
	bool *chosen;
	struct color *frame;
	/* The command's own */
	void *data;
	/* The command sets this if it leaves the strip off. Ramps and layers then end too. */
	bool switches_off;
	bool failed;
};

struct tracks {
	const struct request *request;
	struct track of[MAX_STRIPS];
	/* After the last one */
	struct track *end;
};

/* Open the request's strips, on its layer, and choose its pixels. It changes nothing yet. */
void tracks_open(struct tracks *tracks, const struct request *request);
/* Claim the chosen pixels. */
void tracks_take(struct tracks *tracks, enum claim_kind kind);
/* Call @draw for each track and frame, until the time is over, a signal, or no pixel is left. */
void tracks_animate(struct tracks *tracks, double duration,
		    void (*draw)(struct track *track, double elapsed));
/* Show the frames, to stay. */
void tracks_show(struct tracks *tracks);
/* It exits if any track has failed. */
void tracks_close(struct tracks *tracks);

/*
 * Take, show and close. Then tell the user if the settings dim even the @strongest
 * colour to black, and with @names_triggers, of chosen pixels that a trigger keeps.
 * A layer goes when it is closed, so it first stays for the request's time.
 */
void tracks_paint(struct tracks *tracks, struct color strongest, bool names_triggers);

/* Mark the list of @pixels, or all for NULL, in place of those chosen so far. */
void track_choose(struct track *track, const char *pixels);
/* Give the chosen pixels of the frame one colour. */
void track_fill(struct track *track, struct color color);
/* For 8-bit chips a colour is rounded to 8 bits, so that the LEDs' files tell it exactly. */
struct color track_round(const struct track *track, struct color color);
/* Whether it still has pixels to draw on */
bool track_is_live(const struct track *track);
/* Like must(), but a failure ends only this track. */
void track_must(struct track *track, bool succeeded);

#endif
