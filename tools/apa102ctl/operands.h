/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef APA102CTL_OPERANDS_H
#define APA102CTL_OPERANDS_H

#include <stdio.h>
#include <stdnoreturn.h>

#include "common/request.h"

/* Each reads the words of a request, or exits. */
void operands_none(const struct request *request);
void operands_color(struct request *request);
void operands_file(struct request *request);

/* For a command that reads its first @skip words itself: the colour after them, or @otherwise */
struct color operands_optional_color(const struct request *request, size_t skip,
				     struct color otherwise);
/* Exit if the words from @before on are a time, and show the line with --time. */
void operands_refuse_bare_time(const struct request *request, size_t before);
void operands_explain_colors(FILE *file, bool with_css);

/* Returns how many of the first words make the longest colour: all three of "255 136 0". */
size_t words_take_color(char *const *words, size_t count, struct color *color);
bool words_are_color(char *const *words, size_t count);
noreturn void words_fail_color(char *const *words, size_t count);
/* Whether it has the form of a list of pixels, or names zones of the first strip */
bool word_is_pixels(const struct request *request, const char *word);

#endif
