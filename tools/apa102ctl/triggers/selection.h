/* SPDX-License-Identifier: GPL-2.0-only */
/* The LEDs of one strip that PIXELS stands for */
#ifndef APA102CTL_TRIGGERS_SELECTION_H
#define APA102CTL_TRIGGERS_SELECTION_H

#include "strip/leds.h"

struct selection {
	struct leds leds;
	/* For each pixel, whether the user has named it, by itself or in a zone */
	bool *pixels;
	/* The same for those that only their zone's LED stands for */
	bool *through_zone;
	/* The names of the LEDs, in @leds.folder */
	char **names;
	size_t count;
};

/*
 * It exits if a pixel has no LED. To @remove triggers, it passes over those,
 * and also takes each zone whose pixels are all named.
 */
void selection_find(struct selection *selection, const struct strip *strip, const char *pixels,
		    bool remove);

#endif
