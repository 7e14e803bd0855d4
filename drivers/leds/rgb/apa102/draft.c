// SPDX-License-Identifier: GPL-2.0-only
/* The bytes that one open file has written, until they are passed to the strip */

#include <linux/bitmap.h>
#include <linux/errno.h>
#include <linux/math.h>
#include <linux/minmax.h>
#include <linux/slab.h>
#include <linux/string.h>

#include "draft.h"

/**
 * struct apa102_draft - a frame that is being written
 * @format: the format of the bytes
 * @length: pixels in a frame
 * @pixel_size: bytes in a pixel
 * @size: bytes in a frame
 * @cursor: how far the writes have got
 * @data: whole pixels, at their offsets in the frame
 * @incoming: the bytes of the current write. They are kept apart from @data,
 *	which a copy from user space that faults halfway would spoil.
 * @stamps: for each unsent pixel, the apa102_plane_stamp() of its write
 * @unsent: a bitmap of the pixels in @data that have not been passed on
 */
struct apa102_draft {
	enum apa102_format format;
	unsigned int length;
	unsigned int pixel_size;
	size_t size;
	struct apa102_cursor cursor;
	u8 *data;
	u8 *incoming;
	u32 *stamps;
	unsigned long unsent[];
};

/* Free it with kvfree(). */
struct apa102_draft *apa102_draft_alloc(unsigned int length, enum apa102_format format)
{
	size_t longs = BITS_TO_LONGS(length), size = length * apa102_pixel_size(format);
	struct apa102_draft *draft;

	draft = kvzalloc(struct_size(draft, unsent, longs) + length * sizeof(u32) + 2 * size,
			 GFP_KERNEL_ACCOUNT);
	if (!draft)
		return NULL;

	draft->format = format;
	draft->length = length;
	draft->pixel_size = apa102_pixel_size(format);
	draft->size = size;
	draft->stamps = (u32 *)(draft->unsent + longs);
	draft->incoming = (u8 *)(draft->stamps + length);
	draft->data = draft->incoming + size;
	return draft;
}

/* The buffer, of the size of a frame, for the bytes that are to be added */
u8 *apa102_draft_incoming(struct apa102_draft *draft)
{
	return draft->incoming;
}

struct apa102_cursor apa102_draft_cursor(const struct apa102_draft *draft)
{
	return draft->cursor;
}

void apa102_draft_rewind(struct apa102_draft *draft, const struct apa102_cursor *cursor)
{
	draft->cursor = *cursor;
}

/* Returns 0 if a write may start at @offset. */
int apa102_draft_check(const struct apa102_draft *draft, loff_t offset)
{
	if (offset >= draft->size)
		return -ENOSPC;
	if (offset != draft->cursor.end && (size_t)offset % draft->pixel_size)
		return -EINVAL;
	return 0;
}

/* Would a write at @offset continue the current series? */
bool apa102_draft_continues(const struct apa102_draft *draft, size_t offset)
{
	return offset && offset == draft->cursor.end;
}

/* Would these bytes end a series that covers the whole frame? */
bool apa102_draft_completes(const struct apa102_draft *draft, size_t offset, size_t len)
{
	return offset + len == draft->size &&
	       !(offset == draft->cursor.end ? draft->cursor.start : offset);
}

/* Is a pixel that these bytes touch unsent? @len may reach beyond the frame. */
bool apa102_draft_has_unsent(const struct apa102_draft *draft, size_t offset, size_t len)
{
	size_t end = DIV_ROUND_UP(min(offset + len, draft->size), draft->pixel_size);

	return find_next_bit(draft->unsent, end, offset / draft->pixel_size) < end;
}

bool apa102_draft_has_piece(const struct apa102_draft *draft)
{
	return draft->cursor.end % draft->pixel_size;
}

