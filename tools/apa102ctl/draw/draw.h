/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef APA102CTL_DRAW_DRAW_H
#define APA102CTL_DRAW_DRAW_H

#include "strip/canvas.h"

/* This one leaves its error in @failure. */
bool draw_try_close(struct canvas *canvas);

/* Each of these exits on a failure. */
double read_number(const struct strip *strip, const char *attribute);
void draw_open(struct canvas *canvas, const struct strip *strip);
/* The same on the layer of that @priority, or on the picture for 0 */
void draw_open_layer(struct canvas *canvas, const struct strip *strip, unsigned int priority);
void draw_close(struct canvas *canvas);

#endif
