/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef APA102CTL_OPERANDS_H
#define APA102CTL_OPERANDS_H

#include "common/request.h"

/* Each reads the words of a request for the command @name, or exits. */
void operands_none(struct request *request, const char *name);
void operands_color(struct request *request, const char *name);
void operands_strokes(struct request *request, const char *name);
void operands_file(struct request *request, const char *name);

/* For a command that reads its first @skip words itself: the colour after them, or @otherwise */
struct color operands_optional_color(const struct request *request, const char *name, size_t skip,
				     struct color otherwise);
/* Exit if the words from @before on are a time, and show the line with --time. */
void operands_refuse_bare_time(const char *name, char *const *words, size_t before, size_t count);

#endif
