/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * What each pixel of a strip is to show, now and later
 *
 * The light of a strip overlaps those of its zones, and another program may take
 * only some of a light's pixels. So the pixels own the intent, and the lights
 * only sum it up. Nothing here touches the strip; painter.h does that.
 */
#ifndef LIB_LIGHT_PLAN_H
#define LIB_LIGHT_PLAN_H

#include "light/intent.h"
#include "strip/strip.h"

/* The times here are by clock_now(). */
struct transition {
	double start;
	double end;
	struct color from;
};

/* Zeroed, it is over. flash.h draws it. */
struct flash {
	double start;
	double end;
	struct color color;
};

struct pixel {
	struct intent intent;
	/* It was on when its light went off, so ON lights it again. */
	bool was_on;
	bool is_in_zone;

	/* What it showed when it was last read or drawn */
	struct color shown;
	bool has_trigger;

	/* When a command last gave it an effect */
	double effect_start;
	struct flash flash;

	/* There is something left to draw. The transition matters only then. */
	bool is_busy;
	struct transition transition;
};

struct plan {
	unsigned int length;
	/* The strip's size and gamma */
	struct stage stage;
	/* Its chips take 16 bits. */
	bool is_deep;

	struct pixel *pixels;
	/* Where plan_draw() draws. Until it is called again, anyone may use it. */
	struct color *frame;

	/* Scratch space: a light's picture, and an effect's frame, and a flag for each pixel */
	struct intent *picture;
	struct color *effect_frame;
	bool *marks;
};

/* It starts off and white, with a gamma of 1. Call plan_free() after a failure too. */
bool plan_init(struct plan *plan, const struct strip *strip, struct error *error);
void plan_free(struct plan *plan);

void plan_draw(struct plan *plan, double now);

/* Its colour once its transition is over. An effect plays at that brightness. */
struct color pixel_steady_color(const struct pixel *pixel);
/* Whether it will still change after its frame for the time @now */
bool pixel_moves(const struct pixel *pixel, double now);
/* Draw no more on it. */
void pixel_rest(struct pixel *pixel);
/* Draw no more on it, and make @color, which comes from someone else, its intent. */
void pixel_adopt(struct pixel *pixel, struct color color);

#endif
