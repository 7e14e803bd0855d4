/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * The effects
 *
 * An effect is a pure function of time: it keeps nothing from one frame to the
 * next. So a slow bus only makes it coarser, and strips that are drawn for the
 * same time are in step.
 */
#ifndef LIB_EFFECTS_EFFECT_H
#define LIB_EFFECTS_EFFECT_H

#include "text/color.h"

/* Where an effect plays */
struct stage {
	/* The pixels of the whole frame. Some may follow the panel. */
	unsigned int length;
	/* A strip that is no panel has a height of 1. */
	unsigned int width;
	unsigned int height;
	/* For each pixel of the frame, whether it takes part; NULL for all */
	const bool *pixels;
	double gamma[CHANNELS];
};

struct moment;
struct place;

struct effect {
	const char *name;
	/* The colour to use if the user gives none; black if the effect takes no colour */
	struct color color;
	struct color (*shade)(const struct moment *moment, const struct place *place);
};

/* The list ends with an entry that has no name. */
extern const struct effect effects[];

/* Letter case does not matter. Returns NULL if there is no such effect. */
const struct effect *effect_find(const char *name);

static inline bool effect_takes_color(const struct effect *effect)
{
	return !color_equal(effect->color, BLACK);
}

/*
 * Draw the picture at @seconds after the start, at the usual speed. Only those
 * entries of @frame change whose pixels take part. All of them, the dark
 * ones too, get the transparency of @color.
 */
void effect_draw(const struct effect *effect, const struct stage *stage, struct color color,
		 double seconds, struct color *frame);

#endif
