/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * Drawing on the pixels that a command holds, until a later command claims them
 *
 * On a layer, the pixels that it does not hold are clear, and the layer goes with the
 * last of them. There it draws first and claims afterwards, since the newer layer is on
 * top anyway. Otherwise the picture would show between one command and the next.
 */
#ifndef LIB_STRIP_CANVAS_H
#define LIB_STRIP_CANVAS_H

#include "strip/claim.h"
#include "strip/device.h"

/* How often a command that holds pixels must call canvas_answer_claims() */
#define CANVAS_LOOK_SECONDS	0.025

struct canvas {
	struct device device;
	/* The priority that it draws at, or 0 for the picture */
	unsigned int layer;
	/* On a layer, the claim is still to be granted. */
	bool is_claiming;
	struct claim claim;
	/* For each pixel, whether this command may draw it. @count of them are true. */
	bool *held;
	unsigned int count;
	/* When it last looked for claims */
	double looked;
	/* The frame that it last wrote, if @has_drawn */
	uint8_t *drawn;
	bool has_drawn;
	/* Scratch space: a frame read back, and the pixels that are about to be given up */
	uint8_t *shown;
	bool *leaving;

	/* If set, it is called before pixels go to a command that only borrows them. */
	bool (*lend)(struct canvas *canvas, const bool *pixels, struct error *error);
	void *lend_data;
};

/* One strip's part in canvas_take_several(). The caller sets the first two. */
struct canvas_wish {
	struct canvas *canvas;
	const bool *pixels;
	bool is_granted;
};

bool canvas_open(struct canvas *canvas, const struct strip *strip, struct error *error);
/* Even part of a frame is then sent as it is written, so canvas_send() need not wait for that. */
bool canvas_open_instant(struct canvas *canvas, const struct strip *strip, struct error *error);
/* Draw on a layer from now on. Call it before any pixel is taken. */
bool canvas_use_layer(struct canvas *canvas, unsigned int priority, struct error *error);
/* Like device_close(), it frees everything after a failure too. */
bool canvas_close(struct canvas *canvas, struct error *error);
/* Close it, whatever became of the last frame. */
void canvas_discard(struct canvas *canvas);

void canvas_take(struct canvas *canvas, const bool *pixels, enum claim_kind kind);
/* A later command may have taken some of the pixels again by the time it returns. */
void canvas_take_several(struct canvas_wish *wishes, size_t count, enum claim_kind kind);
void canvas_hold(struct canvas *canvas, const bool *pixels);
void canvas_release(struct canvas *canvas, const bool *pixels);
bool canvas_answer_claims(struct canvas *canvas, struct error *error);
bool canvas_leave_changed(struct canvas *canvas, struct error *error);
void canvas_leave(struct canvas *canvas);

void canvas_pack(struct canvas *canvas, const struct color *frame);
void canvas_pack_one(struct canvas *canvas, struct color color);
bool canvas_write(struct canvas *canvas, const bool *pixels, struct error *error);
bool canvas_send(struct canvas *canvas, struct error *error);
bool canvas_draw(struct canvas *canvas, struct error *error);

#endif