/* Was a piece of a pixel left, other than the newline that echo adds? */
bool apa102_draft_has_leftover(const struct apa102_draft *draft)
{
	size_t left = draft->cursor.end % draft->pixel_size;

	return draft->cursor.had_leftover || left > 1 || (left && draft->cursor.piece[0] != '\n');
}

static void apa102_draft_seek(struct apa102_draft *draft, size_t offset)
{
	if (offset != draft->cursor.end)
		draft->cursor = (struct apa102_cursor) {
			.start = offset,
			.end = offset,
			.had_leftover = apa102_draft_has_leftover(draft),
		};
}

/* Add @len incoming bytes that stay within the frame. */
void apa102_draft_add(struct apa102_draft *draft, size_t offset, size_t len, u32 stamp)
{
	size_t first = offset / draft->pixel_size, had = offset % draft->pixel_size;
	size_t count = (had + len) / draft->pixel_size, whole = count * draft->pixel_size;
	u8 *piece = draft->cursor.piece;

	apa102_draft_seek(draft, offset);
	draft->cursor.end += len;

	if (count) {
		memcpy(draft->data + offset - had, piece, had);
		memcpy(draft->data + offset, draft->incoming, whole - had);
		memcpy(piece, draft->incoming + whole - had, had + len - whole);
		memset32(draft->stamps + first, stamp, count);
		bitmap_set(draft->unsent, first, count);
	} else {
		memcpy(piece + had, draft->incoming, len);
	}

	if (draft->cursor.end == draft->size)
		apa102_draft_seek(draft, 0);
}

/* Add the bytes that complete the frame, and start a new one. Returns the pixels to show. */
struct apa102_run apa102_draft_finish(struct apa102_draft *draft, size_t len)
{
	struct apa102_run run = { 0, draft->length, draft->format, draft->incoming };

	/* A frame that comes in one piece need not be copied. */
	if (len < draft->size) {
		run.first = draft->cursor.final / draft->pixel_size;
		run.count -= run.first;
		run.data = draft->data + run.first * draft->pixel_size;
		apa102_draft_add(draft, draft->size - len, len, 0);
	}

	apa102_draft_seek(draft, 0);
	bitmap_zero(draft->unsent, draft->length);
	return run;
}

/* Take out the next run of unsent pixels, if any. @run is the last one, or zeroed. */
bool apa102_draft_pop_unsent(struct apa102_draft *draft, struct apa102_run *run)
{
	unsigned int first = find_next_bit(draft->unsent, draft->length, run->first + run->count);

	if (first >= draft->length)
		return false;

	*run = (struct apa102_run) {
		first, find_next_zero_bit(draft->unsent, draft->length, first) - first,
		draft->format, draft->data + first * draft->pixel_size, draft->stamps + first
	};
	bitmap_clear(draft->unsent, first, run->count);
	return true;
}

/* Drop the unsent pixels that @run overwrites, unless they are newer than it. */
void apa102_draft_discard(struct apa102_draft *draft, const struct apa102_run *run)
{
	unsigned int i = run->first;

	for_each_set_bit_from(i, draft->unsent, run->first + run->count)
		if (!run->stamps || (s32)(run->stamps[i - run->first] - draft->stamps[i]) > 0)
			__clear_bit(i, draft->unsent);
}

/* Completing the frame will not send the pixels so far again. */
void apa102_draft_finalize(struct apa102_draft *draft)
{
	draft->cursor.final = draft->cursor.end;
}

/* Lay the unsent pixels over @data, so that a file reads what it wrote. */
void apa102_draft_overlay(const struct apa102_draft *draft, size_t offset, u8 *data, size_t len)
{
	unsigned int first, end;

	for_each_set_bitrange(first, end, draft->unsent, draft->length) {
		size_t from = max_t(size_t, first * draft->pixel_size, offset);
		size_t to = min_t(size_t, end * draft->pixel_size, offset + len);

		if (from < to)
			memcpy(data + from - offset, draft->data + from, to - from);
	}
}
