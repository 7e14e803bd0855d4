/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef APA102CTL_MEDIA_FSEQ_UNPACK_H
#define APA102CTL_MEDIA_FSEQ_UNPACK_H

#include "media/fseq_header.h"

struct fseq_unpacker;

/* Returns NULL after a failure. @header must outlive the unpacker. */
struct fseq_unpacker *fseq_unpack_open(const struct fseq_header *header, int fd,
				       struct error *error);
void fseq_unpack_close(struct fseq_unpacker *unpacker);

void fseq_unpack_begin(struct fseq_unpacker *unpacker, const struct fseq_block *block);
/* Unpack the block's next @size bytes. If @data is NULL, they are dropped. */
bool fseq_unpack(struct fseq_unpacker *unpacker, uint8_t *data, size_t size, struct error *error);
/* After the block's last frame: check that it ends there, and its checksum if it has one. */
bool fseq_unpack_end(struct fseq_unpacker *unpacker, struct error *error);

#endif
