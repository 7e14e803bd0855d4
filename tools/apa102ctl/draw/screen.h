/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef APA102CTL_DRAW_SCREEN_H
#define APA102CTL_DRAW_SCREEN_H

#include <poll.h>

#include "draw/tracks.h"

/* One strip, or several end to end */
struct screen {
	struct tracks tracks;
	double frame_rates[MAX_STRIPS];
	/* All the pixels, and the size of a picture, which leaves out those that follow a panel */
	unsigned int length;
	unsigned int width;
	unsigned int height;
	/* Some strip shows more than 8 bits: it is an HD108, or has hdr. */
	bool has_fine_steps;

	/* What the frames are */
	enum format format;
	bool has_pictures;
	bool is_taken;
	/* A wait has ended for a signal, or because later commands have taken every pixel. */
	bool has_stopped;
};

void screen_open(struct screen *screen, const struct request *request);
void screen_close(struct screen *screen);

/* Claim the pixels that such frames cover. This comes before any of the last four functions. */
void screen_take(struct screen *screen, bool has_pictures);

/* The functions that wait return false if it is time to stop. @file may be NULL. */
bool screen_wait(struct screen *screen, struct pollfd *file, double deadline);
bool screen_wait_for_room(struct screen *screen);
void screen_pack(struct screen *screen, enum format format, const uint8_t *frame);
bool screen_show(struct screen *screen);
double screen_least_seconds(const struct screen *screen);

#endif
