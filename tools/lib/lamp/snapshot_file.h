/* SPDX-License-Identifier: GPL-2.0-only */
/* A snapshot as the text of a picture file. formats.rst describes the format. */
#ifndef LIB_LAMP_SNAPSHOT_FILE_H
#define LIB_LAMP_SNAPSHOT_FILE_H

#include "lamp/snapshot.h"

#define SNAPSHOT_FILE_VERSION	1
/* The longest strip needs less, whatever it shows. */
#define SNAPSHOT_FILE_MOST_MIB	8

/* The caller frees *@text. */
bool snapshot_to_text(const struct snapshot *snapshot, char **text, struct error *error);

/*
 * After one of these three has succeeded, the caller must call snapshot_free().
 * @path is only for the error, whose code is EINVAL if the text is damaged.
 */
bool snapshot_from_text(struct snapshot *snapshot, const char *data, size_t size, const char *path,
			struct error *error);
bool snapshot_read(struct snapshot *snapshot, int fd, const char *path, struct error *error);
bool snapshot_load(struct snapshot *snapshot, const char *path, struct error *error);

#endif
