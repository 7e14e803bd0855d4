// SPDX-License-Identifier: GPL-2.0-only
/* A settings file that is refused, misnamed or not in force, or that overrides the overlay */

#include <fcntl.h>
#include <unistd.h>

#include "check/checks.h"
#include "check/report.h"
#include "common/fail.h"
#include "common/protect.h"
#include "settings/apply.h"
#include "settings/file_contents.h"
#include "settings/file_names.h"

static void note_warning(const char *message)
{
	report(NOTE, "%s.", message);
}

static void report_values(const struct settings_file *file, const struct strip *strip,
			  const struct values *values)
{
	struct values defaults;
	enum setting s;

	settings_read_defaults(strip, &defaults);
	for (s = 0; s < SETTINGS; s++) {
		const char *value = values->of[s];

		if (!*value || !strcmp(value, defaults.of[s]))
			continue;
		report_fact("saved", "%s = %s", setting_name(s), value);
		if (!value[strspn(value, "0 ")] &&
		    (s == SETTING_BRIGHTNESS || s == SETTING_GLOBAL_BRIGHTNESS ||
		     s == SETTING_WHITE_BALANCE))
			report(PROBLEM,
			       "%s makes %s dark at each boot, with %s = %s. Write 'default' there.",
			       file->path, strip->name, setting_name(s), value);
	}
}

/* Returns false if the boot would not restore it. It is no fault if there is none. */
static bool check_file(struct settings_file *file, const struct strip *strip)
{
	struct wishes wishes;

	if (settings_file_read(file, &failure) &&
	    settings_file_interpret(file, strip, &wishes, &failure)) {
		report_values(file, strip, &wishes.values);
		return true;
	}
	if (failure.code == ENOENT && faccessat(AT_FDCWD, file->path, F_OK, AT_SYMLINK_NOFOLLOW))
		return true;

	errno = failure.code;
	if (errno == EACCES)
		report_unreadable(file->path);
	else
		report(PROBLEM,
		       "%s. That file is refused at each boot. Correct it, then run: apa102ctl -d %s restore",
		       failure.message, strip->name);
	return false;
}

/* check/remembered.c tells of a max_ma that will change, so here the present one counts. */
static void compare_limits(const struct strip *strip, const struct stored *stored)
{
	double present = protect_now(strip).limit_ma, next;
	bool is_saved = stored->speaks[SOURCE_SETTINGS];
	struct values defaults;

	settings_read_defaults(strip, &defaults);
	next = fmin(limit_from_value(defaults.of[SETTING_CURRENT_LIMIT]),
		    stored->limit_ma[SOURCE_SETTINGS]);
	if (next < present)
		report(is_saved ? PROBLEM : NOTE,
		       "the current limit of %.0f mA is not in force for %s. To apply it, run: apa102ctl -d %s %s",
		       next, strip->name, strip->name,
		       is_saved ? "restore" : "config max_ma=default");
	else if (next > present)
		report(NOTE,
		       "%s will lose its current limit of %.0f mA at the next boot. To keep it, run: sudo apa102ctl -d %s save",
		       strip->name, present, strip->name);
}

void check_saved(const struct strip *strip)
{
	struct settings_file file = { .warn = note_warning };
	const struct stray *stray;
	struct stored stored;

	must(stored_read_strip(&stored, strip, NULL, &failure));
	stray = &stored.stray;
	settings_path(stored.name, SETTINGS_ENDING, file.path);
	if (check_file(&file, strip) && !stray->is_near)
		compare_limits(strip, &stored);
	lines_free(&file.lines);

	if (protect_holds_picture(&stored, stored.next))
		report(PROBLEM, "the saved picture of %s stays dark at boot: %s. %s", strip->name,
		       failure.message, PROTECT_PICTURE_ADVICE);
	if (stray->is_near || stored_misses_stray(&stored, stored.next))
		report(stray->is_near ? PROBLEM : NOTE,
		       "%s has a current limit, but is not the settings file of %s. To use it, name it %s. If it is not meant for this strip, move it away.",
		       stray->path, strip->name, file.path);
}
