/* SPDX-License-Identifier: GPL-2.0-only */
/* The files that a strip gets when it appears. They are found by its name. */
#ifndef LIB_SETTINGS_FILE_NAMES_H
#define LIB_SETTINGS_FILE_NAMES_H

#include <limits.h>
#include <stdio.h>

#define SETTINGS_FOLDER	"/etc/apa102"
#define SETTINGS_ENDING	".conf"
#define PICTURE_ENDING	".picture"

static inline void settings_path(const char *name, const char *ending, char path[PATH_MAX])
{
	snprintf(path, PATH_MAX, SETTINGS_FOLDER "/%s%s", name, ending);
}

#endif
