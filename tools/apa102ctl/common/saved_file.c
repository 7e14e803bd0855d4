// SPDX-License-Identifier: GPL-2.0-only
/* Which files save and restore work on */

#include <stdio.h>
#include <sys/stat.h>

#include "common/fail.h"
#include "common/saved_file.h"
#include "settings/file_names.h"

#define SETTINGS_ENDING	".conf"
#define PICTURE_ENDING	".picture"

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
		     const struct strip *strip, const char *standard, bool in_folder)
{
	const char *name = request->file;
	size_t room = sizeof(file->path) - strlen(PICTURE_ENDING), length = 0;

	*file = (struct settings_file){ .warn = print_warning };
	if (!name)
		settings_path(strip, file->path);
	else if (in_folder)
		length = snprintf(file->path, room, "%s%s%s" SETTINGS_ENDING, name,
				  name[strlen(name) - 1] == '/' ? "" : "/", strip->name);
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

void saved_file_picture_path(const struct settings_file *file, char path[PATH_MAX])
{
	char *ending;

	memcpy(path, file->path, PATH_MAX);
	ending = strrchr(path, '.');
	if (!ending || strcmp(ending, SETTINGS_ENDING))
		ending = path + strlen(path);
	memcpy(ending, PICTURE_ENDING, sizeof(PICTURE_ENDING));
}
