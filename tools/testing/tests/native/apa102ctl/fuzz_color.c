// SPDX-License-Identifier: GPL-2.0-only
/* Letter case and white space never change a colour or a time. */

#include <assert.h>
#include <ctype.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "text/color.h"
#include "fuzz.h"
#include "text/units.h"
#include "text/words.h"

static void check_round_trip(struct color color)
{
	struct color again;
	char hex[13];

	sprintf(hex, "%04x%04x%04x", color.channel[0], color.channel[1], color.channel[2]);
	assert(color_parse(hex, &again));
	assert(color_equal(color, again));
}

int fuzz_one(const uint8_t *data, size_t size)
{
	char *at, *text = strndup((const char *)data, size);
	char *untidy = malloc(size + sizeof(" \r\n"));
	bool is_color, is_time;
	struct color color, same;
	double seconds, as_long;

	sprintf(untidy, " %s\r\n", text);
	for (at = untidy; *at; at++)
		*at = toupper((unsigned char)*at);

	is_color = color_parse(text, &color);
	assert(is_color == color_parse(untidy, &same));
	if (is_color) {
		assert(color_equal(color, same));
		check_round_trip(color);
	}

	is_time = text_to_seconds(text, &seconds);
	assert(is_time == text_to_seconds(text_trim(untidy), &as_long));
	assert(!is_time || (seconds >= 0 && seconds == as_long));

	free(untidy);
	free(text);
	return 0;
}
