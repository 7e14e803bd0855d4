/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef APA102CTL_DRAW_PAINT_H
#define APA102CTL_DRAW_PAINT_H

#include "common/request.h"

/* A colour, and the list of pixels that are to get it, or NULL for all */
struct stroke {
	const char *pixels;
	struct color color;
};

/* Show the @strokes in one update. A later one covers an earlier one. */
void paint_request(const struct request *request, const struct stroke *strokes, size_t count);
/* The same on the pictures of other strips than a request's */
void paint(const struct strip *strips, size_t strip_count, const struct stroke *strokes,
	   size_t count);

#endif
