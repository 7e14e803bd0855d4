/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * A program's options, declared once
 *
 * One table serves to read the command line, and to print --help and the part
 * of the manual page that "make reference" writes.
 */
#ifndef LIB_USAGE_USAGE_H
#define LIB_USAGE_USAGE_H

#include <stddef.h>
#include <stdio.h>

#include "base/error.h"

/* The exit status for a wrong command line */
#define EXIT_USAGE	2

/* A table of these ends with one that has no name. */
struct usage_option {
	const char *name;
	char letter;
	/* Other names, with spaces between them */
	const char *aliases;
	/* What the help calls its value, such as "FILE". NULL for a flag. */
	const char *value;
	/* Lines of up to 54 columns. An option without them is not listed, nor abbreviated. */
	const char *help;
	/* The value that holds if it is not given */
	const char *otherwise;
	/* Values for the shell to complete, with spaces between them */
	const char *choices;
	/* For a value that the shell cuts apart: how many of @words belong to it */
	size_t (*count_words)(char *const *words, size_t count);

	/* It checks the value, and stores it in the program's own struct. */
	void (*read)(void *into, const char *value);
	/* Without @read: the offset in that struct of a flag's bool, or of a value's pointer */
	size_t member;
};

/* The caller sets the first two, and zeroes the rest. */
struct usage_reader {
	const struct usage_option *options;
	/* The words that are left, up to a NULL. They are changed in place. */
	char **words;

	/* What usage_next() has found: an option and its value, or NULL and an operand */
	const struct usage_option *option;
	/* It is trimmed, and "" for a flag. If it has several words, the caller may free it. */
	char *value;

	/* The rest of a word such as -wh */
	char *letters;
	bool options_have_ended;
};

/*
 * Read one option or operand. Returns false at the end, where the code of @error
 * is 0, and for a wrong option. No message repeats a value, which might be a password.
 */
bool usage_next(struct usage_reader *reader, struct error *error);
void usage_store(const struct usage_option *option, void *into, const char *value);
/* Whether @name is one of @names, which have spaces between them. NULL has every name. */
bool usage_names_have(const char *names, const char *name);

/* For --help: list those of the @options that are among @names. */
void usage_print_options(FILE *file, const struct usage_option *options, const char *names);
/* For the manual page: the section OPTIONS, but for its heading */
void usage_roff_options(FILE *file, const struct usage_option *options);
/* Lines of help as roff. Those that begin with a space keep their layout. */
void usage_roff_text(FILE *file, const char *text);
/* Part of a line as roff, with options in bold */
void usage_roff_words(FILE *file, const char *text, size_t size);

#endif
