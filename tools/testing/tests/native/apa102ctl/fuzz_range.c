// SPDX-License-Identifier: GPL-2.0-only
/* A list that is accepted marks the pixels that strtoull() finds in it. */

#include <assert.h>
#include <stdlib.h>
#include <string.h>

#include "fuzz.h"
#include "text/pixels.h"

#define LENGTH	300

static void check(char *text, const bool *chosen)
{
	bool expected[LENGTH] = { false };

	while (text) {
		char *item = strsep(&text, ",");
		char *digits = strpbrk(item, "0123456789");
		/* The first byte of any of the ways to write a range */
		char *dash = strpbrk(item, "-.tT\xe2");
		unsigned long long first = digits ? strtoull(digits, NULL, 10) : 0, last;

		assert(digits || strcasestr(item, "all"));
		if (dash)
			digits = strpbrk(dash, "0123456789");
		last = digits ? strtoull(digits, NULL, 10) : LENGTH - 1;
		assert(first <= last && last < LENGTH);
		memset(expected + first, true, last - first + 1);
	}
	assert(!memcmp(chosen, expected, sizeof(expected)));
}

int fuzz_one(const uint8_t *data, size_t size)
{
	char *text = strndup((const char *)data, size);
	bool chosen[LENGTH] = { false };

	if (pixels_parse(text, LENGTH, chosen) == PIXELS_OK)
		check(text, chosen);
	free(text);
	return 0;
}
