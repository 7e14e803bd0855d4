// SPDX-License-Identifier: GPL-2.0-only
/* Reading the file or pipe to play. stdio is not used: it would block, and miss claims. */

#include <errno.h>
#include <fcntl.h>
#include <stdio.h>
#include <sys/mman.h>
#include <sys/stat.h>
#include <unistd.h>

#include "base/clock.h"
#include "base/file.h"
#include "common/fail.h"
#include "media/input.h"

#define READ_SIZE	65536
#define MOST_KEPT_MIB	64

/* NULL and "-" are standard input. With @again, input_rewind() may follow. */
void input_open(struct input *input, const char *path, bool again, struct waiter waiter)
{
	bool standard = !path || !strcmp(path, "-");
	struct stat status;

	*input = (struct input){
		.name = standard ? "standard input" : path,
		/* Without O_NONBLOCK, opening a FIFO would wait for its writer. */
		.fd = standard ? STDIN_FILENO : open(path, O_RDONLY | O_NONBLOCK | O_CLOEXEC),
		.waiter = waiter,
		.start = -1,
		.size = -1,
	};
	if (input->fd < 0 && errno == ENOENT && strstr(input->name, "://"))
		errx(EXIT_FAILURE, "play takes only local files; download %s first", input->name);
	if (input->fd < 0 || fstat(input->fd, &status))
		err(EXIT_FAILURE, "cannot read %s", input->name);
	if (isatty(input->fd))
		errx(EXIT_USAGE,
		     "play needs a file, or frames through a pipe; try 'apa102ctl play --help'");

	if (S_ISREG(status.st_mode)) {
		input->start = lseek(input->fd, 0, SEEK_CUR);
		input->size = status.st_size - input->start;
	}
	input->keeps_all = again && input->start < 0;
}

/* @fd is the output of a program that this one has started. */
void input_open_pipe(struct input *input, int fd, const char *name, struct waiter waiter)
{
	*input = (struct input){
		.name = name, .fd = fd, .waiter = waiter, .start = -1, .size = -1
	};
}

void input_close(struct input *input)
{
	close(input->fd);
	free(input->bytes);
}

void input_rewind(struct input *input)
{
	input->at = 0;
	if (input->keeps_all)
		return;

	lseek(input->fd, input->start, SEEK_SET);
	input->end = 0;
	input->ended = false;
}

static void make_room(struct input *input)
{
	if (!input->keeps_all && input->at >= READ_SIZE) {
		memmove(input->bytes, input->bytes + input->at, input->end - input->at);
		input->end -= input->at;
		input->at = 0;
	}
	if (input->end > MOST_KEPT_MIB << 20)
		errx(EXIT_FAILURE, "--loop keeps at most %d MiB of a pipe; play a file instead",
		     MOST_KEPT_MIB);

	if (input->room < input->end + READ_SIZE) {
		input->room = input->end + input->end / 2 + READ_SIZE;
		input->bytes = realloc(input->bytes, input->room);
		if (!input->bytes)
			err(EXIT_FAILURE, "cannot allocate memory");
	}
}

/* Read what has come by the deadline, which may be nothing. */
void input_read_more(struct input *input, double deadline)
{
	struct pollfd file = { .fd = input->fd, .events = POLLIN };
	ssize_t got;

	input->cut_short = !input->waiter.wait(input->waiter.data, &file, deadline);
	if (input->cut_short || !file.revents)
		return;

	make_room(input);
	got = read(input->fd, input->bytes + input->end, READ_SIZE);
	if (got < 0 && errno != EAGAIN && errno != EINTR)
		err(EXIT_FAILURE, "cannot read %s", input->name);
	if (got > 0)
		input->end += got;
	input->ended = !got;
}

static bool has(struct input *input, size_t size)
{
	while (input->end - input->at < size && !input->ended && !input->cut_short)
		input_read_more(input, NEVER);
	return input->end - input->at >= size;
}

/* Returns the next byte, or one that lies @ahead of it, without taking it; or EOF. */
int input_peek(struct input *input, size_t ahead)
{
	return has(input, ahead + 1) ? input->bytes[input->at + ahead] : EOF;
}

/* The bytes are valid until the next call. If there are too few, it takes none and gives NULL. */
const uint8_t *input_take(struct input *input, size_t size)
{
	if (!has(input, size))
		return NULL;
	input->at += size;
	return input->bytes + input->at - size;
}

/* Take a line, of which @line gets as much as fits. Returns false if no whole line is left. */
bool input_take_line(struct input *input, char *line, size_t size)
{
	const uint8_t *byte;
	size_t length = 0;

	while ((byte = input_take(input, 1)) && *byte != '\n')
		if (length + 1 < size)
			line[length++] = *byte;
	line[length] = '\0';
	return byte;
}

/*
 * For readers that seek: make @input->fd a regular file that begins with the
 * input, of which nothing may have been taken. A pipe is copied to memory for
 * that. Returns false if the input was cut short.
 */
bool input_make_file(struct input *input)
{
	size_t copied = 0;
	int copy;

	if (!input->start)
		return true;

	copy = memfd_create("input", MFD_CLOEXEC);
	while (has(input, 1)) {
		copied += input->end;
		if (copied > MOST_KEPT_MIB << 20)
			errx(EXIT_FAILURE,
			     "play takes at most %d MiB of a video or a show from a pipe; play a file instead",
			     MOST_KEPT_MIB);
		if (copy < 0 || !file_write_fd(copy, input->bytes, input->end))
			err(EXIT_FAILURE, "cannot keep a copy of %s", input->name);
		input->end = 0;
	}
	close(input->fd);
	input->fd = copy;
	return !input->cut_short;
}
