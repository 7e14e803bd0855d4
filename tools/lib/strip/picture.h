/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef LIB_STRIP_PICTURE_H
#define LIB_STRIP_PICTURE_H

#include "strip/canvas.h"
#include "strip/leds.h"

/* What a canvas showed before a command drew on it */
struct picture {
	struct canvas *canvas;
	/* For each pixel, the colour that gives its light at the full level */
	struct color *colors;
	/* The frame as lbgr32, the only format that has each pixel's level */
	uint8_t *words;
	/* Some pixel is below the full level, so @words is needed to put it back. */
	bool has_levels;

	struct leds leds;
	/* For each pixel; empty if it has no LED, or before picture_save_leds() */
	struct led_files *files;
	/* The same for each zone; empty if the canvas holds only part of it */
	struct led_files *zone_files;
	/* For each pixel, whether it is known to have no trigger, since it follows frames */
	bool *follows;
};

/* After one of these three has succeeded, the caller must call picture_free(). */
bool picture_save(struct picture *picture, struct canvas *canvas, struct error *error);
bool picture_save_borrowed(struct picture *picture, struct canvas *canvas, struct error *error);
bool picture_borrow(struct picture *picture, struct canvas *canvas, const bool *pixels,
		    struct error *error);

bool picture_save_leds(struct picture *picture, struct error *error);
bool picture_restore(struct picture *picture, struct error *error);
bool picture_restore_hues(struct picture *picture, struct error *error);
void picture_free(struct picture *picture);

#endif
