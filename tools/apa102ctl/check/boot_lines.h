/* SPDX-License-Identifier: GPL-2.0-only */
/* The lines of a Raspberry Pi's config.txt, with those of the files that it includes */
#ifndef APA102CTL_CHECK_BOOT_LINES_H
#define APA102CTL_CHECK_BOOT_LINES_H

#include <stdbool.h>
#include <stddef.h>

/* The firmware reads no more of a line. */
#define BOOT_LINE_LENGTH	98

/* In rising order, so that the least of several verdicts holds */
enum verdict {
	SKIPPED,
	/* It depends on something that only the firmware knows, such as a GPIO at boot. */
	UNCERTAIN,
	APPLIED,
};

/* A line such as [pi4], and whether this Pi reads what follows it */
struct heading {
	enum verdict verdict;
	char text[32];
};

struct boot_line {
	/* The file and the line's number, for a finding */
	char *place;
	/* As it stands in the file, without white space or a comment at its end */
	char *text;
	struct heading heading;

	/* With no white space around an "=" */
	const char *key;
	const char *value;
	/* What is odd about its form, or NULL. It is read as it was meant all the same. */
	const char *oddity;
};

struct boot_lines {
	struct boot_line *lines;
	size_t count;
	unsigned int files;
	bool is_utf16;
};

/* Read @name in @folder, which is also where includes are. Comments and headings are left out. */
void boot_lines_read(struct boot_lines *lines, const char *folder, const char *name,
		     const char *model);
/* The last value of an option that this Pi reads */
const char *boot_lines_option(const struct boot_lines *lines, const char *key,
			      const char *otherwise);

#endif
