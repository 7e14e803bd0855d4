/* SPDX-License-Identifier: GPL-2.0-only */
/* Noticing what other programs and triggers have drawn */
#ifndef LIB_LIGHT_WATCH_H
#define LIB_LIGHT_WATCH_H

#include "lamp/snapshot.h"
#include "light/light.h"
#include "strip/leds.h"

struct watch {
	/* The light of the whole strip */
	struct light *whole;
	const struct canvas *canvas;
	const struct leds *leds;

	/* Reading changes the format, so it does not share the canvas's device. */
	struct device device;
	/* Scratch space: the frame as read, and the pixels that another program has changed */
	struct snapshot snapshot;
	struct color *seen;
	bool *overdrawn;
};

/* The caller must call watch_close() after a failure too. */
bool watch_open(struct watch *watch, struct light *whole, const struct canvas *canvas,
		const struct leds *leds, struct error *error);
void watch_close(struct watch *watch);

/*
 * Bring the plan up to date for @pixels, or for all if NULL. What another program
 * has drawn becomes their intent, and ends what was planned for them.
 */
bool watch_read(struct watch *watch, const bool *pixels, struct error *error);

#endif
