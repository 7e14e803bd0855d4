/* SPDX-License-Identifier: GPL-2.0-only */
/* The file in which "off" leaves a strip's picture for "on". Programs use lamp/lamp.h. */
#ifndef LIB_LAMP_MEMORY_H
#define LIB_LAMP_MEMORY_H

#include "lamp/snapshot.h"

#define MEMORY_FOLDER	"/run/apa102"

struct memory {
	const struct strip *strip;
	char path[sizeof(MEMORY_FOLDER "/.picture") + NAME_MAX];
	/* -1 once it is closed, or if opening it failed */
	int fd;
};

/* These two give the caller the file to itself. Opening fails with ENOENT if there is none. */
bool memory_open(struct memory *memory, const struct strip *strip, bool for_writing,
		 struct error *error);
bool memory_lock(struct memory *memory, struct error *error);
void memory_unlock(struct memory *memory);
void memory_close(struct memory *memory);

/* The snapshot fits the strip, and is dark if the file is empty. The caller frees it. */
bool memory_read(struct memory *memory, struct snapshot *snapshot, struct error *error);
bool memory_write(struct memory *memory, const struct snapshot *snapshot, struct error *error);

/* Tell other programs, until the file is closed, that @pixels (or all) are fading to black. */
void memory_mark_fading(struct memory *memory, const bool *pixels);
bool memory_is_fading(const struct memory *memory, unsigned int first, unsigned int count);

#endif
