// SPDX-License-Identifier: GPL-2.0-only
/* What attach and detach say of a strip. Above all, no current limit ends without a word. */

#include <math.h>

#include "attaching/report.h"
#include "common/fail.h"
#include "settings/apply.h"
#include "settings/file_contents.h"
#include "settings/file_names.h"
#include "settings/limit_slips.h"
#include "strip/current.h"
#include "strip/find.h"

/* The driver logs a lower clock as a likely slip too. */
#define LIKELY_HZ	50000

/* The new strip, as it is now */
struct outcome {
	const struct change *change;
	struct parameters whole;
	struct strip strip;
	struct values present;
	/* In mA, and infinite if there is none */
	double limit;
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

static void report_limit(const struct outcome *o, const bool *named)
{
	const char *name = o->strip.name;
	double earlier = limit_from_value(o->change->carry.present.of[SETTING_CURRENT_LIMIT]);
	double most = current_of_white(&o->strip);

	if (isfinite(earlier) && isinf(o->limit))
		warnx("warning: the current limit of %.0f mA is gone", earlier);
	else if (o->limit > earlier && !named[PARAMETER_MAX_MA])
		warnx("warning: the current limit rises from %.0f to %.0f mA", earlier, o->limit);

	if (isinf(o->limit) && most > BOARD_MA)
		warnx("warning: %s has no current limit, and can draw %.1f A.\n"
		      "That is more than a board gives. Unless it has a supply for that, run:\n"
		      "    sudo apa102ctl attach -d %s max_ma=%u",
		      name, most / 1000, name, o->strip.led_count < BOARD_MA ? BOARD_MA :
		      2 * o->strip.led_count);
	if (named[PARAMETER_MAX_MA] && o->limit < o->ceiling)
		warnx("the limit is still %.0f mA, which you have set as current_limit_ma.\n"
		      "To end that, run: apa102ctl -d %s config current_limit_ma=default",
		      o->limit, name);
}

/* These weaken a limit, or make it useless, although its number stays. */
static void report_worth_of_limit(const struct outcome *o, const bool *named)
{
	const struct change *change = o->change;
	unsigned int now = parameters_number(&o->whole, PARAMETER_LED_UA) ?: DEFAULT_LED_UA;
	unsigned int before = parameters_number(*change->before.of[PARAMETER_LED_UA] ?
						&change->before : &change->tree,
						PARAMETER_LED_UA) ?: DEFAULT_LED_UA;
	unsigned int carried = carry_limit(&change->carry);

	if (isfinite(o->limit) && now < before)
		warnx("warning: led_ua falls from %u to %u.\n"
		      "The limit now lets through %.1f times as much current.\n"
		      "led_ua must be what one colour of one LED draws at full output, in microamps.",
		      before, now, (double)before / now);
	if (named[PARAMETER_MAX_MA] && carried >= o->ceiling)
		warnx("max_ma takes the place of the current_limit_ma of %u that you had set,\n"
		      "so a higher max_ma will raise the limit", carried);
	if (o->limit == o->strip.led_count)
		warnx("warning: the limit covers only the dark LEDs, so %s can never light",
		      o->strip.name);
}

/* The settings file has the last word at boot. */
static void report_next_boot(const struct outcome *o, const bool *named)
{
	struct settings_file file = { .warn = NULL };
	struct wishes wishes = { };
	double limit = o->ceiling;
	enum parameter p;

	settings_path(&o->strip, file.path);
	if (settings_file_read(&file, &failure)) {
		limit = fmin(limit, lines_safe_limit(&file.lines, &o->strip));
		if (!settings_file_interpret(&file, &o->strip, &wishes, &failure))
			warnx("warning: the saved settings cannot be restored: %s",
			      failure.message);
		lines_free(&file.lines);
	}

	if (limit > o->limit)
		warnx("the limit of %.0f mA lasts until the next boot, unless you save it",
		      o->limit);
	else if (limit < o->limit)
		warnx("at the next boot, %s sets a limit of %.0f mA", file.path, limit);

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

	for (p = 0; p < PARAMETERS; p++)
		if (named[p] && !*change->after.of[p] && parameters_has(&change->tree, p) &&
		    !*change->before.of[p] && p != PARAMETER_LEDS && p != PARAMETER_MAX_MA)
			warnx("%s comes from the device tree, so it stays; %s=none hides it",
			      parameter_spec(p)->name, parameter_spec(p)->name);

	if (named[PARAMETER_SPEED] && hz && hz < LIKELY_HZ)
		warnx("speed is only %u Hz; for a faster clock, give the unit, as in speed=8MHz",
		      hz);
}

void report_surprises(const struct change *change, const bool *named, bool once)
{
	struct outcome o = { .change = change, .whole = change->tree };

	parameters_overlay(&o.whole, &change->after);
	must(strip_find(&o.strip, change->new.strip, &failure));
	must(settings_read(&o.strip, &o.present, &failure));
	o.limit = limit_from_value(o.present.of[SETTING_CURRENT_LIMIT]);
	o.ceiling = limit_from_value(o.whole.of[PARAMETER_MAX_MA]);

	report_parameters(&o, named);
	report_limit(&o, named);
	report_worth_of_limit(&o, named);
	if (once)
		return;

	report_next_boot(&o, named);
	if (*strip_label(&o.strip) && !parameters_has(&o.whole, PARAMETER_LABEL))
		warnx("strips without a label can swap names and saved settings at boot.\n"
		      "Give it one: sudo apa102ctl attach -d %s label=NAME", o.strip.name);
}
