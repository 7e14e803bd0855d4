/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef APA102CTL_DRAW_HINT_H
#define APA102CTL_DRAW_HINT_H

#include "strip/leds.h"
#include "text/color.h"

/* Tell how to free the @zone, or if that is NULL the pixel @index, from its @trigger. */
void hint_owner(const struct strip *strip, const struct led_zone *zone, unsigned int index,
		const char *trigger);
/* The same for the first of @pixels that a trigger owns. NULL stands for all. */
void hint_triggers(const struct strip *strip, const bool *pixels);
/* After the picture has gone dark: name the layers, if they keep the strip lit. */
void hint_layers(const struct strip *strip);
void hint_dimmed(const struct strip *strip);
void hint_too_faint(const struct strip *strip, struct color color);
/* Warn if @pixels, which may be NULL, is a rectangle with a dash for its colon. */
void hint_rectangle(const struct strip *strips, size_t count, const char *pixels);

#endif
