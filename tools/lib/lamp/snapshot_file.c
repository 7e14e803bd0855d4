// SPDX-License-Identifier: GPL-2.0-only
/*
 * Writing and reading the text of a picture file
 *
 * Root reads what any user of the group may have written, so each number is
 * checked, and the lines must be in order, which bounds the work.
 */

#include <fcntl.h>
#include <stdio.h>
#include <sys/stat.h>
#include <unistd.h>

#include "attach/parameters.h"
#include "base/file.h"
#include "lamp/snapshot_file.h"
#include "text/unicode.h"
#include "text/words.h"

static const char *const state_names[SNAPSHOT_STATES] = {
	[SNAPSHOT_ON] = "on",
	[SNAPSHOT_OFF] = "off",
	[SNAPSHOT_INTERRUPTED] = "interrupted",
	[SNAPSHOT_PARTLY_OFF] = "partly-off",
};

static const char *const source_names[SOURCES] = {
	[SOURCE_TREE] = "tree",
	[SOURCE_ATTACH] = "attach",
	[SOURCE_SETTINGS] = "settings",
};

static bool has_checksum(enum snapshot_state state)
{
	return state == SNAPSHOT_INTERRUPTED || state == SNAPSHOT_PARTLY_OFF;
}

static void put_terms(FILE *file, const struct picture_terms *terms)
{
	const struct feed *feed;

	if (terms->limit_ma)
		fprintf(file, "limit %u\n", terms->limit_ma);
	if (terms->led_ua)
		fprintf(file, "led_ua %u\n", terms->led_ua);
	if (terms->source)
		fprintf(file, "source %s\n", source_names[terms->source]);
	for (feed = terms->feeds.of; feed < terms->feeds.of + terms->feeds.count; feed++)
		fprintf(file, "feed %u %u %u\n", feed->first, feed->last, feed->limit_ma);
	if (terms->load)
		fprintf(file, "load %u\n", terms->load);
}

static void put_runs(FILE *file, const struct snapshot *snapshot)
{
	const struct snapshot_pixel *pixels = snapshot->pixels;
	unsigned int first, end;

	for (first = 0; first < snapshot->length; first = end) {
		struct color color = pixels[first].color;
		uint8_t level = pixels[first].level;

		for (end = first + 1; end < snapshot->length; end++)
			if (pixels[end].level != level || !color_equal(pixels[end].color, color))
				break;
		if (level != MAX_LEVEL || !color_equal(color, BLACK))
			fprintf(file, "pixels %u %u %u %u %u %u\n", first, end - 1,
				color.channel[0], color.channel[1], color.channel[2], level);
	}
}

static void put_led(FILE *file, const char *kind, unsigned int index, const struct dimmed_led *led)
{
	if (led->brightness)
		fprintf(file, "%s %u %u %u %u %u\n", kind, index, led->intensity[0],
			led->intensity[1], led->intensity[2], led->brightness);
}

bool snapshot_to_text(const struct snapshot *snapshot, char **text, struct error *error)
{
	size_t size;
	FILE *file = open_memstream(text, &size);
	unsigned int i;
	bool complete;

	if (!file)
		return error_no_memory(error);

	fprintf(file, "apa102-picture %d\nsize %u %u\nstate %s", SNAPSHOT_FILE_VERSION,
		snapshot->length, snapshot->width, state_names[snapshot->state]);
	if (has_checksum(snapshot->state))
		fprintf(file, " %u", snapshot->left);
	fputc('\n', file);
	put_terms(file, &snapshot->terms);
	put_runs(file, snapshot);
	for (i = 0; i < snapshot->length; i++) {
		put_led(file, "zone", i, &snapshot->pixels[i].zone);
		put_led(file, "led", i, &snapshot->pixels[i].led);
	}
	fputs("end\n", file);

	complete = !ferror(file);
	if (!fclose(file) && complete && *text)
		return true;
	free(*text);
	*text = NULL;
	return error_no_memory(error);
}

struct reader {
	/* What is left of the present line, and the lines after it */
	const char *at;
	char *rest;
	size_t number;
	/* The first pixel that the next run may have */
	unsigned int next;
};

/* Skips blank lines and comments. Returns false at the end of the text. */
static bool next_line(struct reader *r)
{
	while (*r->rest) {
		char *line = r->rest, *end = line + strcspn(line, "\r\n");

		r->rest = end + (*end == '\r');
		r->rest += *r->rest == '\n';
		*end = '\0';
		r->at = text_skip_space(line);
		r->number++;
		if (*r->at && *r->at != '#')
			return true;
	}
	return false;
}

static bool take_number(struct reader *r, unsigned int least, unsigned int most,
			unsigned int *number)
{
	return text_take_uint(&r->at, number) && *number >= least && *number <= most;
}

static bool take_run(struct reader *r, struct snapshot *snapshot)
{
	unsigned int first, last, number, c;
	struct color color;

	if (!take_number(r, r->next, snapshot->length - 1, &first) ||
	    !take_number(r, first, snapshot->length - 1, &last))
		return false;
	for (c = 0; c < CHANNELS; c++) {
		if (!take_number(r, 0, COLOR_MAX, &number))
			return false;
		color.channel[c] = number;
	}
	if (!take_number(r, 0, MAX_LEVEL, &number))
		return false;

	for (r->next = first; r->next <= last; r->next++) {
		snapshot->pixels[r->next].color = color;
		snapshot->pixels[r->next].level = number;
	}
	return true;
}

