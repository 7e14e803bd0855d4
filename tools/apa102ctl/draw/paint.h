/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef APA102CTL_DRAW_PAINT_H
#define APA102CTL_DRAW_PAINT_H

#include "common/request.h"

/* A colour, and the list of pixels that are to get it, or NULL for all */
struct stroke {
	const char *pixels;
	struct color color;
};

/* What one strip is to show */
struct painting {
	/* Each has an entry for every pixel. Only the pixels that are marked change. */
	struct color *frame;
	bool *pixels;
	/* Tell the user about marked pixels that stay with their trigger. */
	bool hint_triggers;
	/* The user is told if the settings dim even this colour to black. */
	struct color strongest;
};

bool *paint_choose(const struct strip *strip, const char *pixels);
struct color paint_color(const struct strip *strip, struct color color);
void paint(const struct strip *strips, size_t strip_count, const struct stroke *strokes,
	   size_t count);
/* Give each of @count strips its painting, and free the paintings' arrays. */
void paint_frames(const struct strip *strips, struct painting *paintings, size_t count);

#endif
