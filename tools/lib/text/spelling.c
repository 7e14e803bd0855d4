// SPDX-License-Identifier: GPL-2.0-only
/* How far a misspelt word is from the right one: the Damerau-Levenshtein distance */

#include <stdbool.h>
#include <string.h>
#include <sys/param.h>

#include "text/spelling.h"

static bool same(const char *a, const char *b)
{
	return !strncasecmp(a, b, 1);
}

size_t spelling_errors(const char *a, const char *b)
{
	/* cost[i][j] is the distance between the first i letters of @a and the first j of @b. */
	unsigned char cost[SPELLING_LONGEST + 1][SPELLING_LONGEST + 1];
	size_t i, j, m = strlen(a), n = strlen(b);

	if (m > SPELLING_LONGEST || n > SPELLING_LONGEST)
		return SPELLING_LONGEST;

	for (i = 0; i <= m; i++) {
		for (j = 0; j <= n; j++) {
			int least = i + j;

			if (i && j)
				least = MIN(MIN(cost[i - 1][j], cost[i][j - 1]) + 1,
					    cost[i - 1][j - 1] + !same(a + i - 1, b + j - 1));
			if (i > 1 && j > 1 && same(a + i - 1, b + j - 2) &&
			    same(a + i - 2, b + j - 1))
				least = MIN(least, cost[i - 2][j - 2] + 1);
			cost[i][j] = least;
		}
	}
	return cost[m][n];
}
