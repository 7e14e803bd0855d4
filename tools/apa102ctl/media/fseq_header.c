// SPDX-License-Identifier: GPL-2.0-only
/*
 * The header of an .fseq file. FPP's docs/FSEQ_Sequence_File_Format.txt describes it.
 *
 * The fixed fields come first. In version 2 a table of blocks and a table of
 * ranges follow. Variable headers fill the rest, up to the first frame.
 */

#include <sys/stat.h>
#include <unistd.h>

#include "media/fseq_header.h"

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

#define CUT_SHORT		"the file is cut short"
#define DAMAGED			"its header is damaged: "

/* The header's bytes, and the file around them */
struct source {
	uint8_t *bytes;
	size_t size;
	off_t start;
	/* From @start to the end of the file */
	uint64_t file_size;
};

static uint64_t get_le(const uint8_t *bytes, size_t size)
{
	uint64_t value = 0;

	while (size--)
		value = value << 8 | bytes[size];
	return value;
}

bool fseq_read_at(int fd, off_t offset, void *data, size_t size, struct error *error)
{
	size_t done = 0;

	while (done < size) {
		ssize_t got = pread(fd, (uint8_t *)data + done, size - done, offset + done);

		if (got > 0)
			done += got;
		else if (!got)
			return error_set(error, EBADMSG, CUT_SHORT);
		else if (errno != EINTR)
			return error_from_errno(error, "cannot read");
	}
	return true;
}

static bool load(struct source *source, int fd, struct error *error)
{
	uint8_t fixed[V1_FIXED_SIZE];
	unsigned int version;
	struct stat status;

	if (fstat(fd, &status))
		return error_from_errno(error, "cannot read");
	if (!S_ISREG(status.st_mode))
		return error_set(error, ESPIPE, "an .fseq show must be a file, not a pipe");
	source->file_size = status.st_size > source->start ? status.st_size - source->start : 0;

	if (!fseq_read_at(fd, source->start, fixed, sizeof(fixed), error))
		return false;
	/* The oldest files begin with FSEQ. */
	if (memcmp(fixed, "PSEQ", 4) && memcmp(fixed, "FSEQ", 4))
		return error_set(error, EBADMSG, "not an .fseq file");
	version = fixed[AT_MAJOR_VERSION];
	if (version != 1 && version != 2)
		return error_set(error, ENOTSUP,
				 "only versions 1 and 2 of .fseq can be played, not %u.%u",
				 version, fixed[AT_MINOR_VERSION]);

	source->size = get_le(fixed + AT_DATA_OFFSET, 2);
	if (source->size < (version == 1 ? V1_FIXED_SIZE : V2_FIXED_SIZE))
		return error_set(error, EBADMSG, DAMAGED "the frames begin inside it");
	source->bytes = malloc(source->size);
	if (!source->bytes)
		return error_no_memory(error);
	return fseq_read_at(fd, source->start, source->bytes, source->size, error);
}

static bool take_counts(struct fseq_header *header, const uint8_t *bytes, struct error *error)
{
	header->frame_size = get_le(bytes + AT_FRAME_SIZE, 4);
	header->frames = get_le(bytes + AT_FRAMES, 4);
	header->step_ms = bytes[AT_STEP_MS];

	if (!header->frames || !header->frame_size)
		return error_set(error, EBADMSG, "the show has no %s",
				 header->frames ? "channels" : "frames");
	if (header->frame_size > MOST_CHANNELS)
		return error_set(error, EBADMSG, DAMAGED "it claims %u channels, more than %u",
				 header->frame_size, MOST_CHANNELS);
	if (!header->step_ms)
		return error_set(error, EBADMSG, DAMAGED "a frame lasts 0 ms");
	return true;
}

static bool take_ranges(struct fseq_header *header, const uint8_t *entry, unsigned int entries,
			struct error *error)
{
	uint32_t sum = 0;

	if (!entries) {
		header->ranges[header->range_count++].count = header->frame_size;
		return true;
	}
	for (; entries--; entry += RANGE_ENTRY_SIZE) {
		struct fseq_range range = { get_le(entry, 3), get_le(entry + 3, 3) };

		if (range.count)
			header->ranges[header->range_count++] = range;
		sum += range.count;
	}
	return sum == header->frame_size ||
	       error_set(error, EBADMSG, DAMAGED "its ranges have %u channels, and a frame %u",
			 sum, header->frame_size);
}

/* Returns where the frames end at the latest. The variable headers begin at @at. */
static uint64_t find_end_of_frames(const struct source *source, size_t at)
{
	uint64_t end = source->file_size;

	while (at + EXTENDED_SIZE <= source->size) {
		const uint8_t *variable = source->bytes + at;
		uint64_t offset = get_le(variable + AT_EXTENDED_OFFSET, 8);
		size_t size = get_le(variable, 2);

		if (!memcmp(variable + 2, "ED", 2) && offset >= source->size && offset < end)
			end = offset;
		/* The size includes these first four bytes. Padding has the size 0. */
		at += size > 4 ? size : 4;
	}
	return end;
}

