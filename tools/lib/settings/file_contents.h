/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef LIB_SETTINGS_FILE_CONTENTS_H
#define LIB_SETTINGS_FILE_CONTENTS_H

#include "settings/file_lines.h"
#include "text/color.h"

#define SETTINGS_FILE_MOST_KIB	64

/* The caller sets @path, and @warn if it wants warnings, and zeroes the rest. */
struct settings_file {
	char path[PATH_MAX];
	/* Gets each warning, as a line without its newline. */
	void (*warn)(const char *message);
	/* The caller frees these with lines_free(). */
	struct lines lines;
};

/* What a file asks of one strip */
struct wishes {
	/* Resolved, for settings_apply() */
	struct values values;
	bool has_fill;
	struct color fill;
};

/* Fails with ENOENT if there is no such file. */
bool settings_file_read(struct settings_file *file, struct error *error);

/* For restoring. It fails on the first bad line, and then gives no warning. */
bool settings_file_interpret(const struct settings_file *file, const struct strip *strip,
			     struct wishes *wishes, struct error *error);

/*
 * For saving: *@text is the file with the strip's present settings. The caller frees
 * it. @lasting_ma is the limit that "default" will stand for after the next boot.
 */
bool settings_file_update(const struct settings_file *file, const struct strip *strip,
			  double lasting_ma, char **text, struct error *error);

#endif
