/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef LIB_TEXT_PAIRS_H
#define LIB_TEXT_PAIRS_H

#include <stddef.h>

/* Returns how many of @words come before the next NAME=VALUE. The first always counts. */
size_t pairs_count_words(char *const *words, size_t count);

#endif
