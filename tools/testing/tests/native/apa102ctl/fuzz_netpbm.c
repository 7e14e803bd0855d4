// SPDX-License-Identifier: GPL-2.0-only
/* Any bytes are Netpbm pictures or a fault, and each picture moves the input on. */

#include <assert.h>

#include "fuzz.h"
#include "media/netpbm.h"

int fuzz_one(const uint8_t *data, size_t size)
{
	struct input input = { .bytes = (uint8_t *)data, .end = size, .ended = true };
	const char *fault;
	size_t before = 0;
	struct fit fit;

	fit_init(&fit, 1 + size % 5, 1 + size % 3, RGB24);
	for (; netpbm_read(&input, &fit, &fault); before = input.at)
		assert(input.at > before && input.at <= size);
	assert(fault || input.at == size);
	fit_free(&fit);
	return 0;
}
