/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef APA102CTL_COMMON_SAVED_FILE_H
#define APA102CTL_COMMON_SAVED_FILE_H

#include "common/request.h"
#include "settings/file_contents.h"
#include "settings/file_names.h"

/* Whether --file names a folder, which has a file for each strip */
bool saved_file_is_in_folder(const struct request *request);
/* The file that --file names, where "-" is @standard; or else the own file of that @strip */
void saved_file_init(struct settings_file *file, const struct request *request,
		     const char *strip, const char *standard, bool in_folder);
/* A device or a pipe, which has no lines to keep and no picture beside it */
bool saved_file_is_stream(const char *path);
/* The file for the picture, beside the settings file */
void saved_file_picture_path(const struct settings_file *file, char path[PATH_MAX]);
/* Find a file that has the same picture: "evening" and "evening.conf" do. */
bool saved_file_twin(const struct settings_file *file, char twin[PATH_MAX]);
/* Returns whether the file is named like a picture, and then tells which name to give. */
bool saved_file_say_if_picture(const struct settings_file *file);

#endif
