// SPDX-License-Identifier: GPL-2.0-only
/* The frames of an .fseq file, and the channels that are wanted from each. */

#include "media/fseq.h"
#include "media/fseq_unpack.h"

/* Opening a file unpacks no more of a block than this, so that a show starts soon. */
#define MOST_TRIED_BYTES	0x400000

/* Returns the channels of @range that are among the @count from @first on. */
static struct fseq_range overlap(struct fseq_range range, uint32_t first, uint32_t count)
{
	uint64_t wanted_end = (uint64_t)first + count;
	uint32_t from = range.first > first ? range.first : first;
	uint32_t end = range.first + range.count;

	if (wanted_end < end)
		end = wanted_end;
	return (struct fseq_range){ from, from < end ? end - from : 0 };
}

static int compare_ranges(const void *a, const void *b)
{
	const struct fseq_range *left = a, *right = b;

	return (left->first > right->first) - (left->first < right->first);
}

uint32_t fseq_held(const struct fseq *show, uint32_t first, uint32_t count)
{
	struct fseq_range sorted[FSEQ_MOST_RANGES];
	uint32_t held = 0, counted_end = 0;
	unsigned int i;

	/* Ranges may come in any order, and may overlap. */
	memcpy(sorted, show->header.ranges, sizeof(sorted));
	qsort(sorted, show->header.range_count, sizeof(*sorted), compare_ranges);
	for (i = 0; i < show->header.range_count; i++) {
		struct fseq_range part = overlap(sorted[i], first, count);

		part = overlap(part, counted_end, UINT32_MAX);
		held += part.count;
		if (part.count)
			counted_end = part.first + part.count;
	}
	return held;
}

static bool try_block(struct fseq *show, const struct fseq_block *block, struct error *error)
{
	uint64_t size = (uint64_t)block->frames * show->header.frame_size;

	fseq_unpack_begin(show->unpacker, block);
	if (size > MOST_TRIED_BYTES)
		return fseq_unpack(show->unpacker, NULL, MOST_TRIED_BYTES, error);
	return fseq_unpack(show->unpacker, NULL, size, error) &&
	       fseq_unpack_end(show->unpacker, error);
}

/*
 * Only unpacking shows whether the header's counts are true. The first block
 * tells that of the channels, and the last block that of the frames. The second
 * stands for the rest, since writers pack the first one more lightly.
 */
static bool try_blocks(struct fseq *show, struct error *error)
{
	unsigned int i, last = show->header.block_count - 1;

	for (i = 0; i <= last; i++)
		if ((i < 2 || i == last) && !try_block(show, &show->header.blocks[i], error))
			return false;
	return true;
}

bool fseq_open(struct fseq *show, int fd, off_t start, struct error *error)
{
	*show = (struct fseq){ .fd = fd };
	if (!fseq_header_read(&show->header, fd, start, error))
		return false;
	if (show->header.compression == FSEQ_PLAIN)
		return true;

	show->unpacker = fseq_unpack_open(&show->header, fd, error);
	if (show->unpacker && try_blocks(show, error))
		return true;
	fseq_close(show);
	return false;
}

void fseq_close(struct fseq *show)
{
	if (show->unpacker)
		fseq_unpack_close(show->unpacker);
	free(show->header.blocks);
}

void fseq_rewind(struct fseq *show)
{
	show->next = 0;
	show->block = 0;
}

/*
 * Read @size bytes from byte @at of the stored frame. An unpacker cannot seek,
 * so *@passed counts the bytes of the frame that it has given.
 */
static bool read_part(struct fseq *show, uint32_t at, uint8_t *data, uint32_t size,
		      uint32_t *passed, struct error *error)
{
	off_t frame = show->header.blocks->offset + (off_t)show->next * show->header.frame_size;
	uint32_t unwanted = at - *passed;

	if (!show->unpacker)
		return fseq_read_at(show->fd, frame + at, data, size, error);
	*passed = at + size;
	return fseq_unpack(show->unpacker, NULL, unwanted, error) &&
	       fseq_unpack(show->unpacker, data, size, error);
}

bool fseq_read(struct fseq *show, uint32_t first, uint32_t count, uint8_t *channels,
	       struct error *error)
{
	const struct fseq_header *header = &show->header;
	const struct fseq_block *block = &header->blocks[show->block];
	uint32_t at = 0, passed = 0;
	unsigned int i;

	if (show->next == header->frames)
		return error_set(error, ENODATA, "the show has no more frames");
	if (show->unpacker && show->next == block->first_frame)
		fseq_unpack_begin(show->unpacker, block);

	memset(channels, 0, count);
	for (i = 0; i < header->range_count; i++) {
		struct fseq_range range = header->ranges[i], part = overlap(range, first, count);

		if (part.count && !read_part(show, at + (part.first - range.first),
					     channels + (part.first - first), part.count, &passed,
					     error))
			return false;
		at += range.count;
	}
	show->next++;
	if (!show->unpacker)
		return true;

	if (!fseq_unpack(show->unpacker, NULL, header->frame_size - passed, error))
		return false;
	if (show->next < block->first_frame + block->frames)
		return true;
	show->block++;
	return fseq_unpack_end(show->unpacker, error);
}
