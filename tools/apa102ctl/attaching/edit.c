// SPDX-License-Identifier: GPL-2.0-only
/* A change from start to end: the lock, the device, what is remembered, and the messages */

#include <unistd.h>

#include "attach/record.h"
#include "attach/system.h"
#include "attaching/edit.h"
#include "attaching/files.h"
#include "attaching/report.h"
#include "attaching/target.h"
#include "base/signals.h"
#include "common/fail.h"
#include "common/protect.h"

/* A change, with what was stored before it */
struct editing {
	struct change change;
	struct record record;
	struct stored stored;
};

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
	protect_lock(false);
}

/* udev may be running "attach --saved", which waits for the lock. */
void edit_finish(struct change *change)
{
	protect_unlock();
	settle();
	change_end(change);
}

static bool begin(struct editing *e, const struct spi_device *device)
{
	record_read_own(&e->record, device, &failure);
	return stored_read(&e->stored, device, NULL, &failure) &&
	       change_begin(&e->change, device, &failure);
}

/* The name that the strip's files have, even if the record's label has been edited since */
static const char *earlier_name(const struct editing *e)
{
	char path[PATH_MAX];

	settings_path(e->stored.name, SETTINGS_ENDING, path);
	return *e->record.name && access(path, F_OK) ? e->record.name : e->stored.name;
}

/* A strip that is remembered but absent keeps its other parameters, max_ma above all. */
static bool recall(struct editing *e, bool once)
{
	struct change *change = &e->change;
	bool is_absent = parameters_are_empty(&change->before);

	if (!record_read_own(&e->record, &change->old, &failure))
		return !e->record.is_damaged || (once && !is_absent) ||
		       error_append(&failure,
				    "\nMend that file, or start anew with: sudo apa102ctl detach %s",
				    change->old.name);

	if (is_absent)
		change->after = e->record.parameters;
	else
		record_take_edits(&e->record, &change->old, &change->after);
	return true;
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

static bool prepare_change(struct editing *e, const struct spi_device *device,
			   const struct edits *edits, bool once)
{
	struct change *change = &e->change;

	if (!begin(e, device) || !recall(e, once) ||
	    !parameters_edit(&change->after, edits, &failure))
		return false;
	default_leds(change);
	carry_yield(&change->carried, edits->named);
	return true;
}

void edit_rehearse(const char *name, const struct edits *edits, bool once)
{
	struct spi_device device;
	struct editing e;

	edit_prepare();
	target_find(&device, name);
	if (!prepare_change(&e, &device, edits, once) || !change_rehearse(&e.change, &failure)) {
		warnx("no strip is changed, because of %s:", target_name(&device));
		fail();
	}
	protect_unlock();
}

/* The strip's max_ma may have been given with --once. */
static void say_if_record_rises(const struct editing *e)
{
	const struct change *change = &e->change;
	const char *now = change->after.of[PARAMETER_MAX_MA];

	if (limit_from_value(now) > e->record.limit_ma)
		warnx("warning: the running strip's max_ma (%s) replaces the remembered %.0f.\n"
		      "To have it back, run: sudo apa102ctl attach -d %s max_ma=%.0f",
		      *now ? now : "not given", e->record.limit_ma, change->new.strip,
		      e->record.limit_ma);
}

void edit_attach(const char *name, const struct edits *edits, bool once)
{
	struct spi_device device;
	struct editing e;
	struct change *change = &e.change;
	bool is_made, ok;
	sigset_t signals;

	edit_prepare();
	target_find(&device, name);
	must(prepare_change(&e, &device, edits, once));

	/* Ctrl-C must not come between a change and its record, or swallow a warning. */
	signals_hold(&signals);
	is_made = (once || record_prepare(&failure)) && change_attach(change, &failure);
	if (is_made && once && !e.record.is_damaged)
		record_note_applied(&device, &e.record.parameters);
	ok = is_made && (once || files_remember(change, &e.record, earlier_name(&e)));
	if (!ok)
		warnx("%s", failure.message);
	/* A refusal leaves no empty folder behind. */
	rmdir(RECORD_FOLDER);

	if (is_made) {
		files_welcome(change);
		report_change(change, edits, once || !ok ? NULL : &e.stored);
	}
	if (ok && !once && !edits->named[PARAMETER_MAX_MA])
		say_if_record_rises(&e);
	signals_release(&signals);
	edit_finish(change);
	if (!ok)
		exit(!is_made && failure.code == ERROR_USAGE ? EXIT_USAGE : EXIT_FAILURE);
}

static void report_detached(const struct editing *e, bool once)
{
	const struct change *change = &e->change;

	if (*change->new.strip) {
		report_change(change, NULL, once ? NULL : &e->stored);
		return;
	}

	if (spi_is_bound_to(&change->new, SPI_SPIDEV_DRIVER))
		printf("/dev/%s is back\n", change->new.spidev);
	fflush(stdout);
	if (change->protection.limit_ma != LIMIT_NONE)
		warnx("the current limit of %.0f mA does not hold for programs that use spidev",
		      change->protection.limit_ma);
	else if (change->protection.feeds.count)
		warnx("the limits of the feeds do not hold for programs that use spidev");
}

bool edit_detach(const char *name, bool once, bool anyway)
{
	struct spi_device device;
	struct editing e;
	struct change *change = &e.change;
	bool ok, in_effect;
	sigset_t signals;

	settle();
	protect_lock(false);
	must(spi_read(&device, name, &failure) && begin(&e, &device));
	in_effect = device.described || (!*device.driver && change->has_strip) ||
		    (!device.from_tree && !strcmp(device.override, SPI_STRIP_DRIVER));

	change->ignores_holders = anyway;
	signals_hold(&signals);
	ok = (!in_effect || change_detach(change, &failure)) &&
	     (once || files_remember(change, &e.record, earlier_name(&e)));
	if (!ok) {
		warnx("%s", failure.message);
	} else if (in_effect) {
		files_welcome(change);
		report_detached(&e, once);
	} else if (!once) {
		printf("%s is forgotten\n", device.name);
	}
	signals_release(&signals);
	edit_finish(change);
	return ok;
}
