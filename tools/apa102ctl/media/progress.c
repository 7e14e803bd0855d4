// SPDX-License-Identifier: GPL-2.0-only
/*
 * A line on the terminal that tells how far a long file has played
 *
 * It goes to the descriptor, since the stream stderr spells out escape sequences.
 */

#include <math.h>
#include <stdio.h>
#include <unistd.h>

#include "base/util.h"
#include "media/progress.h"

#define LONG_SECONDS	5
#define ERASE_LINE	"\033[K"

/* What the terminal shows now */
static char shown[64];

bool progress_possible(void)
{
	const char *term = getenv("TERM");

	return isatty(STDERR_FILENO) && !(term && !strcmp(term, "dumb"));
}

/* A job in the background must not write over the shell's prompt. */
static bool in_background(void)
{
	pid_t foreground = tcgetpgrp(STDERR_FILENO);

	return foreground > 0 && foreground != getpgrp();
}

static void format_time(char *text, size_t size, double time)
{
	unsigned int seconds = fmin(time, UINT32_MAX);

	if (seconds < 3600)
		snprintf(text, size, "%u:%02u", seconds / 60, seconds % 60);
	else
		snprintf(text, size, "%u:%02u:%02u", seconds / 3600, seconds / 60 % 60,
			 seconds % 60);
}

void progress_show(double position, double length)
{
	char line[sizeof(shown)], now[16], end[16];

	if ((length ?: position) < LONG_SECONDS)
		return;

	/* A hundred steps of 0.01 must make a whole second. */
	format_time(now, sizeof(now), position + 0.000001);
	format_time(end, sizeof(end), round(fmax(length, position)));
	snprintf(line, sizeof(line), "%s%s%s", now, length ? " / " : "", length ? end : "");
	if (!strcmp(line, shown))
		return;

	/* The cursor goes back to the start, so that an error replaces the line. */
	if (!in_background())
		dprintf(STDERR_FILENO, "\r%s" ERASE_LINE "\r", line);
	memcpy(shown, line, sizeof(shown));
}

void progress_erase(void)
{
	if (*shown && !in_background())
		dprintf(STDERR_FILENO, "\r" ERASE_LINE);
}
