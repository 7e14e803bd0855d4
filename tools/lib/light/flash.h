/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * A flash covers pixels for a while, on a layer. So it changes no intent, shows in no
 * state, and whatever draws below it goes on.
 */
#ifndef LIB_LIGHT_FLASH_H
#define LIB_LIGHT_FLASH_H

#include "light/plan.h"
#include "strip/canvas.h"

/* Lit for half of it. More than three flashes a second can cause seizures. */
#define FLASH_CYCLE_SECONDS	0.5

/* What draws the flashes of a plan */
struct flasher {
	struct plan *plan;
	/* It is opened for the first flash. */
	struct canvas canvas;
	bool is_open;
	/* When flasher_step() is due, or NEVER */
	double due;
};

/* Call it after a command has begun a flash. After a failure, the plan has none. */
bool flasher_start(struct flasher *flasher, const struct strip *strip, struct error *error);
/* It never waits. After a failure, the plan has no flash. */
bool flasher_step(struct flasher *flasher, struct error *error);
void flasher_close(struct flasher *flasher);

#endif