static bool take_blocks(struct fseq_header *header, const struct source *source,
			unsigned int entries, struct error *error)
{
	const uint8_t *entry = source->bytes + V2_FIXED_SIZE;
	off_t offset = source->start + source->size;

	for (; entries--; entry += BLOCK_ENTRY_SIZE) {
		struct fseq_block *block = &header->blocks[header->block_count];
		uint32_t first = get_le(entry, 4), size = get_le(entry + 4, 4);

		/* Writers reserve more entries than they need, and leave those empty. */
		if (!size)
			continue;
		if (first >= header->frames)
			return error_set(error, EBADMSG,
					 DAMAGED "it has a block after the last of %u frames",
					 header->frames);
		if (header->block_count ? first <= block[-1].first_frame : first != 0)
			return error_set(error, EBADMSG, DAMAGED "its blocks are out of order");

		if (header->block_count++)
			block[-1].frames = first - block[-1].first_frame;
		*block = (struct fseq_block){ first, header->frames - first, offset, size };
		offset += size;
	}
	return true;
}

/* Refuse what the size of the file rules out, before any frame is read. */
static bool check_sizes(const struct fseq_header *header, const struct source *source,
			struct error *error)
{
	static const unsigned int most_ratio[] = {
		[FSEQ_PLAIN] = 1, [FSEQ_ZSTD] = MOST_ZSTD_RATIO, [FSEQ_ZLIB] = MOST_ZLIB_RATIO,
	};
	const struct fseq_block *block, *last = &header->blocks[header->block_count - 1];
	unsigned long long needed = last->offset + last->size - source->start;

	if (needed > source->file_size)
		return error_set(error, EBADMSG,
				 CUT_SHORT ": it has %llu bytes, and its header promises %llu",
				 (unsigned long long)source->file_size, needed);

	for (block = header->blocks; block <= last; block++)
		if ((uint64_t)block->frames * header->frame_size / most_ratio[header->compression] >
		    (uint64_t)block->size)
			return error_set(error, EBADMSG,
					 DAMAGED "%lld bytes cannot hold %u frames of %u channels",
					 (long long)block->size, block->frames, header->frame_size);
	return true;
}

/*
 * A few stray bytes after plain frames do no harm. But more channels in each
 * frame, or several more frames, show that one of the counts is wrong.
 */
static bool check_surplus(const struct fseq_header *header, uint64_t size, struct error *error)
{
	uint64_t needed = header->blocks->size;
	unsigned long long surplus = size > needed ? size - needed : 0;

	if ((surplus && !(surplus % header->frames)) ||
	    (surplus > header->frame_size && !(surplus % header->frame_size)))
		return error_set(error, EBADMSG,
				 DAMAGED "%llu bytes are left after %u frames of %u channels",
				 surplus, header->frames, header->frame_size);
	return true;
}

static bool parse(struct fseq_header *header, const struct source *source, struct error *error)
{
	unsigned int compression = FSEQ_PLAIN, blocks = 0, ranges = 0;
	size_t at_ranges = V1_FIXED_SIZE, at_variables;
	const uint8_t *bytes = source->bytes;
	uint64_t room;

	if (bytes[AT_MAJOR_VERSION] == 2) {
		compression = bytes[AT_COMPRESSION] & 0x0f;
		blocks = (bytes[AT_COMPRESSION] & 0xf0) << 4 | bytes[AT_BLOCK_COUNT];
		ranges = bytes[AT_RANGE_COUNT];
		at_ranges = V2_FIXED_SIZE + blocks * BLOCK_ENTRY_SIZE;
	}
	at_variables = at_ranges + ranges * RANGE_ENTRY_SIZE;
	if (at_variables > source->size)
		return error_set(error, EBADMSG, DAMAGED "%u blocks and %u ranges do not fit in it",
				 blocks, ranges);
	if (compression > FSEQ_ZLIB)
		return error_set(error, ENOTSUP, "its compression, number %u, is not zstd or zlib",
				 compression);
	header->compression = compression;
	if (!take_counts(header, bytes, error) ||
	    !take_ranges(header, bytes + at_ranges, ranges, error))
		return false;

	header->blocks = calloc(blocks + 1, sizeof(*header->blocks));
	if (!header->blocks)
		return error_no_memory(error);
	if (compression != FSEQ_PLAIN && !take_blocks(header, source, blocks, error))
		return false;

	room = find_end_of_frames(source, at_variables) - source->size;
	/* Some compressed files have an empty table too. FPP plays them as one block. */
	if (!header->block_count)
		header->blocks[header->block_count++] = (struct fseq_block){
			.frames = header->frames,
			.offset = source->start + source->size,
			.size = compression == FSEQ_PLAIN ?
				(uint64_t)header->frames * header->frame_size : room,
		};
	return check_sizes(header, source, error) &&
	       (compression != FSEQ_PLAIN || check_surplus(header, room, error));
}

bool fseq_header_read(struct fseq_header *header, int fd, off_t start, struct error *error)
{
	struct source source = { .start = start };
	bool ok;

	memset(header, 0, sizeof(*header));
	ok = load(&source, fd, error) && parse(header, &source, error);
	free(source.bytes);
	if (!ok)
		free(header->blocks);
	return ok;
}
