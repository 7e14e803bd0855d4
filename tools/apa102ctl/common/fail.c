// SPDX-License-Identifier: GPL-2.0-only
/* Exiting on a failure */

#include "common/fail.h"
#include "text/words.h"

struct error failure;

noreturn void fail(void)
{
	errx(failure.code == ERROR_USAGE ? EXIT_USAGE : EXIT_FAILURE, "%s", failure.message);
}

void *xcalloc(size_t count, size_t size)
{
	void *memory = calloc(count, size);

	must(memory || error_no_memory(&failure));
	return memory;
}

char *xstrdup(const char *text)
{
	return memcpy(xcalloc(strlen(text) + 1, 1), text, strlen(text));
}

char *join_words(char *const *words, size_t count)
{
	char *text = text_join(words, count);

	must(text || error_no_memory(&failure));
	return text;
}
