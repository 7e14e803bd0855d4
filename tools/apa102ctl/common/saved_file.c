// SPDX-License-Identifier: GPL-2.0-only
/* Which files save and restore work on */

#include <stdio.h>
#include <sys/stat.h>

#include "common/fail.h"
#include "common/saved_file.h"

static void print_warning(const char *message)
{
	warnx("%s", message);
}

bool saved_file_is_in_folder(const struct request *request)
{
	struct stat status;

	return request->file && strcmp(request->file, "-") && !stat(request->file, &status) &&
	       S_ISDIR(status.st_mode);
}

void saved_file_init(struct settings_file *file, const struct request *request,
		     const char *strip, const char *standard, bool in_folder)
{
	const char *name = request->file;
	size_t room = sizeof(file->path) - strlen(PICTURE_ENDING), length = 0;

	*file = (struct settings_file){ .warn = print_warning };
	if (!name)
		settings_path(strip, SETTINGS_ENDING, file->path);
	else if (in_folder)
		length = snprintf(file->path, room, "%s%s%s" SETTINGS_ENDING, name,
				  name[strlen(name) - 1] == '/' ? "" : "/", strip);
	else
		length = snprintf(file->path, room, "%s", strcmp(name, "-") ? name : standard);
	if (length >= room)
		errx(EXIT_USAGE, "the name of the file is too long");
}

bool saved_file_is_stream(const char *path)
{
	struct stat status;

	return !strcmp(path, "/dev/stdout") || !strcmp(path, "/dev/stdin") ||
	       (!stat(path, &status) && !S_ISREG(status.st_mode));
}

/* The length of the file's path without @ending, which it need not have */
static int stem_length(const struct settings_file *file, const char *ending)
{
	const char *dot = strrchr(file->path, '.');

	return dot && !strcmp(dot, ending) ? dot - file->path : (int)strlen(file->path);
}

/* saved_file_init() has left room for the longer ending. */
static void change_ending(const struct settings_file *file, const char *ending, char path[PATH_MAX])
{
	memcpy(path, file->path, PATH_MAX);
	memcpy(path + stem_length(file, SETTINGS_ENDING), ending, strlen(ending) + 1);
}

void saved_file_picture_path(const struct settings_file *file, char path[PATH_MAX])
{
	change_ending(file, PICTURE_ENDING, path);
}

bool saved_file_twin(const struct settings_file *file, char twin[PATH_MAX])
{
	struct stat status;

	change_ending(file, file->path[stem_length(file, SETTINGS_ENDING)] ? "" : SETTINGS_ENDING,
		      twin);
	return !stat(twin, &status) && S_ISREG(status.st_mode);
}

bool saved_file_say_if_picture(const struct settings_file *file)
{
	int length = stem_length(file, PICTURE_ENDING);

	if (!file->path[length])
		return false;

	warnx("--file names the settings, and the picture goes with them: --file %.*s%s", length,
	      file->path, SETTINGS_ENDING);
	return true;
}
