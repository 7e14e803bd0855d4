/* SPDX-License-Identifier: GPL-2.0-only */
/* The pictures that a strip's states have named, so that a command can ask for one again */
#ifndef LIB_LIGHT_ALBUM_H
#define LIB_LIGHT_ALBUM_H

#include <stddef.h>

#include "light/intent.h"

#define ALBUM_MOST_PICTURES	64
#define ALBUM_MOST_BYTES	(2 << 20)

/* Zeroed, it is empty. */
struct album {
	/* The picture that was named last comes first. */
	struct album_page *pages[ALBUM_MOST_PICTURES];
	size_t count;
};

/* Note that a light has this picture at the time @now. Without memory, it is not kept. */
void album_keep(struct album *album, uint64_t id, const struct intent *picture, size_t length,
		double now);
/* Returns NULL if it has no such picture. */
const struct intent *album_find(const struct album *album, uint64_t id, size_t length);
void album_free(struct album *album);

#endif
