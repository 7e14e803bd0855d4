/* SPDX-License-Identifier: GPL-2.0-only */
/* The library only returns errors. This is where the tool prints them and exits. */
#ifndef APA102CTL_COMMON_FAIL_H
#define APA102CTL_COMMON_FAIL_H

#include <err.h>
#include <stdnoreturn.h>

#include "usage/usage.h"

/* Library calls leave their error here, as in: must(strip_find(&strip, name, &failure)) */
extern struct error failure;

/* Print the message in @failure, and exit. */
noreturn void fail(void);

static inline void must(bool succeeded)
{
	if (!succeeded)
		fail();
}

/* These exit if memory runs out. The caller frees the result. */
void *xcalloc(size_t count, size_t size);
char *xstrdup(const char *text);
char *join_words(char *const *words, size_t count);

#endif
