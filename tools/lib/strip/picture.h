/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef LIB_STRIP_PICTURE_H
#define LIB_STRIP_PICTURE_H

#include "lamp/snapshot.h"

/* A snapshot of what a canvas showed before a command drew on it */
struct picture {
	struct canvas *canvas;
	struct snapshot snapshot;
	/* From snapshot_to_colors(), for a command that starts from them */
	struct color *colors;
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
