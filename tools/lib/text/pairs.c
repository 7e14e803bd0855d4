// SPDX-License-Identifier: GPL-2.0-only
/* The shell cuts "gamma = 2.2" and "white_balance=255 200 100" into several words. */

#include <stdbool.h>
#include <string.h>

#include "text/pairs.h"

static bool begins_pair(char *const *words, size_t count)
{
	return (words[0][0] != '=' && strchr(words[0], '=')) || (count > 1 && words[1][0] == '=');
}

size_t pairs_count_words(char *const *words, size_t count)
{
	size_t used = 1;

	while (used < count && !begins_pair(words + used, count - used))
		used++;
	return used;
}
