/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * Reading a show in the .fseq format of xLights and FPP, versions 1 and 2
 *
 * A frame has one byte for each channel. Channels count from 0 here, and from 1
 * in xLights. Failures are reported as in the library, and a message is written
 * to follow the file's name and a colon.
 */
#ifndef APA102CTL_MEDIA_FSEQ_H
#define APA102CTL_MEDIA_FSEQ_H

#include "media/unpack.h"

#define FSEQ_MOST_RANGES	255

struct fseq_range {
	uint32_t first;
	uint32_t count;
};

struct fseq {
	/* Neither is 0. */
	uint32_t frames;
	unsigned int step_ms;

	/* A stored frame is these ranges, one after another. There is at least one. */
	struct fseq_range ranges[FSEQ_MOST_RANGES];
	unsigned int range_count;
	uint32_t frame_size;
	/* The frame that fseq_read() gives next. The show is over when it equals @frames. */
	uint32_t next;

	/* Only fseq.c uses the rest. @block is that of the next frame. */
	enum packing packing;
	struct unpacker *unpacker;
	struct block *blocks;
	unsigned int block_count;
	unsigned int block;
};

/* @fd must be a regular file, and stays the caller's. Returns NULL after a failure. */
struct fseq *fseq_open(int fd, struct error *error);
void fseq_close(struct fseq *show);

/* Returns how many of the @count channels from @first on the file holds. */
uint32_t fseq_held(const struct fseq *show, uint32_t first, uint32_t count);

/*
 * Put @count channels of the next frame, from @first on, into @channels. Those
 * that the file does not hold are 0. After a failure, rewind or close the show.
 */
bool fseq_read(struct fseq *show, uint32_t first, uint32_t count, uint8_t *channels,
	       struct error *error);
void fseq_rewind(struct fseq *show);

#endif
