/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef APA102CTL_MEDIA_FSEQ_HEADER_H
#define APA102CTL_MEDIA_FSEQ_HEADER_H

#include <sys/types.h>

#include "base/error.h"

#define FSEQ_MOST_RANGES	255

/* The values are the format's. */
enum fseq_compression {
	FSEQ_PLAIN,
	FSEQ_ZSTD,
	FSEQ_ZLIB,
};

struct fseq_range {
	uint32_t first;
	uint32_t count;
};

/* Frames that are compressed together. A plain file is one block. */
struct fseq_block {
	uint32_t first_frame;
	uint32_t frames;
	off_t offset;
	off_t size;
};

struct fseq_header {
	/* Neither is 0. */
	uint32_t frames;
	unsigned int step_ms;

	/* A stored frame is these ranges, one after another. There is at least one. */
	struct fseq_range ranges[FSEQ_MOST_RANGES];
	unsigned int range_count;
	uint32_t frame_size;

	enum fseq_compression compression;
	struct fseq_block *blocks;
	unsigned int block_count;
};

/* After a success, the caller frees @header->blocks. */
bool fseq_header_read(struct fseq_header *header, int fd, off_t start, struct error *error);

/* Read exactly @size bytes. A file that ends before them is a failure. */
bool fseq_read_at(int fd, off_t offset, void *data, size_t size, struct error *error);

#endif
