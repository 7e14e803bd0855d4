/* SPDX-License-Identifier: GPL-2.0-only */
/* What the kernel's triggers do, and the files that they add to an LED */
#ifndef APA102CTL_TRIGGERS_KINDS_H
#define APA102CTL_TRIGGERS_KINDS_H

#include <stdbool.h>

#define MOST_TRIGGER_FILES	20
/* Each half of a timer's blink */
#define USUAL_DELAY		"500"
/* Sysfs takes and gives at most a page. */
#define VALUE_SIZE		4096

enum file_type {
	FILE_SWITCH,
	/* A switch that starts something. It is never read back. */
	FILE_ACTION,
	FILE_TIME,
	FILE_NUMBER,
	FILE_REPEAT,
	FILE_PATTERN,
	/* The name of a device, which is needed */
	FILE_DEVICE,
};

struct trigger_file {
	const char *name;
	enum file_type type;
	/* The range of a time or a number */
	unsigned int least;
	unsigned int most;
	/* The value if the user gives none, or NULL to leave that to the kernel */
	const char *usual;
	/* For a device: the folder that lists the possible ones */
	const char *folder;
	/* It appears only after device_name is written, and so udev does not open it. */
	bool is_late;
	/* Where the kernel has this file, the LED stays dark until it has a value. */
	bool is_needed;
	/* It lights the LED as brightly as its last blink, and so not at all before the first. */
	bool needs_blink;
};

struct trigger_kind {
	const char *name;
	const char *summary;
	/* In the order in which they must be written. One without a name ends the list. */
	const struct trigger_file *files;
	/* It keeps the brightness that the LED has just before it starts, or gets just after. */
	bool full_before;
	bool full_after;
	/* If no path fits the pattern @hardware, the user is warned of that @lack. */
	const char *hardware;
	const char *lack;
	/* Advice for when the kernel does not start it */
	const char *refusal;
};

/* A trigger that is not in the table has an empty summary and no files. */
const struct trigger_kind *kind_find(const char *name);
/* Returns the index in @kind->files, or -1. */
int kind_find_file(const struct trigger_kind *kind, const char *name);

/* Turn what a user typed into what the kernel takes. Returns false if it does not suit @file. */
bool value_parse(const struct trigger_file *file, const char *text, char value[VALUE_SIZE]);
/* Add to the message in @failure what @file takes. */
void value_append_rule(const struct trigger_file *file);
/* Warn if @file names a device that does not exist. */
void value_warn_if_absent(const struct trigger_file *file, const char *value);

#endif

