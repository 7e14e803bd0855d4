// SPDX-License-Identifier: GPL-2.0-only
/*
 * Any bytes, cut and flushed anywhere, must give the pixels that a reader of
 * whole words finds in them. The input is the number of pixels, a byte that
 * decides the cuts, and the stream.
 */

#include <assert.h>
#include <stdlib.h>
#include <string.h>
#include <sys/param.h>

#include "fuzz.h"
#include "stream.h"

#define ROOM	65536

/* Each update as its count and its words */
struct record {
	uint8_t bytes[ROOM];
	size_t size;
};

static void note(void *context, const uint8_t *words, unsigned int count)
{
	struct record *record = context;
	unsigned int i;

	assert(count);
	for (i = 0; i < count; i++)
		assert(words[4 * i] >> 5 == 7);

	record->bytes[record->size++] = count;
	memcpy(record->bytes + record->size, words, 4 * count);
	record->size += 4 * count;
}

static size_t count_nonzero(const uint8_t *data, size_t size)
{
	size_t count = 0;

	while (size--)
		count += !!*data++;
	return count;
}

/* Words in a row, of which the last may be cut off */
struct run {
	size_t words;
	/* How many of them, from the first, are to be shown */
	size_t good;
};

/* @dimmed is the first byte of the update's dimmed words, or 0 before the first. */
static struct run measure(const uint8_t *data, size_t size, uint8_t *dimmed)
{
	const uint8_t *word, *lone = NULL;
	struct run run;

	for (word = data; word < data + size && *word; word += 4) {
		if (*word < 0x80 && *dimmed && *word != *dimmed)
			break;
		if (*word >= 0x80 || word + 4 > data + size)
			continue;
		lone = !*dimmed && count_nonzero(word + 1, 3) ? word : NULL;
		*dimmed = *word;
	}

	run.words = (word - data) / 4;
	run.good = lone ? (lone - data) / 4 : MIN(run.words, size / 4);
	return run;
}

static void copy_word(uint8_t *to, const uint8_t *from)
{
	memcpy(to, from, 4);
	to[0] = 0xe0 | (from[0] >= 0x80 ? from[0] : (int)(from[0] / 255.0 * 31 + 0.5));
}

/* This looks ahead and back in the whole input, which the parser cannot. */
static uint64_t reference(struct record *record, unsigned int pixels, const uint8_t *data,
			  size_t size)
{
	uint8_t words[4 * 256], dimmed = 0;
	unsigned int count = 0;
	bool started = false;
	uint64_t junk = 0;
	size_t at = 0, i;

	while (at < size) {
		struct run run = started ? measure(data + at, size - at, &dimmed) : (struct run){ };

		for (i = 0; i < run.good && count < pixels; i++)
			copy_word(words + 4 * count++, data + at + 4 * i);
		if (i)
			note(record, words, count);
		if (at + 4 * run.words >= size)
			break;

		junk += count_nonzero(data + at + 4 * run.good, 4 * (run.words - run.good) + 1);
		at += 4 * run.words + 1;
		if (at >= 4 && !count_nonzero(data + at - 4, 4)) {
			started = true;
			count = 0;
			dimmed = 0;
		} else if (data[at - 1] || run.good < run.words) {
			started = false;
		}
	}
	return junk;
}

/* With @silences, any cut may flush: that may add updates, but moves no word. */
static uint64_t parse(struct record *record, unsigned int pixels, unsigned int cuts,
		      bool silences, const uint8_t *data, size_t size)
{
	/* Of the exact size, so that ASan sees a word too many */
	struct stream stream = {
		.words = malloc(4 * pixels), .pixels = pixels, .show = note, .context = record,
	};

	while (size) {
		size_t piece = cuts % 11 < size ? cuts % 11 : size;

		stream_feed(&stream, data, piece);
		if (silences && cuts & 16)
			stream_flush(&stream);
		data += piece;
		size -= piece;
		cuts = cuts * 5 + 3;
	}
	stream_flush(&stream);
	free(stream.words);
	return stream.junk;
}

static bool includes(const struct record *all, const struct record *some)
{
	size_t at, found = 0;

	for (at = 0; at < all->size && found < some->size; at += 1 + 4 * all->bytes[at])
		if (!memcmp(all->bytes + at, some->bytes + found, 1 + 4 * all->bytes[at]))
			found += 1 + 4 * all->bytes[at];
	return found == some->size;
}

int fuzz_one(const uint8_t *data, size_t size)
{
	static struct record wanted, cut, flushed;
	uint64_t junk;

	if (size < 2 || size > 256 || !data[0])
		return 0;

	wanted.size = 0;
	cut.size = 0;
	flushed.size = 0;
	junk = reference(&wanted, data[0], data + 2, size - 2);

	assert(parse(&cut, data[0], data[1], false, data + 2, size - 2) == junk);
	assert(cut.size == wanted.size && !memcmp(cut.bytes, wanted.bytes, cut.size));

	assert(parse(&flushed, data[0], data[1], true, data + 2, size - 2) == junk);
	assert(includes(&flushed, &wanted));
	return 0;
}
