// SPDX-License-Identifier: GPL-2.0-only
/* What attach and detach say of a strip. Above all, no current limit ends without a word. */

#include "attaching/report.h"
#include "common/fail.h"
#include "common/protect.h"
#include "settings/apply.h"
#include "settings/file_contents.h"
#include "settings/file_names.h"
#include "strip/current.h"
#include "strip/find.h"

/* The driver logs a lower clock as a likely slip too. */
#define LIKELY_HZ	50000

/* The new strip, as it is now */
struct outcome {
	const struct change *change;
	const struct edits *edits;
	struct parameters whole;
	struct strip strip;
	struct values present;
	struct protection now;
	double ceiling;
};

void report_strip(const struct change *change)
{
	struct parameters whole = change->tree;
	enum parameter p;

	parameters_overlay(&whole, &change->after);
	for (p = 0; p < PARAMETERS; p++)
		if (!parameters_has(&whole, p))
			*whole.of[p] = '\0';

	printf("/dev/%s on %s:", change->new.strip, change->new.name);
	parameters_write(stdout, &whole);
	putchar('\n');
}

/* A figure for max_ma or a feed asks for it. Anything else that weakens it gets a warning. */
static void warn_unless_asked(const struct outcome *o, const char *when, struct protection before,
			      struct protection after)
{
	const struct feeds *asked = &o->edits->values.feeds;
	struct feed *feed;

	if (o->edits->named[PARAMETER_MAX_MA] && after.limit_ma != LIMIT_NONE &&
	    before.limit_ma != LIMIT_NONE && parameters_has(&o->change->after, PARAMETER_MAX_MA))
		before.limit_ma = after.limit_ma;
	for (feed = before.feeds.of; feed < before.feeds.of + before.feeds.count; feed++)
		if (feeds_limit_of(asked, feed) != LIMIT_NONE)
			feed->limit_ma = UINT_MAX;
	protect_warn(&o->strip, when, before, after);
}

static void report_limit(const struct outcome *o, const bool *named)
{
	const struct change *change = o->change;
	unsigned int carried = carry_limit(&change->carried), leds = o->strip.led_count;
	double limit = o->now.limit_ma, most = current_of_white(&o->strip);
	struct protection before = change->protection;
	const char *name = o->strip.name;

	if (limit == LIMIT_NONE && before.limit_ma != LIMIT_NONE) {
		warnx("warning: the current limit of %.0f mA is gone", before.limit_ma);
		before.limit_ma = LIMIT_NONE;
	}
	warn_unless_asked(o, "", before, o->now);

	if (limit == LIMIT_NONE && most > BOARD_MA && !feeds_cover(&o->now.feeds, leds))
		warnx("warning: %s has no current limit, and can draw %.1f A.\n"
		      "That is more than a board gives. Unless it has a supply for that, run:\n"
		      "    sudo apa102ctl attach -d %s max_ma=%u",
		      name, most / 1000, name, leds < BOARD_MA ? BOARD_MA : 2 * leds);
	if (named[PARAMETER_MAX_MA] && limit < o->ceiling)
		warnx("the limit is still %.0f mA, from the setting current_limit_ma.\n"
		      "To end that, run 'apa102ctl -d %s config max_ma=default', and save.",
		      limit, name);
	if (named[PARAMETER_MAX_MA] && carried >= o->ceiling)
		warnx("max_ma takes the place of the current_limit_ma of %u that you had set,\n"
		      "so a higher max_ma will raise the limit", carried);
	if (limit == leds)
		warnx("warning: the limit covers only the dark LEDs, so %s can never light", name);
}

static bool is_same(struct protection a, struct protection b)
{
	return !protection_is_weaker(a, b) && !protection_is_weaker(b, a);
}

static void report_next_limit(const struct outcome *o, const struct stored *earlier,
			      const struct stored *stored)
{
	struct protection next = stored->next;

	/* What has just been said of the running strip is not said again. */
	if (!is_same(earlier->next, o->change->protection) || !is_same(next, o->now))
		warn_unless_asked(o, "from the next boot on, ", earlier->next, next);

	if (next.limit_ma > o->now.limit_ma)
		warnx("the limit of %.0f mA lasts until the next boot, unless you save it",
		      o->now.limit_ma);
	else if (next.limit_ma < o->now.limit_ma)
		warnx("at the next boot, the saved settings give a limit of %.0f mA",
		      fmax(next.limit_ma, o->strip.led_count));
}

/* The settings file has the last word at boot. */
static void report_next_settings(const struct outcome *o, const bool *named, const char *name)
{
	struct settings_file file = { };
	struct wishes wishes = { };
	enum parameter p;

	settings_path(name, SETTINGS_ENDING, file.path);
	if (settings_file_read(&file, &failure) &&
	    !settings_file_interpret(&file, &o->strip, &wishes, &failure))
		warnx("warning: the saved settings cannot be restored: %s", failure.message);
	lines_free(&file.lines);

	for (p = 0; p < PARAMETERS; p++) {
		enum setting s = setting_find(parameter_spec(p)->setting ?: "");

		if (named[p] && p != PARAMETER_MAX_MA && s < SETTINGS && *wishes.values.of[s] &&
		    strcmp(wishes.values.of[s], o->present.of[s]))
			warnx("at the next boot, %s sets %s back to %s, unless you save again",
			      file.path, setting_name(s), wishes.values.of[s]);
	}
}

static void report_parameters(const struct outcome *o, const bool *named)
{
	const struct change *change = o->change;
	unsigned int hz = parameters_number(&o->whole, PARAMETER_SPEED);
	enum parameter p;

	if (o->edits->clears_feeds && change->tree.feeds.count)
		warnx("the feeds of the device tree stay; only its overlay can change them");
	for (p = 0; p < PARAMETERS; p++)
		if (named[p] && !*change->after.of[p] && parameters_has(&change->tree, p) &&
		    !*change->before.of[p] && p != PARAMETER_LEDS && p != PARAMETER_MAX_MA)
			warnx("%s comes from the device tree, so it stays; %s=none hides it",
			      parameter_spec(p)->name, parameter_spec(p)->name);

	if (named[PARAMETER_SPEED] && hz && hz < LIKELY_HZ)
		warnx("speed is only %u Hz; for a faster clock, give the unit, as in speed=8MHz",
		      hz);
}

void report_change(const struct change *change, const struct edits *edits,
		   const struct stored *earlier)
{
	static struct edits none;
	struct outcome o = { .change = change, .edits = edits ?: &none, .whole = change->tree };
	const bool *named = o.edits->named;
	struct stored stored;

	report_strip(change);
	fflush(stdout);

	parameters_overlay(&o.whole, &change->after);
	must(strip_find(&o.strip, change->new.strip, &failure));
	must(settings_read(&o.strip, &o.present, &failure));
	o.now = protect_now(&o.strip);
	o.ceiling = protection_of(&change->tree, &change->after).limit_ma;

	report_parameters(&o, named);
	report_limit(&o, named);
	if (!earlier)
		return;

	must(stored_read(&stored, &change->new, NULL, &failure));
	report_next_limit(&o, earlier, &stored);
	report_next_settings(&o, named, stored.name);
	if (*strip_label(&o.strip) && !parameters_has(&o.whole, PARAMETER_LABEL))
		warnx("strips without a label can swap their names at boot.\n"
		      "Give it one: sudo apa102ctl attach -d %s label=NAME", o.strip.name);
}
