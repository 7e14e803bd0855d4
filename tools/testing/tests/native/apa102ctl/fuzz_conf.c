// SPDX-License-Identifier: GPL-2.0-only
/*
 * Whatever a settings file holds, its values and comments survive a rewrite, and
 * its current limit is no higher than the last one in it.
 */

#include <assert.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "limit/lines.h"
#include "fuzz.h"

/* Returns how many lines are neither a setting nor the version. */
static size_t gather(const struct lines *lines, struct values *values)
{
	const struct line *line;
	size_t others = 0;

	memset(values, 0, sizeof(*values));
	for (line = lines->first; line < lines->first + lines->count; line++) {
		if (line->kind == LINE_SETTING)
			setting_parse(line->setting, line->value, values->of[line->setting]);
		else
			others += line->kind != LINE_VERSION;
	}
	return others;
}

int fuzz_one(const uint8_t *data, size_t size)
{
	struct values values, same;
	struct lines conf, again;
	struct error error;
	enum setting s;
	size_t others;
	char *text;

	assert(lines_parse(&conf, (const char *)data, size, &error));
	others = gather(&conf, &values);
	assert(lines_limit(&conf).ma <= (atof(values.of[SETTING_CURRENT_LIMIT]) ?: INFINITY));
	text = lines_rewrite(&conf, &values);

	assert(lines_parse(&again, text, strlen(text), &error));
	assert(again.first[0].kind == LINE_VERSION);
	assert(gather(&again, &same) == others);
	for (s = 0; s < SETTINGS; s++)
		assert(!strcmp(values.of[s], same.of[s]));

	lines_free(&again);
	lines_free(&conf);
	free(text);
	return 0;
}
