// SPDX-License-Identifier: GPL-2.0-only
/* Files with a current limit that have missed the name of a strip's settings file */

#include <dirent.h>
#include <sys/stat.h>

#include "attach/record.h"
#include "limit/lines.h"
#include "limit/protection.h"
#include "limit/strays.h"
#include "settings/file_contents.h"
#include "strip/devicetree.h"
#include "strip/find.h"
#include "text/words.h"

#define TREE_FOLDER	"/sys/firmware/devicetree/base"

struct search {
	struct strip own;
	/* Its name in /dev, if other strips have taken or left its number, or else the same */
	struct strip present;
	/* The other strips that are there or will come. Only their names are set. */
	struct strip *strips;
	size_t count;
	struct stray *best;
};

/* Other endings, such as .conf.bak, belong to files that were set aside on purpose. */
static bool has_likely_ending(const char *name)
{
	const char *ending = strchr(name, '.');

	return !ending ||
	       text_is_one_of(ending, ".conf.txt .conf.conf .conf .config .cfg .cnf .ini .txt");
}

static bool is_close_to(const struct strip *strip, const char *name)
{
	char stem[NAME_MAX + 1];

	snprintf(stem, sizeof(stem), "%.*s", (int)strcspn(name, "."), name);
	/* apa102_desk and apa102desk count too. */
	if (*strip_label(strip) && !strncasecmp(stem, STRIP_STEM, strlen(STRIP_STEM))) {
		const char *label = stem + strlen(STRIP_STEM);

		return text_is(label + strspn(label, "-_ "), strip_label(strip));
	}
	return strip_answers_to(strip, stem);
}

static bool is_file_of(const struct strip *strip, const char *path)
{
	char own[PATH_MAX];

	settings_path(strip->name, SETTINGS_ENDING, own);
	return !strcmp(path, own);
}

static bool is_near(const struct search *search, const char *name)
{
	return is_close_to(&search->own, name) || is_close_to(&search->present, name);
}

static bool is_stray(const struct search *search, const char *path, const char *name)
{
	size_t i;

	for (i = 0; i < search->count; i++)
		if (is_file_of(&search->strips[i], path) ||
		    (!is_near(search, name) && is_close_to(&search->strips[i], name)))
			return false;
	return has_likely_ending(name) && !is_file_of(&search->own, path);
}

/* Whether it is the file of a strip in or below this @node of the device tree */
static bool is_in_tree(const char *node, const char *path)
{
	DIR *entries = opendir(node);
	char label[STRIP_TEXT_SIZE], child[PATH_MAX];
	struct strip strip = { };
	struct dirent *entry;
	bool found;

	if (!entries)
		return false;

	if (dt_has(dirfd(entries), "chain-length") &&
	    dt_string(dirfd(entries), "label", label, sizeof(label)))
		sprintf(strip.name, STRIP_STEM "-%s", label);
	found = *strip.name && is_file_of(&strip, path);
	while (!found && (entry = readdir(entries)))
		if (entry->d_type == DT_DIR && *entry->d_name != '.' &&
		    snprintf(child, sizeof(child), "%s/%s", node, entry->d_name) < PATH_MAX)
			found = is_in_tree(child, path);
	closedir(entries);
	return found;
}

/* These two pass over what cannot be read. They return false only if memory runs out. */
static bool search_file(const struct search *search, const char *path, const char *name)
{
	struct stray stray = { .is_near = is_near(search, name) }, *best = search->best;
	struct settings_file file = { };
	struct error error;

	if (!is_stray(search, path, name))
		return true;

	snprintf(file.path, sizeof(file.path), "%s", path);
	if (!settings_file_read(&file, &error))
		return error.code != ENOMEM;
	memcpy(stray.path, file.path, sizeof(stray.path));
	stray.limit_ma = lines_limit(&file.lines).ma;
	lines_free(&file.lines);

	if (stray.limit_ma != LIMIT_NONE &&
	    (stray.is_near == best->is_near ? stray.limit_ma < best->limit_ma : stray.is_near) &&
	    (stray.is_near || !is_in_tree(TREE_FOLDER, path)))
		*best = stray;
	return true;
}

/*
 * In /etc itself, it looks at the files and folders with "apa102" in their names,
 * such as apa102.conf and leds-apa102. glob() is not used: that of the GNU C
 * library can crash when memory runs out.
 */
static bool search_folder(const struct search *search, const char *folder, bool is_etc)
{
	DIR *entries = opendir(folder);
	struct dirent *entry;
	bool ok = true;

	if (!entries)
		return errno != ENOMEM;

	while (ok && (entry = readdir(entries))) {
		char path[PATH_MAX];
		struct stat status;

		snprintf(path, sizeof(path), "%.300s/%s", folder, entry->d_name);
		if ((is_etc && !strcasestr(entry->d_name, STRIP_STEM)) || stat(path, &status))
			continue;
		if (S_ISREG(status.st_mode))
			ok = search_file(search, path, entry->d_name);
		else if (S_ISDIR(status.st_mode) && is_etc)
			ok = search_folder(search, path, false);
	}
	closedir(entries);
	return ok;
}

/* At boot, the strip that a file belongs to may be yet to come. */
static bool add_remembered(const char *path, void *data, struct error *error)
{
	struct search *search = data;
	struct record record;
	struct strip *more;

	if (!record_read(&record, path, error) && error->code == ENOMEM)
		return false;
	more = reallocarray(search->strips, search->count + 1, sizeof(*more));
	if (!more)
		return error_no_memory(error);

	search->strips = more;
	more += search->count++;
	if (parameters_has(&record.parameters, PARAMETER_LABEL))
		sprintf(more->name, STRIP_STEM "-%s", record.parameters.of[PARAMETER_LABEL]);
	else
		sprintf(more->name, "%s", strstr(record.name, STRIP_STEM) ?: STRIP_STEM);
	return true;
}

bool stray_find(struct stray *stray, const char *name, const char *present, struct error *error)
{
	struct search search = { .best = stray };
	size_t i;
	bool ok;

	*stray = (struct stray){ .limit_ma = LIMIT_NONE };
	if (!strip_name_is_numbered(name) || !strip_name_is_numbered(present))
		present = name;
	snprintf(search.own.name, sizeof(search.own.name), "%s", name);
	snprintf(search.present.name, sizeof(search.present.name), "%s", present);

	if (!strip_list(&search.strips, &search.count, error))
		return false;
	for (i = 0; i < search.count; i++)
		if (!strcmp(search.strips[i].name, present))
			search.strips[i] = search.strips[--search.count];
	ok = record_for_each(add_remembered, &search, error) &&
	     (search_folder(&search, "/etc", true) || error_no_memory(error));
	free(search.strips);
	return ok;
}
