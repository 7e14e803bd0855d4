/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef LIB_SETTINGS_FILE_LINES_H
#define LIB_SETTINGS_FILE_LINES_H

#include "settings/values.h"

#define SETTINGS_FILE_VERSION	1

enum line_kind {
	/* A blank line counts as a comment. */
	LINE_COMMENT,
	LINE_VERSION,
	LINE_SETTING,
	LINE_FILL,
	/* NAME = VALUE, with a name that is none of those */
	LINE_UNKNOWN,
	/* It is not of the form NAME = VALUE. */
	LINE_BROKEN,
};

struct line {
	enum line_kind kind;
	/* Counted from 1 */
	size_t number;
	/* As it stands in the file */
	const char *text;
	/* These two point into @copy. A comment or a broken line has no value. */
	const char *name;
	const char *value;
	char *copy;
	/* Only for LINE_SETTING */
	enum setting setting;
};

struct lines {
	char *text;
	struct line *first;
	size_t count;
};

/* Fails only if memory runs out. Otherwise the caller must call lines_free(). */
bool lines_parse(struct lines *lines, const char *data, size_t size, struct error *error);
/*
 * The same for a file of up to @most_kib. The code of an error is ENOENT if there
 * is no such file, and EFBIG if it is larger. @lines are empty then.
 */
bool lines_load(struct lines *lines, const char *path, size_t most_kib, struct error *error);
void lines_free(struct lines *lines);

/*
 * Returns the file's text with @values in it, for the caller to free, or NULL if
 * memory runs out. Each setting stays on its line, below its comment.
 */
char *lines_rewrite(const struct lines *lines, const struct values *values);

#endif
