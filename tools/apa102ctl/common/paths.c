// SPDX-License-Identifier: GPL-2.0-only
/* Small readers for sysfs and for configuration files */

#include <fcntl.h>
#include <glob.h>
#include <stdarg.h>
#include <stdio.h>
#include <sys/stat.h>
#include <unistd.h>

#include "base/file.h"
#include "common/array.h"
#include "common/paths.h"

const char *path_format(char path[PATH_MAX], const char *format, ...)
{
	va_list arguments;

	va_start(arguments, format);
	vsnprintf(path, PATH_MAX, format, arguments);
	va_end(arguments);
	return path;
}

bool path_exists(const char *path)
{
	return !access(path, F_OK);
}

bool path_resolve(char resolved[PATH_MAX], const char *path)
{
	if (realpath(path, resolved))
		return true;
	*resolved = '\0';
	return false;
}

bool path_first_line(char text[NAME_MAX + 1], const char *path)
{
	ssize_t size = file_read(AT_FDCWD, path, text, NAME_MAX);

	text[size < 0 ? 0 : size] = '\0';
	text[strcspn(text, "\n")] = '\0';
	return size >= 0;
}

char *path_load(const char *path, size_t most, size_t *size)
{
	struct stat status;
	ssize_t got;
	char *data;

	if (stat(path, &status))
		return NULL;
	/* Opening a pipe or a device could block, or change something. */
	if (!S_ISREG(status.st_mode) || status.st_size > (off_t)most) {
		errno = S_ISREG(status.st_mode) ? EFBIG : S_ISDIR(status.st_mode) ? EISDIR : EINVAL;
		return NULL;
	}

	data = xcalloc(status.st_size + 1, 1);
	got = file_read(AT_FDCWD, path, data, status.st_size);
	if (got < 0) {
		free(data);
		return NULL;
	}
	*size = got;
	return data;
}

static void add_string(char ***strings, size_t *count, const char *text)
{
	char **last = array_add(strings, count, sizeof(*last));

	*last = text ? xstrdup(text) : NULL;
}

char **path_matches(const char *pattern)
{
	char **paths = NULL;
	glob_t found = { };
	size_t count = 0;

	glob(pattern, 0, NULL, &found);
	while (count < found.gl_pathc)
		add_string(&paths, &count, found.gl_pathv[count]);
	add_string(&paths, &count, NULL);
	globfree(&found);
	return paths;
}

char **path_lines(const char *path)
{
	char **lines = NULL, *line = NULL;
	FILE *file = fopen(path, "re");
	size_t room, count = 0;

	while (file && getline(&line, &room, file) > 0) {
		line[strcspn(line, "\n")] = '\0';
		add_string(&lines, &count, line);
	}
	add_string(&lines, &count, NULL);
	free(line);
	if (file)
		fclose(file);
	return lines;
}

void strings_free(char ***strings)
{
	char **at;

	for (at = *strings; *at; at++)
		free(*at);
	free(*strings);
}
