/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef APA102CTL_COMMAND_H
#define APA102CTL_COMMAND_H

#include "common/request.h"

/* A row of commands/table.h */
struct command {
	const char *name;
	void (*run)(const struct request *request);
	/* What follows it, for the help and the shell's completion. With NULL, nothing may. */
	const char *operands;
	/* One of operands.h, or NULL if the command reads its words itself */
	void (*read_operands)(struct request *request);
	/* The names of the options that it takes, from options.c */
	const char *options;
	/* Its picture stays by itself, so it takes --time only with --layer. */
	bool is_still;
	/* Otherwise, if it takes --device, the request has the strips. */
	bool finds_strips;
	/* Otherwise its output is made harmless, as all messages are. */
	bool prints_escapes;

	/* For --help and the manual page, in lines of less than 80 columns */
	const char *summary;
	const char *text;
	bool lists_settings;
	const char *examples;
};

/* The list ends with an entry that has no name. */
extern const struct command commands[];

/* Exits if there is none of that @name, which may be NULL. */
const struct command *command_find(const char *name);

#endif
