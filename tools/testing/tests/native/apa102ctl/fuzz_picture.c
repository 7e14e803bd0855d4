// SPDX-License-Identifier: GPL-2.0-only
/* A picture file that is accepted survives a rewrite, and can be fitted to any strip. */

#include <assert.h>
#include <string.h>

#include "lamp/snapshot_file.h"
#include "fuzz.h"

int fuzz_one(const uint8_t *data, size_t size)
{
	const struct strip panel = { .length = 6, .width = 3, .height = 2 };
	struct snapshot read, again;
	struct error error;
	char *text;

	if (!snapshot_from_text(&read, (const char *)data, size, "file", &error)) {
		assert(error.code == EINVAL);
		return 0;
	}

	assert(snapshot_to_text(&read, &text, &error));
	assert(snapshot_from_text(&again, text, strlen(text), "file", &error));
	assert(again.length == read.length && again.width == read.width);
	assert(again.state == read.state && again.left == read.left);
	assert(!memcmp(&again.terms, &read.terms, sizeof(read.terms)));
	assert(!memcmp(again.pixels, read.pixels, read.length * sizeof(*read.pixels)));

	assert(snapshot_fit(&again, &panel, &error) && again.length == panel.length);
	assert(!memcmp(again.pixels, read.pixels, sizeof(*read.pixels)));

	snapshot_free(&again);
	snapshot_free(&read);
	free(text);
	return 0;
}
