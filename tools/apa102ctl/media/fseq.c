// SPDX-License-Identifier: GPL-2.0-only
/*
 * An .fseq file, as FPP's docs/FSEQ_Sequence_File_Format.txt describes it
 *
 * The header begins with fixed fields. In version 2 a table of blocks and one of
 * ranges follow. Variable headers fill the rest, up to the first frame.
 */

#include <sys/param.h>
#include <sys/stat.h>

#include "media/fseq.h"

/* Where the fixed fields are. Numbers are little-endian. */
#define AT_DATA_OFFSET		4
#define AT_MINOR_VERSION	6
#define AT_MAJOR_VERSION	7
#define AT_FRAME_SIZE		10
#define AT_FRAMES		14
#define AT_STEP_MS		18
/* The upper four bits of this byte are bits 8 to 11 of the block count. */
#define AT_COMPRESSION		20
#define AT_BLOCK_COUNT		21
#define AT_RANGE_COUNT		22

#define V1_FIXED_SIZE		28
#define V2_FIXED_SIZE		32
#define BLOCK_ENTRY_SIZE	8
#define RANGE_ENTRY_SIZE	6
/* The variable header "ED" points to data that lies after the frames. */
#define EXTENDED_SIZE		18
#define AT_EXTENDED_OFFSET	6

/* A range cannot name a higher channel. FPP itself takes half as many. */
#define MOST_CHANNELS		0x1000000
/* Neither method packs better: 4 bytes of zstd give 128 KiB, and 2 bits of zlib 258 bytes. */
#define MOST_ZSTD_RATIO		32768
#define MOST_ZLIB_RATIO		1032
/* Opening a file unpacks no more of a block than this, so that a show starts soon. */
#define MOST_TRIED_BYTES	0x400000

#define DAMAGED			"its header is damaged: "

struct header {
	/* Its size is a number of two bytes. */
	uint8_t bytes[UINT16_MAX];
	size_t size;
	uint64_t file_size;
};

static uint64_t get_le(const uint8_t *bytes, size_t size)
{
	uint64_t value = 0;

	while (size--)
		value = value << 8 | bytes[size];
	return value;
}

static bool load(struct header *header, int fd, struct error *error)
{
	uint8_t *fixed = header->bytes;
	unsigned int version;
	struct stat status;

	if (fstat(fd, &status))
		return error_from_errno(error, "cannot read");
	if (!S_ISREG(status.st_mode))
		return error_set(error, ESPIPE, "an .fseq show must be a file, not a pipe");
	header->file_size = status.st_size;

	if (!read_exactly(fd, 0, fixed, V1_FIXED_SIZE, error))
		return false;
	/* The oldest files begin with FSEQ. */
	if (memcmp(fixed, "PSEQ", 4) && memcmp(fixed, "FSEQ", 4))
		return error_set(error, EBADMSG, "not an .fseq file");
	version = fixed[AT_MAJOR_VERSION];
	if (version != 1 && version != 2)
		return error_set(error, ENOTSUP,
				 "only versions 1 and 2 of .fseq can be played, not %u.%u",
				 version, fixed[AT_MINOR_VERSION]);

	header->size = get_le(fixed + AT_DATA_OFFSET, 2);
	if (header->size < (version == 1 ? V1_FIXED_SIZE : V2_FIXED_SIZE))
		return error_set(error, EBADMSG, DAMAGED "the frames begin inside it");
	return read_exactly(fd, 0, header->bytes, header->size, error);
}

static bool take_counts(struct fseq *show, const uint8_t *bytes, struct error *error)
{
	show->frame_size = get_le(bytes + AT_FRAME_SIZE, 4);
	show->frames = get_le(bytes + AT_FRAMES, 4);
	show->step_ms = bytes[AT_STEP_MS];

	if (!show->frames || !show->frame_size)
		return error_set(error, EBADMSG, "the show has no %s",
				 show->frames ? "channels" : "frames");
	if (show->frame_size > MOST_CHANNELS)
		return error_set(error, EBADMSG, DAMAGED "it claims %u channels, more than %u",
				 show->frame_size, MOST_CHANNELS);
	if (!show->step_ms)
		return error_set(error, EBADMSG, DAMAGED "a frame lasts 0 ms");
	return true;
}

static bool take_ranges(struct fseq *show, const uint8_t *entry, unsigned int entries,
			struct error *error)
{
	uint32_t sum = 0;

