/* SPDX-License-Identifier: GPL-2.0-only */
/* All that is stored for a strip, and so what protects it after the next boot */
#ifndef LIB_LIMIT_STORED_H
#define LIB_LIMIT_STORED_H

#include "attach/spi.h"
#include "limit/protection.h"
#include "limit/strays.h"
#include "limit/terms.h"
#include "settings/file_lines.h"

/* It holds nothing that must be freed, so it can be copied. */
struct stored {
	/* The name under which its settings and its picture are kept */
	char name[NAME_MAX + 1];
	/* What it will have, and where that limit is from */
	struct protection next;
	enum limit_source source;

	/* What the device tree and attach give it, before its settings */
	struct protection start;
	/* For each source: whether it speaks of the limit at all, and which it gives */
	bool speaks[SOURCES];
	double limit_ma[SOURCES];
	/* The settings file has no limit of its own, or only "default". */
	bool follows_start;
	/* A near one is part of the settings' limit. Any other has no effect on @next. */
	struct stray stray;
	/* What attach remembers has a mistake, so it may mean more than is known here. */
	bool record_is_damaged;
};

/*
 * The files are those of @name. If that is NULL, it is the strip's lasting name,
 * which neither "attach --once" nor the order of strips changes. A file that is
 * missing, damaged or unreadable is no failure: it shows in the result.
 */
bool stored_read(struct stored *stored, const struct spi_device *device, const char *name,
		 struct error *error);
/* The same for the device of a @strip */
bool stored_read_strip(struct stored *stored, const struct strip *strip, const char *name,
		       struct error *error);
/* The name of a strip's files, if its record has the parameters @set and the name @recorded */
bool stored_lasting_name(char name[NAME_MAX + 1], const struct spi_device *device,
			 const struct parameters *tree, const struct parameters *set,
			 const char *recorded, struct error *error);
/* Make it what it would be if the settings file had these @lines. */
void stored_assume(struct stored *stored, const struct lines *lines);

/* Whether a stray file may hold a limit that this strip lacks, while it has @now */
bool stored_misses_stray(const struct stored *stored, struct protection now);

#endif
