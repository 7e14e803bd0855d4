/* SPDX-License-Identifier: GPL-2.0-only */
/* Carrying out a plan on a strip, without ever waiting for its bus or for another program */
#ifndef LIB_LIGHT_PAINTER_H
#define LIB_LIGHT_PAINTER_H

#include <poll.h>

#include "light/loan.h"
#include "light/watch.h"

struct painter {
	struct plan *plan;
	struct canvas canvas;
	struct watch watch;
	struct loan loan;

	/* When the next frame is due. NEVER while no pixel is busy. */
	double due;
	/* The driver has refused the last frame. */
	bool needs_room;
	bool is_claiming;
	struct claim claim;
	/* Scratch space, with a flag for each pixel */
	bool *marks;
};

/* It must not move, and the light of the @whole strip and @leds must outlive it. */
bool painter_open(struct painter *painter, struct light *whole, const struct leds *leds,
		  struct error *error);
void painter_close(struct painter *painter);

/* Call it after a command has changed the plan. */
void painter_wake(struct painter *painter);
/* Fill in @fd, which also tells when the strip is gone. Returns when painter_step() is due. */
double painter_prepare(const struct painter *painter, struct pollfd *fd);
bool painter_step(struct painter *painter, struct error *error);

#endif
