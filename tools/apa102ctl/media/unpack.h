/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef APA102CTL_MEDIA_UNPACK_H
#define APA102CTL_MEDIA_UNPACK_H

#include <sys/types.h>

#include "base/error.h"

#define CUT_SHORT	"the file is cut short"

/* The values are those in an .fseq file. */
enum packing { PACKING_NONE, PACKING_ZSTD, PACKING_ZLIB };

/* Frames that are compressed together. A plain file is one block. */
struct block {
	uint32_t first_frame;
	uint32_t frames;
	off_t offset;
	off_t size;
};

/* A file that ends before @size bytes is a failure. */
bool read_exactly(int fd, off_t offset, void *data, size_t size, struct error *error);

/* Returns NULL after a failure. */
struct unpacker *unpack_open(int fd, enum packing packing, uint32_t frame_size,
			     struct error *error);
void unpack_close(struct unpacker *unpacker);

void unpack_begin(struct unpacker *unpacker, const struct block *block);
/* Unpack the block's next @size bytes. If @data is NULL, they are dropped. */
bool unpack(struct unpacker *unpacker, uint8_t *data, size_t size, struct error *error);
/* After the block's last frame: check that it ends there, and its checksum if it has one. */
bool unpack_end(struct unpacker *unpacker, struct error *error);

#endif
