/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef LIB_TEXT_PIXELS_H
#define LIB_TEXT_PIXELS_H

#include <stdbool.h>
#include <stddef.h>

enum pixels_result {
	PIXELS_OK,
	PIXELS_UNREADABLE,
	PIXELS_BACKWARDS,
	PIXELS_OUTSIDE,
	PIXELS_OFF_PANEL,
};

/* The edges belong to it. */
struct rectangle {
	unsigned int left;
	unsigned int top;
	unsigned int right;
	unsigned int bottom;
};

bool pixels_take_rectangle(const char **at, struct rectangle *rectangle);
bool pixels_is_list(const char *text);
size_t pixels_count_words(char *const *words, size_t count);
enum pixels_result pixels_parse(const char *text, unsigned int length, bool *chosen);
bool pixels_next_run(const bool *chosen, unsigned int length, unsigned int *first,
		     unsigned int *end);

#endif
