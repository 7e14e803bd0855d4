/* SPDX-License-Identifier: GPL-2.0-only */
/* An animation on one or more strips, which all follow the same clock */
#ifndef APA102CTL_DRAW_ANIMATION_H
#define APA102CTL_DRAW_ANIMATION_H

#include "common/request.h"
#include "strip/picture.h"

#define ANIMATION_FRAME_SECONDS	0.01

/* One strip's part in it */
struct track {
	const struct strip *strip;
	struct canvas canvas;
	double gamma[CHANNELS];
	/* The pixels that the command line names */
	bool *chosen;
	/* The command saves this after animation_open(), and animation_close() frees it. */
	struct picture before;
	/* The command draws each frame here. */
	struct color *frame;
	/* The strip has failed and is left alone, while the others go on. */
	bool failed;
};

struct animation {
	struct track tracks[MAX_STRIPS];
	size_t count;
	double duration;
};

/* @duration holds unless the request has a --time. */
void animation_open(struct animation *a, const struct request *request, double duration);
/* Claim the chosen pixels of every track. */
void animation_take(struct animation *a, enum claim_kind kind);
/* Call @draw for each track and frame, until the time is over, a signal, or no pixel is left. */
void animation_run(struct animation *a,
		   void (*draw)(struct track *track, double elapsed, const void *data),
		   const void *data);
/* It exits if any track has failed. */
void animation_close(struct animation *a);

/* Whether it still has pixels to draw on */
bool track_is_live(const struct track *track);
/* Like must(), but a failure ends only this track. Returns @succeeded. */
bool track_must(struct track *track, bool succeeded);

#endif
