// SPDX-License-Identifier: GPL-2.0-only
/* Keeping the latest pictures, in bounded memory */

#include "base/util.h"
#include "light/album.h"

/* A picture that was there for less is probably one frame of another program's animation. */
#define LASTING_SECONDS	2

struct album_page {
	uint64_t id;
	double first_seen;
	double last_seen;
	size_t length;
	struct intent picture[];
};

/* Returns @album->count if there is no such page. */
static size_t index_of(const struct album *album, uint64_t id, size_t length)
{
	size_t i;

	for (i = 0; i < album->count; i++)
		if (album->pages[i]->id == id && album->pages[i]->length == length)
			break;
	return i;
}

static struct album_page *take_out(struct album *album, size_t index)
{
	struct album_page *page = album->pages[index];

	for (album->count--; index < album->count; index++)
		album->pages[index] = album->pages[index + 1];
	return page;
}

static bool has_room(const struct album *album, size_t length)
{
	size_t i;

	for (i = 0; i < album->count; i++)
		length += album->pages[i]->length;
	return album->count < ALBUM_MOST_PICTURES &&
	       length * sizeof(struct intent) <= ALBUM_MOST_BYTES;
}

/* The oldest, but an animation's frames go first. The newer half may yet prove to last. */
static size_t least_needed(const struct album *album)
{
	size_t i;

	for (i = album->count - 1; i > album->count / 2; i--)
		if (album->pages[i]->last_seen < album->pages[i]->first_seen + LASTING_SECONDS)
			return i;
	return album->count - 1;
}

void album_keep(struct album *album, uint64_t id, const struct intent *picture, size_t length,
		double now)
{
	size_t i = index_of(album, id, length);
	struct album_page *page;

	if (i < album->count) {
		page = take_out(album, i);
	} else {
		while (album->count && !has_room(album, length))
			free(take_out(album, least_needed(album)));
		page = malloc(sizeof(*page) + length * sizeof(*picture));
		if (!page)
			return;
		*page = (struct album_page){ .id = id, .first_seen = now, .length = length };
		memcpy(page->picture, picture, length * sizeof(*picture));
	}

	page->last_seen = now;
	for (i = album->count++; i; i--)
		album->pages[i] = album->pages[i - 1];
	album->pages[0] = page;
}

const struct intent *album_find(const struct album *album, uint64_t id, size_t length)
{
	size_t i = index_of(album, id, length);

	return i < album->count ? album->pages[i]->picture : NULL;
}

void album_free(struct album *album)
{
	while (album->count)
		free(album->pages[--album->count]);
}
