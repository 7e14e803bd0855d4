/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef LIB_STRIP_CHOICE_H
#define LIB_STRIP_CHOICE_H

#include "strip/leds.h"

/*
 * Mark in @chosen the pixels that @text names: indices, ranges, rectangles and the
 * labels of zones, joined by commas. @chosen has an entry for each pixel of the strip.
 */
bool choice_parse(const struct strip *strip, const char *text, bool *chosen, struct error *error);
/* The same, but a label marks its entry in @zones, as in @leds->zones, and not its pixels. */
bool choice_parse_apart(const struct leds *leds, const char *text, bool *chosen, bool *zones,
			struct error *error);

#endif
