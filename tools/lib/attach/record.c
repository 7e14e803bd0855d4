// SPDX-License-Identifier: GPL-2.0-only
/* What attach remembers: a file of NAME = VALUE lines for each device */

#include <dirent.h>
#include <sys/stat.h>
#include <unistd.h>

#include "attach/ledmap.h"
#include "attach/record.h"
#include "attach/typed.h"
#include "base/file.h"
#include "settings/file_lines.h"
#include "text/words.h"

/* The longest map takes less than 400 KiB. */
#define MOST_KIB	1024

void record_path(const struct spi_device *device, char path[PATH_MAX])
{
	snprintf(path, PATH_MAX, RECORD_FOLDER "/%s.conf", device->identity);
}

bool record_exists(const struct spi_device *device)
{
	char path[PATH_MAX];

	record_path(device, path);
	return !access(path, F_OK);
}

static int is_record(const struct dirent *entry)
{
	const char *ending = strrchr(entry->d_name, '.');

	return ending && !strcmp(ending, ".conf");
}

static bool has_device(const char *path, const struct spi_device *devices, size_t count)
{
	char own[PATH_MAX];

	while (count--) {
		record_path(&devices[count], own);
		if (!strcmp(own, path))
			return true;
	}
	return false;
}

bool record_find_absent(void (*found)(const char *path, void *data), void *data,
			struct error *error)
{
	struct dirent **entries = NULL;
	struct spi_device *devices;
	char path[PATH_MAX];
	int i, records;
	size_t count;

	if (!spi_list(&devices, &count, error))
		return false;

	records = scandir(RECORD_FOLDER, &entries, is_record, versionsort);
	for (i = 0; i < records; i++) {
		snprintf(path, sizeof(path), RECORD_FOLDER "/%s", entries[i]->d_name);
		if (!has_device(path, devices, count))
			found(path, data);
		free(entries[i]);
	}
	free(entries);
	free(devices);
	return true;
}

static bool take_map(struct edits *edits, const char *value, struct error *error)
{
	if (text_is(value, VALUE_NONE))
		return typed_pair(edits, "map", value, error);

	edits->named[PARAMETER_MAP] = true;
	return ledmap_parse_indexes(&edits->values, value) ||
	       error_set(error, EINVAL, "map must be a list of numbers from 0 to 65535");
}

static bool take_line(struct record *record, struct edits *edits, const struct line *line,
		      struct error *error)
{
	double version;

	if (line->kind == LINE_COMMENT)
		return true;
	if (line->kind == LINE_BROKEN)
		return typed_words(edits, (char *[]){ (char *)line->text }, 1, error);
	if (line->kind == LINE_VERSION)
		return (text_to_decimal(line->value, &version) && version == RECORD_VERSION) ||
		       error_set(error, EINVAL, "this apa102ctl reads version %d, not '%.20s'",
				 RECORD_VERSION, line->value);

	if (text_is(line->name, "name"))
		snprintf(record->name, sizeof(record->name), "%s", line->value);
	else if (text_is(line->name, "modalias"))
		snprintf(record->modalias, sizeof(record->modalias), "%s", line->value);
	else if (text_is(line->name, "map"))
		return take_map(edits, line->value, error);
	else
		return typed_pair(edits, line->name, line->value, error);
	return true;
}

static bool take_lines(struct record *record, const struct lines *lines, struct error *error)
{
	struct edits edits = { };
	struct error fault;
	bool ok = true;
	size_t i;

	for (i = 0; i < lines->count; i++)
		if (!take_line(record, &edits, &lines->first[i], &fault) && ok)
			ok = error_set(error, EINVAL, "%.400s, line %zu: %.500s", record->path,
				       lines->first[i].number, fault.message);

	if (!parameters_edit(&record->parameters, &edits, &fault) && ok)
		ok = error_set(error, EINVAL, "%.400s: %.500s", record->path, fault.message);
	return ok;
}

bool record_read(struct record *record, const char *path, struct error *error)
{
	struct lines lines;
	bool ok;

	memset(record, 0, sizeof(*record));
	snprintf(record->path, sizeof(record->path), "%s", path);
	if (!lines_load(&lines, path, MOST_KIB, error))
		return false;

	ok = take_lines(record, &lines, error);
	lines_free(&lines);
	return ok;
}

bool record_prepare(struct error *error)
{
	if ((!mkdir(SETTINGS_FOLDER, 0755) || errno == EEXIST) &&
	    (!mkdir(RECORD_FOLDER, 0755) || errno == EEXIST) && !access(RECORD_FOLDER "/.", W_OK))
		return true;

	error_from_errno(error, "cannot write to " RECORD_FOLDER);
	return error_append(error, "; with --once, nothing is written");
}

static void write_parameters(FILE *file, const struct parameters *set)
{
	const struct zone *zone;
	enum parameter p;

	for (p = 0; p < PARAMETERS; p++) {
		if (p == PARAMETER_MAP && parameters_has(set, p)) {
			fputs("map =", file);
			ledmap_write_indexes(file, set);
			fputc('\n', file);
		} else if (*set->of[p]) {
			fprintf(file, "%s = %s\n", parameter_spec(p)->name, set->of[p]);
		}
	}
	for (zone = set->zones; zone < set->zones + set->zone_count; zone++)
		fprintf(file, "zone = %s:%u-%u\n", zone->label, zone->first,
			zone->first + zone->count - 1);
}

bool record_write(const struct spi_device *device, const struct parameters *set,
		  struct error *error)
{
	char path[PATH_MAX], *text;
	size_t size;
	FILE *file = open_memstream(&text, &size);
	bool ok;

	if (!file)
		return error_no_memory(error);

	fprintf(file,
		"# 'apa102ctl attach' rewrites this file, and 'apa102ctl detach' removes it.\n"
		"version = %d\nname = %s\nmodalias = %s\n",
		RECORD_VERSION, device->strip, device->modalias);
	write_parameters(file, set);
	if (fclose(file))
		return error_no_memory(error);

	record_path(device, path);
	ok = file_replace(path, text, size) || error_from_errno(error, "cannot write %.900s", path);
	free(text);
	return ok;
}

bool record_remove(const struct spi_device *device, struct error *error)
{
	char path[PATH_MAX];

	record_path(device, path);
	if (record_exists(device) && unlink(path))
		return error_from_errno(error, "cannot remove %.900s", path);

	/* udev runs attach only while this folder exists. It stays if it has other records. */
	rmdir(RECORD_FOLDER);
	return true;
}
