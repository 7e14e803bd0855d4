/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef LIB_ATTACH_LEDMAP_H
#define LIB_ATTACH_LEDMAP_H

#include "attach/parameters.h"

/*
 * If @edits name a map's file, put the map in them, with the leds, width and
 * height that belong to it. apa102-ledmap is told of those that @edits have, and
 * of serpentine. It prints its own warnings and errors.
 */
bool ledmap_read(struct edits *edits, struct error *error);

/* Read numbers that white space separates, up to the end of @text or a '>'. */
bool ledmap_parse_indexes(struct parameters *set, const char *text);
/* Write them that way, with a space before each. */
void ledmap_write_indexes(FILE *file, const struct parameters *set);

#endif
