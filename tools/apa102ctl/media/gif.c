// SPDX-License-Identifier: GPL-2.0-only
/*
 * A walk along the blocks of a GIF
 *
 * ffmpeg decodes the images. But if a download has broken off inside one, it
 * may show the part that is there and say nothing.
 */

#include <stdio.h>
#include <unistd.h>

#include "media/gif.h"

#define HEADER_SIZE		13
#define HEADER_FLAGS		10
#define IMAGE_SIZE		9
#define IMAGE_FLAGS		8
#define HAS_PALETTE		0x80
#define PALETTE_BITS		0x07

#define IMAGE			','
#define EXTENSION		'!'
#define TRAILER			';'
#define CONTROL_EXTENSION	0xf9

/* In hundredths of a second. Browsers replace a shorter delay by the usual one. */
#define LEAST_DELAY		2
#define USUAL_DELAY		10

double gif_seconds(unsigned int delay)
{
	return (delay < LEAST_DELAY ? USUAL_DELAY : delay) / 100.0;
}

static bool take(FILE *gif, uint8_t *bytes, size_t size)
{
	return fread(bytes, 1, size, gif) == size;
}

static bool skip_palette(FILE *gif, uint8_t flags)
{
	uint8_t palette[3 * 256];

	return !(flags & HAS_PALETTE) || take(gif, palette, 3 * (2 << (flags & PALETTE_BITS)));
}

/* Data comes in pieces that begin with their size, up to one of size 0. @last gets the last. */
static bool take_pieces(FILE *gif, uint8_t *last)
{
	int size;

	while ((size = getc(gif)) > 0)
		if (!take(gif, last, size))
			return false;
	return !size;
}

static bool walk(FILE *gif, double *seconds)
{
	uint8_t bytes[UINT8_MAX];
	unsigned int delay = 0;
	int block, label;

	if (!take(gif, bytes, HEADER_SIZE) || !skip_palette(gif, bytes[HEADER_FLAGS]))
		return false;

	while ((block = getc(gif)) == EXTENSION || block == IMAGE) {
		if (block == IMAGE &&
		    !(take(gif, bytes, IMAGE_SIZE) && skip_palette(gif, bytes[IMAGE_FLAGS])))
			return false;
		/* An image has the size of its codes in this place. */
		label = getc(gif);
		if (!take_pieces(gif, bytes))
			return false;

		if (block == IMAGE)
			*seconds += gif_seconds(delay);
		else if (label == CONTROL_EXTENSION)
			delay = bytes[1] | bytes[2] << 8;
	}
	/* Many GIFs lack the trailer, and some have zeros in its place. */
	return block == TRAILER || block == EOF || !block;
}

bool gif_measure(int fd, double *seconds, struct error *error)
{
	FILE *gif = fdopen(dup(fd), "r");
	bool is_whole;

	if (!gif)
		return error_from_errno(error, "cannot be read");
	rewind(gif);
	*seconds = 0;
	is_whole = walk(gif, seconds);
	fclose(gif);
	return is_whole ||
	       error_set(error, EBADMSG, "is damaged: it is cut off, or has a broken block");
}
