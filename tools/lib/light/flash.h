/* SPDX-License-Identifier: GPL-2.0-only */
/* A flash covers a pixel for a while. It changes no intent, and shows in no state. */
#ifndef LIB_LIGHT_FLASH_H
#define LIB_LIGHT_FLASH_H

#include <math.h>

#include "text/color.h"

/* Lit for half of it. More than three flashes a second can cause seizures. */
#define FLASH_CYCLE_SECONDS	0.5

/* The times are by clock_now(). Zeroed, it is over. */
struct flash {
	double start;
	double end;
	struct color color;
};

/* What a pixel shows under the flash, if it would otherwise show @below */
static inline struct color flash_cover(const struct flash *flash, struct color below, double now)
{
	if (now >= flash->end)
		return below;
	if (fmod(now - flash->start, FLASH_CYCLE_SECONDS) < FLASH_CYCLE_SECONDS / 2)
		return flash->color;
	return BLACK;
}

#endif
