// SPDX-License-Identifier: GPL-2.0-only
/* A change from start to end: the lock, the device, what is remembered, and the messages */

#include <unistd.h>

#include "attaching/edit.h"
#include "attach/record.h"
#include "attaching/report.h"
#include "attach/system.h"
#include "attaching/target.h"
#include "common/fail.h"

static int lock = -1;

void edit_lock(void)
{
	lock = system_lock(&failure);
	must(lock >= 0);
}

static void settle(void)
{
	struct error error;

	if (!system_settle(&error))
		warnx("warning: udev is not done, so it may yet change the strip's settings: %s",
		      error.message);
}

/* A strip that has just appeared must get its saved settings before they are carried over. */
void edit_prepare(void)
{
	must(system_load_driver(&failure));
	settle();
	edit_lock();
}

/* udev may be running "attach --saved", which waits for the lock. */
void edit_finish(struct change *change)
{
	close(lock);
	settle();
	change_end(change);
}

/* The settings file is found by the strip's name, and it may hold the current limit. */
static void move_settings(const char *old_name, const char *new_name)
{
	char from[PATH_MAX], to[PATH_MAX];
	struct strip strip;

	snprintf(strip.name, sizeof(strip.name), "%s", old_name);
	settings_path(&strip, from);
	snprintf(strip.name, sizeof(strip.name), "%s", new_name);
	settings_path(&strip, to);
	if (!*old_name || !strcmp(from, to) || access(from, F_OK))
		return;

	if (!access(to, F_OK))
		warnx("warning: at the next boot, the settings come from %s, not from %s",
		      to, from);
	else if (rename(from, to))
		warn("warning: the saved settings no longer apply, as %s cannot be renamed", from);
	else
		warnx("the saved settings are now in %s", to);
}

/* @earlier is the name that the strip would have had at the next boot. */
static bool remember(const struct change *change, const char *earlier)
{
	bool done = parameters_are_empty(&change->after) ? record_remove(&change->new, &failure) :
		    record_write(&change->new, &change->after, &failure);

	if (!done)
		return error_append(&failure,
				    "\nThe change is made, its max_ma included, but only until the next boot.");
	if (*change->new.strip)
		move_settings(earlier, change->new.strip);
	return true;
}

/* A strip that is remembered but absent keeps its other parameters too, max_ma above all. */
static void recall(struct change *change, struct record *record)
{
	char path[PATH_MAX];

	record_path(&change->old, path);
	if (record_read(record, path, &failure)) {
		if (!change->old.described)
			change->after = record->parameters;
	} else if (failure.code != ENOENT && !change->old.described) {
		errx(EXIT_FAILURE,
		     "%s\nMend that file, or start anew with: sudo apa102ctl detach %s",
		     failure.message, change->old.name);
	}
}

/* The file may have been edited by hand, or the strip's max_ma given with --once. */
static void say_if_record_rises(const struct record *record, const struct change *change)
{
	unsigned int before = parameters_number(&record->parameters, PARAMETER_MAX_MA);
	unsigned int now = parameters_number(&change->after, PARAMETER_MAX_MA);

	if (before && (!now || now > before))
		warnx("warning: the running strip's max_ma (%s) replaces the remembered %u.\n"
		      "To have it back, run: sudo apa102ctl attach -d %s max_ma=%u",
		      now ? change->after.of[PARAMETER_MAX_MA] : "not given", before,
		      change->new.strip, before);
}

/* A panel's size says how many LEDs it has. */
static void default_leds(struct change *change)
{
	struct parameters *set = &change->after;
	unsigned long long leds = parameters_number(set, PARAMETER_WIDTH);

	leds *= parameters_number(set, PARAMETER_HEIGHT);
	if (!change->old.from_tree && !*set->of[PARAMETER_LEDS] && leds && leds <= MOST_LEDS)
		sprintf(set->of[PARAMETER_LEDS], "%llu", leds);
}

static bool plan(struct change *change, struct record *record, const struct spi_device *device,
		 const struct edits *edits)
{
	if (!change_begin(change, device, &failure))
		return false;
	recall(change, record);
	if (!parameters_edit(&change->after, edits, &failure))
		return false;
	default_leds(change);
	carry_yield(&change->carry, edits->named);
	return true;
}

void edit_rehearse(const char *name, const struct edits *edits)
{
	struct spi_device device;
	struct change change;
	struct record record;

	edit_prepare();
	target_find(&device, name);
	if (!plan(&change, &record, &device, edits) || !change_rehearse(&change, &failure)) {
		warnx("no strip is changed, because of %s:", target_name(&device));
		fail();
	}
	close(lock);
}

void edit_attach(const char *name, const struct edits *edits, bool once)
{
	struct spi_device device;
	struct change change;
	struct record record;
	bool ok;

	edit_prepare();
	target_find(&device, name);
	must(plan(&change, &record, &device, edits));

	ok = (once || record_prepare(&failure)) && change_attach(&change, &failure) &&
	     (once || remember(&change, *record.name ? record.name : device.strip));
	/* A refusal leaves no empty folder behind. */
	rmdir(RECORD_FOLDER);
	edit_finish(&change);
	must(ok);

	report_strip(&change);
	fflush(stdout);
	report_surprises(&change, edits->named, once);
	if (!once && !edits->named[PARAMETER_MAX_MA])
		say_if_record_rises(&record, &change);
}

static void report_detached(const struct change *change, bool once)
{
	static const bool named[PARAMETERS];
	unsigned long limit = strtoul(change->carry.present.of[SETTING_CURRENT_LIMIT], NULL, 10);

	if (*change->new.strip)
		report_strip(change);
	else if (spi_is_bound_to(&change->new, SPI_SPIDEV_DRIVER))
		printf("/dev/%s is back\n", change->new.spidev);
	fflush(stdout);

	if (*change->new.strip)
		report_surprises(change, named, once);
	else if (limit)
		warnx("the current limit of %lu mA does not hold for programs that use spidev",
		      limit);
}

bool edit_detach(const char *name, bool once, bool anyway)
{
	struct spi_device device;
	struct change change;
	bool ok, in_effect;

	settle();
	edit_lock();
	must(spi_read(&device, name, &failure) && change_begin(&change, &device, &failure));
	in_effect = device.described ||
		    (!device.from_tree && !strcmp(device.override, SPI_STRIP_DRIVER));

	change.ignores_holders = anyway;
	ok = !in_effect || change_detach(&change, &failure);
	if (ok && !once && !remember(&change, device.strip))
		ok = false;
	if (!ok)
		warnx("%s", failure.message);
	edit_finish(&change);

	if (ok && in_effect)
		report_detached(&change, once);
	else if (ok && !once)
		printf("%s is forgotten\n", device.name);
	return ok;
}
