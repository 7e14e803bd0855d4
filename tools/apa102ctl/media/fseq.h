/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * Reading a show in the .fseq format of xLights and FPP, versions 1 and 2
 *
 * A frame has one byte for each channel. Channels count from 0 here, and from 1
 * in xLights. Failures are reported as in the library, and a message is written
 * to follow the file's name and a colon.
 *
 *   fseq.c             frames, and the channels wanted from each
 *   fseq_header.c      what the header says, checked against the file's size
 *   fseq_unpack.c      zstd and zlib
 */
#ifndef APA102CTL_MEDIA_FSEQ_H
#define APA102CTL_MEDIA_FSEQ_H

#include "media/fseq_header.h"

struct fseq {
	/* Has the number of frames, the step, and the ranges of channels that the file holds. */
	struct fseq_header header;
	/* The frame that fseq_read() gives next. The show is over when it equals header.frames. */
	uint32_t next;

	/* Only fseq.c uses the rest. */
	int fd;
	unsigned int block;
	/* NULL unless the file is compressed */
	struct fseq_unpacker *unpacker;
};

/*
 * The show begins at byte @start of @fd, which must be a regular file. The
 * descriptor stays the caller's, and its position is not used.
 */
bool fseq_open(struct fseq *show, int fd, off_t start, struct error *error);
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
