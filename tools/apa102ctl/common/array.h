/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef APA102CTL_COMMON_ARRAY_H
#define APA102CTL_COMMON_ARRAY_H

#include "common/fail.h"

/* Add a zeroed element to the allocated array whose pointer is at @address, and return it. */
static inline void *array_add(void *address, size_t *count, size_t size)
{
	char *array;

	memcpy(&array, address, sizeof(array));
	array = reallocarray(array, *count + 1, size);
	must(array || error_no_memory(&failure));
	memcpy(address, &array, sizeof(array));
	return memset(array + (*count)++ * size, 0, size);
}

#endif
