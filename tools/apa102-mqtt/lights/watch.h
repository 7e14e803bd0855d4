/* SPDX-License-Identifier: GPL-2.0-only */
/* Noticing what other programs and triggers have drawn */
#ifndef APA102_MQTT_WATCH_H
#define APA102_MQTT_WATCH_H

#include "lights/plan.h"
#include "strip/canvas.h"
#include "strip/leds.h"

struct watch {
	struct plan *plan;
	struct canvas *canvas;
	const struct leds *leds;

	/* The device once more, in lbgr32: only that format tells each pixel's level. */
	struct device levels;
	/* Scratch space: the frame as read, and the pixels that another program has changed */
	struct color *seen;
	bool *overdrawn;
};

/* The caller must call watch_close() after a failure too. */
bool watch_open(struct watch *watch, struct plan *plan, struct canvas *canvas,
		const struct leds *leds, struct error *error);
void watch_close(struct watch *watch);

/*
 * Bring the plan up to date for @pixels, or for all if NULL. What another program
 * has drawn becomes their steady colour, and ends what was planned for them.
 */
bool watch_look(struct watch *watch, const bool *pixels, struct error *error);

#endif