static bool take_led(struct reader *r, struct snapshot *snapshot, bool is_zone)
{
	unsigned int index, number, c;
	struct dimmed_led *led;

	if (!take_number(r, 0, snapshot->length - 1, &index))
		return false;

	led = is_zone ? &snapshot->pixels[index].zone : &snapshot->pixels[index].led;
	for (c = 0; c < CHANNELS; c++) {
		if (!take_number(r, 0, UINT8_MAX, &number))
			return false;
		led->intensity[c] = number;
	}
	if (!take_number(r, 1, UINT8_MAX, &number))
		return false;
	led->brightness = number;
	return true;
}

static bool take_state(struct reader *r, struct snapshot *snapshot)
{
	enum snapshot_state state;

	if (!next_line(r) || !text_take(&r->at, "state"))
		return false;

	for (state = 0; state < SNAPSHOT_STATES; state++) {
		if (text_take(&r->at, state_names[state])) {
			snapshot->state = state;
			return !has_checksum(state) ||
			       take_number(r, 0, INT32_MAX, &snapshot->left);
		}
	}
	return false;
}

static bool take_source(struct reader *r, struct picture_terms *terms)
{
	for (terms->source = SOURCE_TREE; terms->source < SOURCES; terms->source++)
		if (text_take(&r->at, source_names[terms->source]))
			return true;
	return false;
}

static bool take_feed(struct reader *r, struct picture_terms *terms)
{
	struct feed feed;

	return take_number(r, 0, MOST_LEDS, &feed.first) &&
	       take_number(r, feed.first, MOST_LEDS, &feed.last) &&
	       take_number(r, 1, UINT_MAX, &feed.limit_ma) && feeds_append(&terms->feeds, feed);
}

static bool take_content(struct reader *r, struct snapshot *snapshot)
{
	bool ok = take_state(r, snapshot);

	while (ok && text_is_blank(r->at) && next_line(r)) {
		if (text_is(r->at, "end"))
			return !next_line(r);
		if (text_take(&r->at, "pixels"))
			ok = take_run(r, snapshot);
		else if (text_take(&r->at, "limit"))
			ok = take_number(r, 1, INT32_MAX, &snapshot->terms.limit_ma);
		else if (text_take(&r->at, "led_ua"))
			ok = take_number(r, 1, UINT_MAX, &snapshot->terms.led_ua);
		else if (text_take(&r->at, "source"))
			ok = take_source(r, &snapshot->terms);
		else if (text_take(&r->at, "feed"))
			ok = take_feed(r, &snapshot->terms);
		else if (text_take(&r->at, "load"))
			ok = take_number(r, 1, INT32_MAX, &snapshot->terms.load);
		else if (text_take(&r->at, "zone"))
			ok = take_led(r, snapshot, true);
		else
			ok = text_take(&r->at, "led") && take_led(r, snapshot, false);
	}
	return false;
}

static bool parse(struct reader *r, struct snapshot *snapshot, const char *path,
		  struct error *error)
{
	unsigned int version, length, width;

	if (!next_line(r) || !text_take(&r->at, "apa102-picture") ||
	    !take_number(r, 1, UINT_MAX, &version))
		return error_set(error, EINVAL, "%.900s is no picture file of apa102ctl", path);
	if (version > SNAPSHOT_FILE_VERSION)
		return error_set(error, EINVAL,
				 "%.900s has version %u, which needs a newer apa102ctl", path,
				 version);

	if (text_is_blank(r->at) && next_line(r) && text_take(&r->at, "size") &&
	    take_number(r, 1, MOST_LEDS, &length) && take_number(r, 1, length, &width) &&
	    text_is_blank(r->at)) {
		if (!snapshot_init_dark(snapshot, length, width, error))
			return false;
		if (take_content(r, snapshot))
			return true;
		snapshot_free(snapshot);
	}
	return error_set(error, EINVAL, "%.900s is damaged or cut short at line %zu", path,
			 r->number);
}

bool snapshot_from_text(struct snapshot *snapshot, const char *data, size_t size, const char *path,
			struct error *error)
{
	char *text = unicode_to_utf8(data, size);
	struct reader reader = { .rest = text };
	bool ok = text ? parse(&reader, snapshot, path, error) : error_no_memory(error);

	free(text);
	return ok;
}

bool snapshot_read(struct snapshot *snapshot, int fd, const char *path, struct error *error)
{
	struct stat status;
	ssize_t size;
	char *data;
	bool ok;

	if (fstat(fd, &status))
		return error_from_errno(error, "cannot read %.900s", path);
	if (!S_ISREG(status.st_mode))
		return error_set(error, EINVAL, "%.900s is no regular file", path);
	if (status.st_size > SNAPSHOT_FILE_MOST_MIB << 20)
		return error_set(error, EINVAL,
				 "%.900s is larger than %d MiB, so it is no picture file", path,
				 SNAPSHOT_FILE_MOST_MIB);

	data = malloc(status.st_size + 1);
	if (!data)
		return error_no_memory(error);
	size = file_read_fd(fd, data, status.st_size);
	ok = size < 0 ? error_from_errno(error, "cannot read %.900s", path) :
			snapshot_from_text(snapshot, data, size, path, error);
	free(data);
	return ok;
}

bool snapshot_load(struct snapshot *snapshot, const char *path, struct error *error)
{
	int fd = open(path, O_RDONLY | O_NONBLOCK | O_CLOEXEC);
	bool ok;

	if (fd < 0)
		return error_from_errno(error, "cannot read %.900s", path);
	ok = snapshot_read(snapshot, fd, path, error);
	close(fd);
	return ok;
}
