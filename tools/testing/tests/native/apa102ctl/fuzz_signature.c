// SPDX-License-Identifier: GPL-2.0-only
/* Once the start of an input is known to be raw frames, more bytes do not change that. */

#include <assert.h>

#include "fuzz.h"
#include "media/signature.h"

/* A pattern may begin with so many bytes of any value. */
#define OPEN_START	4

int fuzz_one(const uint8_t *data, size_t size)
{
	const char *kind = NULL;
	enum signature whole = signature_find(data, size, &kind);
	size_t part = size / 2;

	assert(whole != SIGNATURE_OTHER || kind);
	if (signature_find(data, part, &kind) == SIGNATURE_NONE && part > OPEN_START)
		assert(whole == SIGNATURE_NONE);
	return 0;
}
