// SPDX-License-Identifier: GPL-2.0-only
/* Spelling out the bytes that are not safe to print */

#include <stdbool.h>
#include <sys/param.h>

#include "base/util.h"
#include "text/printable.h"

#define LONGEST_CHARACTER	4
#define CHUNK_SIZE		512

static const struct {
	uint32_t first;
	uint32_t last;
} unprintable[] = {
	{ 0x00, 0x1f },		/* control characters */
	{ 0x7f, 0x9f },
	{ 0x2028, 0x202e },	/* these break the line, or reorder it */
	{ 0x2066, 0x2069 },
	{ 0xd800, 0xdfff },	/* these are no characters */
	{ 0x110000, UINT32_MAX },
};

/* The size of the UTF-8 character that begins with @byte */
static size_t announced_size(uint8_t byte)
{
	return 1 + (byte >= 0xc0) + (byte >= 0xe0) + (byte >= 0xf0);
}

static bool is_continuation(uint8_t byte)
{
	return (byte & 0xc0) == 0x80;
}

/* Returns the size of the character at @text, or 0 if its first byte must be spelled out. */
static size_t kept_size(const char *text, size_t left, enum printable keep)
{
	static const uint32_t least[] = { [2] = 0x80, [3] = 0x800, [4] = 0x10000 };
	uint32_t point = (uint8_t)*text;
	size_t i, size = announced_size(point);

	if (keep == PRINTABLE_LINES && (point == '\n' || point == '\t'))
		return 1;
	if (size > left || is_continuation(point) || (keep == PRINTABLE_ASCII && size > 1))
		return 0;

	if (size > 1)
		point &= 0xff >> size;
	for (i = 1; i < size; i++) {
		if (!is_continuation(text[i]))
			return 0;
		point = point << 6 | (text[i] & 0x3f);
	}

	for (i = 0; i < ARRAY_SIZE(unprintable); i++)
		if (point >= unprintable[i].first && point <= unprintable[i].last)
			return 0;
	return point < least[size] ? 0 : size;
}

static void spell(char *copy, size_t room, const char *text, size_t size, enum printable keep)
{
	size_t at, kept, used = 0;

	for (at = 0; at < size; at += kept ?: 1) {
		kept = kept_size(text + at, size - at, keep);
		if (used + (kept ?: strlen("\\xff")) >= room)
			break;
		if (kept)
			memcpy(copy + used, text + at, kept);
		used += kept ?: (size_t)sprintf(copy + used, "\\x%02x", (uint8_t)text[at]);
	}
	copy[used] = '\0';
}

char *printable_copy(char *copy, size_t room, const char *text, enum printable keep)
{
	spell(copy, room, text, strlen(text), keep);
	return copy;
}

struct guard {
	FILE *plain;
	/* Between writes, this has the start of a character whose rest is still to come. */
	char text[CHUNK_SIZE];
	size_t size;
};

/* Returns how many bytes at the end of @text are an unfinished character. */
static size_t unfinished_size(const char *text, size_t size)
{
	size_t tail;

	for (tail = 1; tail <= MIN(size, LONGEST_CHARACTER - 1); tail++)
		if (!is_continuation(text[size - tail]))
			return announced_size(text[size - tail]) > tail ? tail : 0;
	return 0;
}

static ssize_t guard_write(void *cookie, const char *data, size_t size)
{
	char copy[PRINTABLE_SIZE(CHUNK_SIZE)];
	struct guard *guard = cookie;
	size_t done, part, whole;

	for (done = 0; done < size; done += part) {
		part = MIN(size - done, CHUNK_SIZE - guard->size);
		memcpy(guard->text + guard->size, data + done, part);
		guard->size += part;

		whole = guard->size - unfinished_size(guard->text, guard->size);
		spell(copy, sizeof(copy), guard->text, whole, PRINTABLE_LINES);
		fputs(copy, guard->plain);
		guard->size -= whole;
		memmove(guard->text, guard->text + whole, guard->size);
	}
	return fflush(guard->plain) || ferror(guard->plain) ? 0 : size;
}

/* Without memory for the guard, the stream stays as it is, so that it can report that. */
void printable_guard(FILE **stream, int buffering)
{
	struct guard *guard = calloc(1, sizeof(*guard));
	FILE *guarded = NULL;

	if (guard)
		guarded = fopencookie(guard, "w", (cookie_io_functions_t){ .write = guard_write });
	if (!guarded) {
		free(guard);
		return;
	}

	guard->plain = *stream;
	setvbuf(guarded, NULL, buffering, 0);
	*stream = guarded;
}
