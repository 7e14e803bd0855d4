/* SPDX-License-Identifier: GPL-2.0-only */
/* What the kernel's triggers do, and the files that they add to an LED */
#ifndef APA102CTL_TRIGGERS_KINDS_H
#define APA102CTL_TRIGGERS_KINDS_H

#include <stdbool.h>

#define MOST_TRIGGER_FILES	20
/* Each half of a timer's blink */
#define USUAL_DELAY		"500"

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
};

struct trigger_kind {
	const char *name;
	const char *summary;
	/* In the order in which they must be written. One without a name ends the list. */
	const struct trigger_file *files;
};

/* A trigger that is not in the table has an empty summary and no files. */
const struct trigger_kind *kind_find(const char *name);
/* Returns the index in @kind->files, or -1. */
int kind_find_file(const struct trigger_kind *kind, const char *name);

#endif
