// SPDX-License-Identifier: GPL-2.0-only
/* No frame of a GIF is too short, and what follows the end of a whole GIF changes nothing. */

#include <assert.h>
#include <sys/mman.h>
#include <unistd.h>

#include "fuzz.h"
#include "media/gif.h"

/* A frame has a mark, nine bytes of its place, the size of its codes, and an empty piece. */
#define LEAST_FRAME_SIZE	12
#define LEAST_SECONDS		0.02
#define MOST_SECONDS		655.36

int fuzz_one(const uint8_t *data, size_t size)
{
	int fd = memfd_create("gif", 0);
	double seconds, again;
	struct error error;

	assert(write(fd, data, size) == (ssize_t)size);
	if (gif_measure(fd, &seconds, &error)) {
		assert(!seconds || seconds >= LEAST_SECONDS);
		assert(seconds <= size / LEAST_FRAME_SIZE * MOST_SECONDS);
		assert(pwrite(fd, ";junk", 5, size) == 5);
		assert(gif_measure(fd, &again, &error) && again == seconds);
	} else {
		assert(*error.message);
	}
	close(fd);
	return 0;
}
