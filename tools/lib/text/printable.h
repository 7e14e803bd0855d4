/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * Printing text that comes from users, files or the network
 *
 * A byte that could steer a terminal, or is no part of a UTF-8 character, is
 * spelled out, as in \x1b.
 */
#ifndef LIB_TEXT_PRINTABLE_H
#define LIB_TEXT_PRINTABLE_H

#include <stdio.h>

enum printable {
	/* Spell out all but printable ASCII, to show a pasted dash or space for what it is. */
	PRINTABLE_ASCII,
	/* Keep the characters of UTF-8. */
	PRINTABLE_LINE,
	/* Keep newlines and tabs too. */
	PRINTABLE_LINES,
};

/* The room that always suffices for the copy of @length bytes */
#define PRINTABLE_SIZE(length)	(4 * (length) + 1)

/* Returns @copy. What does not fit in @room is left out. */
char *printable_copy(char *copy, size_t room, const char *text, enum printable keep);

/*
 * Replace *@stream by one that passes its text on to it as PRINTABLE_LINES, with
 * this @buffering of setvbuf().
 *
 * A program does that to stderr first of all, and so covers its every message.
 * What is meant to steer the terminal must then go to the descriptor itself.
 */
void printable_guard(FILE **stream, int buffering);

#endif
