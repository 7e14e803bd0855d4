// SPDX-License-Identifier: GPL-2.0-only
/* A show that can be read gives the same channels after a rewind, through another window. */

#include <assert.h>
#include <sys/mman.h>
#include <unistd.h>

#include "fuzz.h"
#include "media/fseq.h"

#define FRAMES		8
#define WIDE		48
#define FIRST		5
#define NARROW		9

static void read_twice(struct fseq *show)
{
	uint8_t wide[FRAMES][WIDE], narrow[NARROW];
	unsigned int frames = 0, i;
	struct error error;

	assert(fseq_held(show, 0, WIDE) ==
	       fseq_held(show, 0, FIRST) + fseq_held(show, FIRST, WIDE - FIRST));
	assert(fseq_held(show, 0, UINT32_MAX) <= show->frame_size);
	while (frames < FRAMES && fseq_read(show, 0, WIDE, wide[frames], &error))
		frames++;
	assert(frames <= show->frames);

	fseq_rewind(show);
	for (i = 0; i < frames && fseq_read(show, FIRST, NARROW, narrow, &error); i++)
		assert(!memcmp(narrow, wide[i] + FIRST, NARROW));
	/* zlib looks ahead, so the window can move the point at which damage shows. */
	assert(i == frames || frames < show->frames);
}

int fuzz_one(const uint8_t *data, size_t size)
{
	int fd = memfd_create("show", 0);
	struct error error;
	struct fseq *show;

	assert(write(fd, data, size) == (ssize_t)size);
	show = fseq_open(fd, &error);
	if (show) {
		read_twice(show);
		fseq_close(show);
	} else {
		assert(*error.message);
	}
	close(fd);
	return 0;
}
