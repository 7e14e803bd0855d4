// SPDX-License-Identifier: GPL-2.0-only
/* The command show: the current frame in the terminal */

#include <fcntl.h>
#include <stdio.h>
#include <string.h>
#include <sys/ioctl.h>
#include <unistd.h>

#include "base/event.h"
#include "base/file.h"
#include "commands/commands.h"
#include "common/fail.h"

#define READS_PER_SECOND	25
#define OUTPUT_BUFFER_SIZE	65536

/* Columns for the index that starts a line, and for a pixel in hexadecimal */
#define INDEX_COLUMNS		6
#define HEX_COLUMNS		7

#define PLAIN			"\033[0m"
#define BACKGROUND		"\033[48;2;%u;%u;%um"
#define HOME			"\033[H"
#define CLEAR_LINE		"\033[K"
#define CLEAR_BELOW		"\033[J"

struct view {
	bool use_color;
	/* Draw over the last drawing, not below it. */
	bool in_place;
	unsigned int columns;
	unsigned int lines;
	unsigned int used_lines;
};

struct frames {
	const struct strip *strips;
	size_t count;
	/* Each strip's attribute "shown", or "frame" if the driver is from before the layers */
	int fds[MAX_STRIPS];
	/* The frames of all strips, one after the other */
	uint8_t *bytes;
	size_t size;
};

/* Anyone may read the attribute, which is always rgb24. */
static void read_frames(struct frames *frames)
{
	uint8_t *frame = frames->bytes;
	size_t i;

	for (i = 0; i < frames->count; i++) {
		const struct strip *strip = &frames->strips[i];
		ssize_t size = strip->length * CHANNELS;

		lseek(frames->fds[i], 0, SEEK_SET);
		if (file_read_fd(frames->fds[i], frame, size) != size)
			errx(EXIT_FAILURE, "cannot read the frame of %s: it is gone", strip->name);
		frame += size;
	}
}

/* Returns whether the size has changed. */
static bool measure(struct view *view)
{
	struct winsize size;
	bool changed;

	if (ioctl(STDOUT_FILENO, TIOCGWINSZ, &size) || !size.ws_col || !size.ws_row)
		size = (struct winsize){ .ws_row = 24, .ws_col = 80 };

	changed = view->columns != size.ws_col || view->lines != size.ws_row;
	view->columns = size.ws_col;
	view->lines = size.ws_row;
	return changed;
}

static void draw_pixel(const struct view *view, const uint8_t *rgb, int columns)
{
	if (!view->use_color)
		printf(" %02x%02x%02x", rgb[0], rgb[1], rgb[2]);
	else if (rgb[0] || rgb[1] || rgb[2])
		printf(BACKGROUND "%*s", rgb[0], rgb[1], rgb[2], columns, "");
	else
		/* Black would vanish on a black terminal. */
		printf(PLAIN "%-*s", columns, ".");
}

/* To be overwritten later, a drawing must neither scroll nor wrap. */
static bool has_room_for_line(struct view *view)
{
	return !view->in_place || ++view->used_lines < view->lines;
}

static void end_line(const struct view *view)
{
	puts(view->in_place ? CLEAR_LINE : "");
}

static void draw_strip(struct view *view, const struct strip *strip, const uint8_t *frame)
{
	unsigned int room = view->columns > INDEX_COLUMNS ? view->columns - INDEX_COLUMNS - 1 : 0;
	unsigned int columns = view->use_color ? 2 : HEX_COLUMNS;
	unsigned int per_line = strip->width, i = 0;

	/* Two columns make a pixel square, but a wide panel has room for only one. */
	if (view->use_color && strip->height > 1 && per_line * columns > room)
		columns = 1;

	/* A strip wraps at a round number. A panel's rows stay whole. */
	if (strip->height == 1 && per_line * columns > room) {
		per_line = room < columns ? 1 : room / columns;
		if (per_line > 10)
			per_line -= per_line % 10;
	}

	while (i < strip->length && has_room_for_line(view)) {
		printf(view->use_color ? "%5u " : "%5u:", i);
		do {
			if (!view->in_place || i % per_line < room / columns)
				draw_pixel(view, frame + i * CHANNELS, columns);
		} while (++i % per_line && i < strip->length);
		fputs(view->use_color ? PLAIN : "", stdout);
		end_line(view);
	}
}

static void draw(struct view *view, const struct frames *frames)
{
	const uint8_t *frame = frames->bytes;
	size_t i;

	view->used_lines = 0;
	if (view->in_place)
		fputs(HOME, stdout);

	for (i = 0; i < frames->count; i++) {
		const struct strip *strip = &frames->strips[i];

		if (i && has_room_for_line(view))
			end_line(view);
		if (frames->count > 1 && has_room_for_line(view)) {
			printf("%.*s", view->in_place ? (int)view->columns - 1 : NAME_MAX,
			       strip->name);
			end_line(view);
		}
		draw_strip(view, strip, frame);
		frame += strip->length * CHANNELS;
	}

	if (view->in_place)
		fputs(CLEAR_BELOW, stdout);
}

static void watch(struct view *view, struct frames *frames)
{
	uint8_t *drawn = xcalloc(1, frames->size);

	event_catch_stop();
	do {
		read_frames(frames);
		/* The first measurement counts as a change, so the first frame is drawn. */
		if (!measure(view) && !memcmp(frames->bytes, drawn, frames->size))
			continue;

		draw(view, frames);
		if (!view->in_place)
			putchar('\n');
		memcpy(drawn, frames->bytes, frames->size);
	} while (!fflush(stdout) && event_wait(NULL, 0, clock_now() + 1.0 / READS_PER_SECOND));

	/* A signal may have cut a write short, which is no fault. */
	if (event_stopped())
		clearerr(stdout);
	free(drawn);
}

void command_show(const struct request *request)
{
	struct frames frames = { .strips = request->strips, .count = request->strip_count };
	struct view view = {
		.use_color = request->use_color,
		.in_place = request->watch && request->terminal,
	};
	static char buffer[OUTPUT_BUFFER_SIZE];
	size_t i;

	for (i = 0; i < frames.count; i++) {
		const char *attribute = strip_has(&frames.strips[i], "shown") ? "shown" : "frame";

		frames.fds[i] = strip_open_attribute(&frames.strips[i], attribute, O_RDONLY);
		if (frames.fds[i] < 0)
			err(EXIT_FAILURE, "cannot read the frame of %s", frames.strips[i].name);
		frames.size += frames.strips[i].length * CHANNELS;
	}
	frames.bytes = xcalloc(1, frames.size);

	/* If it were printed line by line, the drawing would flicker. */
	setvbuf(stdout, buffer, _IOFBF, sizeof(buffer));
	if (request->watch) {
		watch(&view, &frames);
	} else {
		read_frames(&frames);
		measure(&view);
		draw(&view, &frames);
	}

	for (i = 0; i < frames.count; i++)
		close(frames.fds[i]);
	free(frames.bytes);
}
