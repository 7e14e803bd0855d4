/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef LIB_ATTACH_RECORD_H
#define LIB_ATTACH_RECORD_H

#include "attach/parameters.h"
#include "attach/spi.h"
#include "settings/file_names.h"

/* It has a file IDENTITY.conf for each SPI device that has been attached. */
#define RECORD_FOLDER	SETTINGS_FOLDER "/attached"
#define RECORD_VERSION	1

struct record {
	char path[PATH_MAX];
	/* That of its saved files. At boot, strips without a label come in that order. */
	char name[SPI_NAME_SIZE];
	/* What the device was, so that another chip on the same select is left alone */
	char modalias[SPI_NAME_SIZE];
	struct parameters parameters;
	/* It is there, but has a mistake. The rest is then what the good lines say. */
	bool is_damaged;
	/* The lowest limit that any line may mean, a bad one too */
	double limit_ma;
};

void record_path(const struct spi_device *device, char path[PATH_MAX]);
bool record_exists(const struct spi_device *device);

/* These fail with ENOENT if there is no such file. They fill in @record even after a failure. */
bool record_read(struct record *record, const char *path, struct error *error);
bool record_read_own(struct record *record, const struct spi_device *device, struct error *error);

/* Call @visit for each record, until it fails. */
bool record_for_each(bool (*visit)(const char *path, void *data, struct error *error), void *data,
		     struct error *error);
/* Find out whether any record has this @name. */
bool record_keeps_name(const char *name, bool *is_kept, struct error *error);
/* Find out whether the SPI device of a record is there. */
bool record_has_device(const char *path, bool *found, struct error *error);

/* Create the folder, and test whether a record could be written. */
bool record_prepare(struct error *error);
/* The comments in the file stay. */
bool record_write(const char *path, const struct spi_device *device, const char *name,
		  const struct parameters *set, struct error *error);
/* It is no failure if there is none. */
bool record_remove(const struct spi_device *device, struct error *error);

/*
 * A strip can differ from its record because of --once, or because the file was
 * edited. A copy of the record as it was last applied tells the two apart. @set
 * is NULL if none of it has been applied.
 */
void record_note_applied(const struct spi_device *device, const struct parameters *set);
/* Make in @set the edits that the @record has had since. */
void record_take_edits(const struct record *record, const struct spi_device *device,
		       struct parameters *set);

#endif
