// SPDX-License-Identifier: GPL-2.0-only
/* A strip's files, when attach makes, changes or renames the strip */

#include <sys/stat.h>
#include <unistd.h>

#include "attach/record.h"
#include "attach/system.h"
#include "attaching/files.h"
#include "common/fail.h"
#include "limit/stored.h"
#include "settings/apply.h"
#include "settings/file_contents.h"
#include "strip/find.h"

static const struct {
	const char *ending;
	const char *content;
} kinds[] = {
	{ SETTINGS_ENDING, "settings" },
	{ PICTURE_ENDING, "picture" },
};

static bool is_same_file(const char *a, const char *b)
{
	struct stat one, other;

	return !lstat(a, &one) && !lstat(b, &other) && one.st_dev == other.st_dev &&
	       one.st_ino == other.st_ino;
}

/* Before the record changes, a file gets its new name too. Afterwards it loses the old one. */
static void move_files(const char *old_name, const char *new_name, bool is_afterwards)
{
	char from[PATH_MAX], to[PATH_MAX];
	size_t i;

	if (!*old_name || !*new_name || !strcmp(old_name, new_name))
		return;

	for (i = 0; i < ARRAY_SIZE(kinds); i++) {
		settings_path(old_name, kinds[i].ending, from);
		settings_path(new_name, kinds[i].ending, to);
		if (!is_afterwards && (!link(from, to) || errno == ENOENT || errno == EEXIST))
			continue;

		if (!is_afterwards)
			warn("warning: %s no longer applies, as it cannot be renamed", from);
		else if (is_same_file(from, to) && !unlink(from))
			warnx("the file of the saved %s is now %s", kinds[i].content, to);
		else if (!access(from, F_OK) && !access(to, F_OK))
			warnx("warning: at the next boot, %s takes the place of %s", to, from);
	}
}

/* Whenever a kill or a power cut comes, the boot finds the limit under the name that it uses. */
bool files_remember(const struct change *change, const struct record *record, const char *earlier)
{
	const struct parameters *set = &change->after;
	const struct spi_device *device = &change->new;
	bool ok, is_empty = parameters_are_empty(set);
	char name[NAME_MAX + 1], path[PATH_MAX];

	record_path(device, path);
	sprintf(name, "%s", device->strip);
	ok = is_empty ||
	     stored_lasting_name(name, device, &change->tree, set, record->name, &failure);
	if (ok) {
		move_files(earlier, name, false);
		ok = is_empty ? record_remove(device, &failure) :
				record_write(path, device, name, set, &failure);
	}
	if (!ok)
		return error_append(&failure,
				    "\nThe change is made, its max_ma included, but only until the next boot.");

	record_note_applied(device, is_empty ? NULL : set);
	move_files(earlier, name, true);
	return true;
}

/* udev's restore comes next. It reports any mistake in the file, and shows the picture. */
static void apply_saved_settings(const struct strip *strip, const char *name)
{
	struct settings_file file = { };
	struct error ignored;
	struct wishes wishes;

	settings_path(name, SETTINGS_ENDING, file.path);
	if (settings_file_read(&file, &ignored) &&
	    settings_file_interpret(&file, strip, &wishes, &ignored)) {
		*wishes.values.of[SETTING_CURRENT_LIMIT] = '\0';
		settings_apply(strip, &wishes.values, 1, &ignored);
	}
	lines_free(&file.lines);
}

void files_welcome(const struct change *change)
{
	char from[PATH_MAX], to[PATH_MAX];
	struct stored stored;
	struct strip strip;

	if (!change->is_replaced)
		return;

	/* This is the picture that "on" brings back. */
	system_run_path(change->old.strip, PICTURE_ENDING, from);
	system_run_path(change->new.strip, PICTURE_ENDING, to);
	rename(from, to);

	/* A strip that has replaced a running one has got its settings. */
	if (*change->old.strip && !change->at_boot)
		return;

	if (!strip_find(&strip, change->new.strip, &failure) ||
	    !stored_read(&stored, &change->new, NULL, &failure) ||
	    !protection_tighten(&strip, stored.limit_ma[SOURCE_SETTINGS], &failure))
		warnx("warning: the saved current limit is not in force: %s", failure.message);
	else if (!change->has_strip)
		apply_saved_settings(&strip, stored.name);
}