	if (!entries) {
		show->ranges[show->range_count++].count = show->frame_size;
		return true;
	}
	for (; entries--; entry += RANGE_ENTRY_SIZE) {
		struct fseq_range range = { get_le(entry, 3), get_le(entry + 3, 3) };

		if (range.count)
			show->ranges[show->range_count++] = range;
		sum += range.count;
	}
	return sum == show->frame_size ||
	       error_set(error, EBADMSG, DAMAGED "its ranges have %u channels, and a frame %u",
			 sum, show->frame_size);
}

/* Returns where the frames end at the latest. The variable headers begin at @at. */
static uint64_t find_end_of_frames(const struct header *header, size_t at)
{
	uint64_t end = header->file_size;

	while (at + EXTENDED_SIZE <= header->size) {
		const uint8_t *variable = header->bytes + at;
		uint64_t offset = get_le(variable + AT_EXTENDED_OFFSET, 8);
		size_t size = get_le(variable, 2);

		if (!memcmp(variable + 2, "ED", 2) && offset >= header->size && offset < end)
			end = offset;
		/* The size includes these first four bytes. Padding has the size 0. */
		at += MAX(size, 4);
	}
	return end;
}

static bool take_blocks(struct fseq *show, const struct header *header,
			unsigned int entries, struct error *error)
{
	const uint8_t *entry = header->bytes + V2_FIXED_SIZE;
	off_t offset = header->size;

	for (; entries--; entry += BLOCK_ENTRY_SIZE) {
		struct block *block = &show->blocks[show->block_count];
		uint32_t first = get_le(entry, 4), size = get_le(entry + 4, 4);

		/* Writers reserve more entries than they need, and leave those empty. */
		if (!size)
			continue;
		if (first >= show->frames)
			return error_set(error, EBADMSG,
					 DAMAGED "it has a block after the last of %u frames",
					 show->frames);
		if (show->block_count ? first <= block[-1].first_frame : first != 0)
			return error_set(error, EBADMSG, DAMAGED "its blocks are out of order");

		if (show->block_count++)
			block[-1].frames = first - block[-1].first_frame;
		*block = (struct block){ first, show->frames - first, offset, size };
		offset += size;
	}
	return true;
}

/* Refuse what the size of the file rules out, before any frame is read. */
static bool check_sizes(const struct fseq *show, const struct header *header,
			struct error *error)
{
	static const unsigned int most_ratio[] = {
		[PACKING_NONE] = 1,
		[PACKING_ZSTD] = MOST_ZSTD_RATIO,
		[PACKING_ZLIB] = MOST_ZLIB_RATIO,
	};
	const struct block *block, *last = &show->blocks[show->block_count - 1];
	unsigned long long needed = last->offset + last->size;

	if (needed > header->file_size)
		return error_set(error, EBADMSG,
				 CUT_SHORT ": it has %llu bytes, and its header promises %llu",
				 (unsigned long long)header->file_size, needed);

	for (block = show->blocks; block <= last; block++)
		if ((uint64_t)block->frames * show->frame_size / most_ratio[show->packing] >
		    (uint64_t)block->size)
			return error_set(error, EBADMSG,
					 DAMAGED "%lld bytes cannot hold %u frames of %u channels",
					 (long long)block->size, block->frames, show->frame_size);
	return true;
}

/*
 * A few stray bytes after plain frames do no harm. But more channels in each
 * frame, or several more frames, show that one of the counts is wrong.
 */
static bool check_surplus(const struct fseq *show, uint64_t size, struct error *error)
{
	uint64_t needed = show->blocks->size;
	unsigned long long surplus = size > needed ? size - needed : 0;

	if ((surplus && !(surplus % show->frames)) ||
	    (surplus > show->frame_size && !(surplus % show->frame_size)))
		return error_set(error, EBADMSG,
				 DAMAGED "%llu bytes are left after %u frames of %u channels",
				 surplus, show->frames, show->frame_size);
	return true;
}

