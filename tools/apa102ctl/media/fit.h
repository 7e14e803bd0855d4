/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef APA102CTL_MEDIA_FIT_H
#define APA102CTL_MEDIA_FIT_H

#include "strip/format.h"

/* The sums of a column of so many values fit in 32 bits. */
#define FIT_MOST_SIDE	65535

/* The columns of an image, or its rows */
struct fit_axis {
	/* How many the image has, and how many of the frame's it covers */
	unsigned int from;
	unsigned int to;
	/* For each of the image's, whether it differs from the one before it */
	bool *differs;
	/* Once set it stays so, or an animation would flicker between the two methods. */
	bool is_averaged;
};

struct fit {
	unsigned int width;
	unsigned int height;
	/* The result, in rgb24 or rgb48le, or for a layer in rgba64le */
	enum format format;
	uint8_t *frame;
	/* The values of a pixel: red, green and blue, and for a layer the transparency */
	unsigned int depth;
	/* The caller puts each row of the image here. */
	uint16_t *row;

	struct fit_axis x, y;
	unsigned int rows_added;
	uint16_t *row_before;
	/* For each covered row of the frame, at the image's width: its sample, and its sums */
	uint16_t *samples;
	uint32_t *sums;
};

void fit_init(struct fit *fit, unsigned int width, unsigned int height, enum format format);
void fit_free(struct fit *fit);
/* Give the frame of the next image 16 bits, and those of all that follow. */
void fit_widen(struct fit *fit);

/* For each image, call fit_begin(), fit_add_row() from the top down, and fit_end(). */
void fit_begin(struct fit *fit, unsigned int width, unsigned int height);
void fit_add_row(struct fit *fit);
void fit_end(struct fit *fit);

#endif
