// SPDX-License-Identifier: GPL-2.0-only
/* What attach remembers: a file of NAME = VALUE lines for each device */

#include <dirent.h>
#include <sys/stat.h>
#include <unistd.h>

#include "attach/ledmap.h"
#include "attach/record.h"
#include "attach/system.h"
#include "attach/typed.h"
#include "base/file.h"
#include "limit/lines.h"
#include "limit/protection.h"
#include "text/words.h"

/* The longest map takes less than 400 KiB. */
#define MOST_KIB	1024

#define HEADING		"# 'apa102ctl attach' rewrites this file, and 'apa102ctl detach' removes it."
#define APPLIED_ENDING	".applied"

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

bool record_for_each(bool (*visit)(const char *path, void *data, struct error *error), void *data,
		     struct error *error)
{
	struct dirent **entries = NULL;
	int i, count = scandir(RECORD_FOLDER, &entries, is_record, versionsort);
	bool ok = count >= 0 || errno != ENOMEM || error_no_memory(error);
	char path[PATH_MAX];

	for (i = 0; i < count; i++) {
		snprintf(path, sizeof(path), RECORD_FOLDER "/%s", entries[i]->d_name);
		ok = ok && visit(path, data, error);
		free(entries[i]);
	}
	free(entries);
	return ok;
}

bool record_has_device(const char *path, bool *found, struct error *error)
{
	struct spi_device *devices;
	char own[PATH_MAX];
	size_t count;

	if (!spi_list(&devices, &count, error))
		return false;
	for (*found = false; count && !*found;) {
		record_path(&devices[--count], own);
		*found = !strcmp(own, path);
	}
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

	/* On a command line that takes a parameter back. Here it is an edit half done. */
	if (!*line->value && parameter_find(line->name) < PARAMETERS)
		return error_set(error, EINVAL, "%s has no value; give one, or remove the line",
				 line->name);
	if (strstr(line->value, " #") || strstr(line->value, "\t#"))
		return error_set(error, EINVAL, "a comment needs a line of its own");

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

/* Without the right led_ua, no limit is worth anything. */
static double limit_of_bad_line(const struct line *line)
{
	const char *text = line->text;

	return text_take_name(&text, "led_ua") ? LIMIT_UNREADABLE : line_limit(line).ma;
}

static bool take_lines(struct record *record, const struct lines *lines, struct error *error)
{
	struct edits edits = { };
	const struct line *line;
	struct error fault;
	bool ok = true;

	for (line = lines->first; line < lines->first + lines->count; line++) {
		if (take_line(record, &edits, line, &fault))
			continue;
		record->limit_ma = fmin(record->limit_ma, limit_of_bad_line(line));
		if (ok)
			ok = error_set(error, EINVAL, "%.400s, line %zu: %.500s", record->path,
				       line->number, fault.message);
	}

	if (!parameters_edit(&record->parameters, &edits, &fault) && ok)
		ok = error_set(error, EINVAL, "%.400s: %.500s", record->path, fault.message);
	if (ok && parameters_are_empty(&record->parameters))
		ok = error_set(error, EINVAL, "%.900s has no parameters", record->path);
	record->limit_ma = fmin(record->limit_ma,
				limit_from_value(record->parameters.of[PARAMETER_MAX_MA]));
	return ok;
}

bool record_read(struct record *record, const char *path, struct error *error)
{
	struct lines lines;

	memset(record, 0, sizeof(*record));
	snprintf(record->path, sizeof(record->path), "%s", path);
	record->limit_ma = LIMIT_NONE;
	if (lines_load(&lines, path, MOST_KIB, error)) {
		record->is_damaged = !take_lines(record, &lines, error);
		lines_free(&lines);
		return !record->is_damaged;
	}

	/* The boot reads it as root, so a user's lack of rights says nothing of it. */
	record->is_damaged = error->code != ENOENT && error->code != EACCES;
	if (record->is_damaged)
		record->limit_ma = LIMIT_UNREADABLE;
	return false;
}

bool record_read_own(struct record *record, const struct spi_device *device, struct error *error)
{
	char path[PATH_MAX];

	record_path(device, path);
	return record_read(record, path, error);
}

struct name_search {
	const char *name;
	bool is_found;
};

static bool compare_name(const char *path, void *data, struct error *error)
{
	struct name_search *search = data;
	struct record record;

	if (!record_read(&record, path, error) && error->code == ENOMEM)
		return false;
	search->is_found |= !strcmp(record.name, search->name);
	return true;
}

bool record_keeps_name(const char *name, bool *is_kept, struct error *error)
{
	struct name_search search = { .name = name };
	bool ok = record_for_each(compare_name, &search, error);

	*is_kept = search.is_found;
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
	unsigned int i;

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
	for (i = 0; i < set->feeds.count; i++)
		fprintf(file, "feed = %s\n", FEED_TEXT(&set->feeds.of[i]));
}

static void write_comments(FILE *file, const char *path)
{
	const struct line *line;
	struct lines lines;

	fputs(HEADING "\n", file);
	lines_load(&lines, path, MOST_KIB, &(struct error){ });
	for (line = lines.first; line && line < lines.first + lines.count; line++)
		if (line->kind == LINE_COMMENT && !text_is_blank(line->text) &&
		    !text_is(line->text, HEADING))
			fprintf(file, "%s\n", line->text);
	lines_free(&lines);
}

bool record_write(const char *path, const struct spi_device *device, const char *name,
		  const struct parameters *set, struct error *error)
{
	char *text;
	size_t size;
	FILE *file = open_memstream(&text, &size);
	bool ok;

	if (!file)
		return error_no_memory(error);

	write_comments(file, path);
	fprintf(file, "version = %d\nname = %s\nmodalias = %s\n", RECORD_VERSION, name,
		device->modalias);
	write_parameters(file, set);
	if (fclose(file))
		return error_no_memory(error);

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

/* Without the copy, the whole record counts as edited, and so wins over --once. */
void record_note_applied(const struct spi_device *device, const struct parameters *set)
{
	char path[PATH_MAX];

	system_make_run_folder();
	system_run_path(device->identity, APPLIED_ENDING, path);
	if (!set || !record_write(path, device, device->strip, set, &(struct error){ }))
		unlink(path);
}

void record_take_edits(const struct record *record, const struct spi_device *device,
		       struct parameters *set)
{
	struct record applied;
	char path[PATH_MAX];

	system_run_path(device->identity, APPLIED_ENDING, path);
	record_read(&applied, path, &(struct error){ });
	parameters_merge(set, &applied.parameters, &record->parameters);
}
