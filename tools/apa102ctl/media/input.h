/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef APA102CTL_MEDIA_INPUT_H
#define APA102CTL_MEDIA_INPUT_H

#include <poll.h>
#include <stdbool.h>
#include <stdint.h>
#include <sys/types.h>

/* How to wait for bytes. A command has other things to answer meanwhile. */
struct waiter {
	/* Wait for @file or the deadline. Returns false if it is time to stop. */
	bool (*wait)(void *data, struct pollfd *file, double deadline);
	void *data;
};

struct input {
	const char *name;
	int fd;
	struct waiter waiter;
	/* For a regular file, the position at which reading began and the bytes after it; or -1 */
	off_t start;
	off_t size;
	/* A pipe cannot be read again, so for --loop all of it stays in @bytes. */
	bool keeps_all;

	/* What has been read. The first 64 KiB stay in place, so a header can be read again. */
	uint8_t *bytes;
	size_t room;
	/* The bytes from @at to before @end have not been taken. */
	size_t at;
	size_t end;
	bool ended;
	/* A signal or a later command has ended a wait. */
	bool cut_short;
};

void input_open(struct input *input, const char *path, bool again, struct waiter waiter);
void input_open_pipe(struct input *input, int fd, const char *name, struct waiter waiter);
void input_close(struct input *input);
void input_rewind(struct input *input);
void input_read_more(struct input *input, double deadline);
int input_peek(struct input *input, size_t ahead);
const uint8_t *input_take(struct input *input, size_t size);
bool input_take_line(struct input *input, char *line, size_t size);
bool input_make_file(struct input *input);

#endif
