/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef LIB_TEXT_SPELLING_H
#define LIB_TEXT_SPELLING_H

#include <stddef.h>

/* A longer word has this many errors, whatever it is compared with. */
#define SPELLING_LONGEST	64

/* How many letters must be added, removed, changed or swapped to make @a of @b, in any case */
size_t spelling_errors(const char *a, const char *b);

#endif