static bool parse(struct fseq *show, const struct header *header, struct error *error)
{
	unsigned int packing = PACKING_NONE, blocks = 0, ranges = 0;
	size_t at_ranges = V1_FIXED_SIZE, at_variables;
	const uint8_t *bytes = header->bytes;
	uint64_t room;

	if (bytes[AT_MAJOR_VERSION] == 2) {
		packing = bytes[AT_COMPRESSION] & 0x0f;
		blocks = (bytes[AT_COMPRESSION] & 0xf0) << 4 | bytes[AT_BLOCK_COUNT];
		ranges = bytes[AT_RANGE_COUNT];
		at_ranges = V2_FIXED_SIZE + blocks * BLOCK_ENTRY_SIZE;
	}
	at_variables = at_ranges + ranges * RANGE_ENTRY_SIZE;
	if (at_variables > header->size)
		return error_set(error, EBADMSG, DAMAGED "%u blocks and %u ranges do not fit in it",
				 blocks, ranges);
	if (packing > PACKING_ZLIB)
		return error_set(error, ENOTSUP, "its compression, number %u, is not zstd or zlib",
				 packing);
	show->packing = packing;
	if (!take_counts(show, bytes, error) ||
	    !take_ranges(show, bytes + at_ranges, ranges, error))
		return false;

	show->blocks = calloc(blocks + 1, sizeof(*show->blocks));
	if (!show->blocks)
		return error_no_memory(error);
	if (packing != PACKING_NONE && !take_blocks(show, header, blocks, error))
		return false;

	room = find_end_of_frames(header, at_variables) - header->size;
	/* Some compressed files have an empty table too. FPP plays them as one block. */
	if (!show->block_count)
		show->blocks[show->block_count++] = (struct block){
			.frames = show->frames,
			.offset = header->size,
			.size = packing == PACKING_NONE ?
				(uint64_t)show->frames * show->frame_size : room,
		};
	return check_sizes(show, header, error) &&
	       (packing != PACKING_NONE || check_surplus(show, room, error));
}

static bool try_block(struct fseq *show, const struct block *block, struct error *error)
{
	uint64_t size = (uint64_t)block->frames * show->frame_size;

	unpack_begin(show->unpacker, block);
	if (size > MOST_TRIED_BYTES)
		return unpack(show->unpacker, NULL, MOST_TRIED_BYTES, error);
	return unpack(show->unpacker, NULL, size, error) &&
	       unpack_end(show->unpacker, error);
}

/*
 * Only unpacking shows whether the header's counts are true. The first block
 * tells that of the channels, and the last block that of the frames. The second
 * stands for the rest, since writers pack the first one more lightly.
 */
static bool try_blocks(struct fseq *show, struct error *error)
{
	unsigned int i, last = show->block_count - 1;

	for (i = 0; i <= last; i++)
		if ((i < 2 || i == last) && !try_block(show, &show->blocks[i], error))
			return false;
	return true;
}

struct fseq *fseq_open(int fd, struct error *error)
{
	struct fseq *show = calloc(1, sizeof(*show));
	struct header header;

	if (!show) {
		error_no_memory(error);
		return NULL;
	}
	if (load(&header, fd, error) && parse(show, &header, error))
		show->unpacker = unpack_open(fd, show->packing, show->frame_size, error);
	if (show->unpacker && try_blocks(show, error))
		return show;
	fseq_close(show);
	return NULL;
}

void fseq_close(struct fseq *show)
{
	if (show->unpacker)
		unpack_close(show->unpacker);
	free(show->blocks);
	free(show);
}

void fseq_rewind(struct fseq *show)
{
	show->next = 0;
	show->block = 0;
}

/* Returns the channels of @range that are among the @count from @first on. */
static struct fseq_range overlap(struct fseq_range range, uint32_t first, uint32_t count)
{
	uint32_t end = MIN(range.first + range.count, (uint64_t)first + count);
	uint32_t from = MAX(range.first, first);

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
	memcpy(sorted, show->ranges, sizeof(sorted));
	qsort(sorted, show->range_count, sizeof(*sorted), compare_ranges);
	for (i = 0; i < show->range_count; i++) {
		struct fseq_range part = overlap(sorted[i], first, count);

		part = overlap(part, counted_end, UINT32_MAX);
		held += part.count;
		if (part.count)
			counted_end = part.first + part.count;
	}
	return held;
}

bool fseq_read(struct fseq *show, uint32_t first, uint32_t count, uint8_t *channels,
	       struct error *error)
{
	const struct block *block = &show->blocks[show->block];
	const struct fseq_range *range;

	if (show->next == show->frames)
		return error_set(error, ENODATA, "the show has no more frames");
	if (show->next == block->first_frame)
		unpack_begin(show->unpacker, block);

	memset(channels, 0, count);
	for (range = show->ranges; range < show->ranges + show->range_count; range++) {
		struct fseq_range part = overlap(*range, first, count);
		uint32_t before = part.count ? part.first - range->first : 0;
		uint8_t *wanted = part.count ? channels + (part.first - first) : NULL;

		if (!unpack(show->unpacker, NULL, before, error) ||
		    !unpack(show->unpacker, wanted, part.count, error) ||
		    !unpack(show->unpacker, NULL, range->count - before - part.count, error))
			return false;
	}

	if (++show->next < block->first_frame + block->frames)
		return true;
	show->block++;
	return unpack_end(show->unpacker, error);
}
