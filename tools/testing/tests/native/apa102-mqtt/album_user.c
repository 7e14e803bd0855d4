// SPDX-License-Identifier: GPL-2.0-only
/* Reads lines "ID PIXELS SECONDS" into an album, and prints the ids that it has kept. */

#include <stdio.h>
#include <stdlib.h>

#include "light/album.h"

#define MOST_IDS	2000

int main(void)
{
	static size_t lengths[MOST_IDS];
	struct album album = { };
	unsigned int id;
	size_t length;
	double now;

	while (scanf("%u %zu %lf", &id, &length, &now) == 3 && id < MOST_IDS) {
		struct intent *picture = calloc(length, sizeof(*picture));

		lengths[id] = length;
		album_keep(&album, id, picture, length, now);
		free(picture);
	}
	for (id = 0; id < MOST_IDS; id++)
		if (album_find(&album, id, lengths[id]))
			printf("%u\n", id);
	album_free(&album);
	return 0;
}
