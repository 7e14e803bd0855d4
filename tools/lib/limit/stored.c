// SPDX-License-Identifier: GPL-2.0-only
/*
 * Reading the device tree, attach's record and the settings file together
 *
 * The lowest of their limits holds. One that cannot be read counts as the lowest
 * of all, so a slip keeps a strip dark rather than unprotected.
 */

#include <sys/stat.h>

#include "attach/description.h"
#include "attach/record.h"
#include "limit/lines.h"
#include "limit/stored.h"
#include "settings/file_contents.h"
#include "strip/find.h"

/* Find the first name without a label that no strip has, and that no record keeps. */
static bool find_free_name(char name[NAME_MAX + 1], struct error *error)
{
	struct strip strip = { .name = STRIP_STEM };
	unsigned int number = 0;
	bool is_kept;

	for (;; sprintf(strip.name, STRIP_STEM "-%u", ++number)) {
		if (!record_keeps_name(strip.name, &is_kept, error))
			return false;
		if (!is_kept && !strip_has(&strip, "."))
			return memcpy(name, strip.name, sizeof(strip.name));
	}
}

/*
 * Strips without a label are numbered as they come. So that none gets another's
 * limit and picture, one with a record keeps its files under the name in there.
 */
bool stored_lasting_name(char name[NAME_MAX + 1], const struct spi_device *device,
			 const struct parameters *tree, const struct parameters *set,
			 const char *recorded, struct error *error)
{
	const struct parameters *namer = *set->of[PARAMETER_LABEL] ? set : tree;
	bool is_kept;

	if (parameters_has(namer, PARAMETER_LABEL))
		return sprintf(name, STRIP_STEM "-%s", namer->of[PARAMETER_LABEL]);
	if (strip_name_is_numbered(recorded))
		return sprintf(name, "%s", recorded);

	sprintf(name, "%s", device->strip);
	if (strip_name_is_numbered(name))
		return record_keeps_name(name, &is_kept, error) &&
		       (!is_kept || find_free_name(name, error));
	/* One that the boot will not bring back at all has only its present name. */
	return (!device->from_tree && parameters_are_empty(set)) || find_free_name(name, error);
}

static void set_source(struct stored *stored, enum limit_source source, bool speaks, double ma)
{
	stored->speaks[source] = speaks;
	stored->limit_ma[source] = ma;

	stored->next = stored->start;
	stored->next.limit_ma = LIMIT_NONE;
	stored->source = SOURCE_NONE;
	for (source = SOURCE_TREE; source < SOURCES; source++) {
		if (stored->speaks[source] && stored->limit_ma[source] < stored->next.limit_ma) {
			stored->next.limit_ma = stored->limit_ma[source];
			stored->source = source;
		}
	}
}

void stored_assume(struct stored *stored, const struct lines *lines)
{
	struct written_limit own = lines_limit(lines);

	stored->follows_start = !own.line || !strcmp(own.value, SETTING_DEFAULT);
	set_source(stored, SOURCE_SETTINGS, own.line || stored->stray.is_near,
		   stored->stray.is_near ? fmin(own.ma, stored->stray.limit_ma) : own.ma);
}

static bool read_settings(struct stored *stored, struct error *error)
{
	struct settings_file file = { };
	struct stat link;
	bool is_read;

	settings_path(stored->name, SETTINGS_ENDING, file.path);
	is_read = settings_file_read(&file, error);
	if (!is_read && error->code == ENOMEM)
		return false;

	stored_assume(stored, &file.lines);
	lines_free(&file.lines);
	/* A link to nowhere may have led to a limit too. */
	if (!is_read && !lstat(file.path, &link))
		set_source(stored, SOURCE_SETTINGS, true, LIMIT_UNREADABLE);
	return true;
}

bool stored_read(struct stored *stored, const struct spi_device *device, const char *name,
		 struct error *error)
{
	struct parameters tree;
	struct record record;
	double ceiling;

	memset(stored, 0, sizeof(*stored));
	description_read_tree(device, &tree);
	if (!record_read_own(&record, device, error) && error->code == ENOMEM)
		return false;
	stored->record_is_damaged = record.is_damaged;

	stored->start = protection_of(&tree, &record.parameters);
	stored->start.limit_ma = fmin(stored->start.limit_ma, record.limit_ma);
	ceiling = limit_from_value(tree.of[PARAMETER_MAX_MA]);
	set_source(stored, SOURCE_TREE, ceiling != LIMIT_NONE, ceiling);
	set_source(stored, SOURCE_ATTACH, record.limit_ma != LIMIT_NONE, record.limit_ma);

	if (name)
		snprintf(stored->name, sizeof(stored->name), "%s", name);
	else if (!stored_lasting_name(stored->name, device, &tree, &record.parameters, record.name,
				      error))
		return false;
	return !*stored->name ||
	       (stray_find(&stored->stray, stored->name, device->strip, error) &&
		read_settings(stored, error));
}

bool stored_read_strip(struct stored *stored, const struct strip *strip, const char *name,
		       struct error *error)
{
	struct spi_device device;

	return spi_read_strip(&device, strip, error) && stored_read(stored, &device, name, error);
}

/* Where the strip's own file has settled the limit, other files are scenes for --file. */
bool stored_misses_stray(const struct stored *stored, struct protection now)
{
	bool is_settled = stored->speaks[SOURCE_SETTINGS] &&
			  !(stored->follows_start && stored->start.limit_ma == LIMIT_NONE);

	return *stored->stray.path && stored->stray.limit_ma < now.limit_ma &&
	       (stored->stray.is_near || !is_settled);
}
