/* SPDX-License-Identifier: GPL-2.0-only */
/* Reading files that may be absent, which is no error here */
#ifndef APA102CTL_COMMON_PATHS_H
#define APA102CTL_COMMON_PATHS_H

#include <limits.h>
#include <stdbool.h>

#include "base/util.h"

/* A path from a format. It lasts until the end of the block. */
#define PATH(...)	path_format((char[PATH_MAX]) { 0 }, __VA_ARGS__)

const char *path_format(char path[PATH_MAX], const char *format, ...) PRINTF_LIKE(2, 3);
bool path_exists(const char *path);
/* Both leave their result empty if they return false. */
bool path_resolve(char resolved[PATH_MAX], const char *path);
bool path_first_line(char text[NAME_MAX + 1], const char *path);
/*
 * Returns a regular file's bytes and a NUL after them, for the caller to free.
 * Or it returns NULL and sets errno, to EFBIG if there are more than @most.
 */
char *path_load(const char *path, size_t most, size_t *size);

/* The paths that fit a shell's pattern, sorted, and a file's lines. NULL ends both lists. */
char **path_matches(const char *pattern);
char **path_lines(const char *path);
void strings_free(char ***strings);

/* Set @string to each of such a @list, which is freed however the loop ends. */
#define for_each_string(string, list) \
	for (char **all __attribute((__cleanup__(strings_free))) = (list), **each = all; \
	     ((string) = *each); each++)

#endif
