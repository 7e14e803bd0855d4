/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef APA102CTL_MEDIA_CHILD_H
#define APA102CTL_MEDIA_CHILD_H

#include "base/error.h"
#include "media/input.h"

/* The descriptor of a child's second pipe, as the child sees it */
#define CHILD_EXTRA_FD	3

/* A run of ffmpeg or ffprobe */
struct child {
	const char *program;
	const struct input *file;
	/* 0 once it has ended */
	pid_t pid;
	/* Its standard output, and what it writes to CHILD_EXTRA_FD */
	struct input output;
	struct input extra;
	/* A file in memory that has its standard error */
	int log;
};

/* Its standard input is @file, whose name the messages use. */
void child_start(struct child *child, const char *const *arguments, const struct input *file);
/* Fails if it has logged an error so far. */
bool child_log_is_clean(const struct child *child, struct error *error);
/* Wait for its end, once its output has ended. Exits if it has failed. */
void child_finish(struct child *child);
/* End it if it still runs. */
void child_close(struct child *child);

#endif
