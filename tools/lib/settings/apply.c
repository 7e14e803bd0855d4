// SPDX-License-Identifier: GPL-2.0-only
/* Reading the settings of strips, and changing them: all, or none */

#include <fcntl.h>
#include <stdio.h>
#include <unistd.h>

#include "base/file.h"
#include "base/signals.h"
#include "limit/protection.h"
#include "settings/apply.h"
#include "strip/devicetree.h"

/* One attribute that is to be written */
struct change {
	const struct strip *strip;
	enum setting setting;
	int fd;
	const char *new;
	char old[STRIP_TEXT_SIZE];
};

bool settings_read(const struct strip *strip, struct values *values, struct error *error)
{
	enum setting s;

	memset(values, 0, sizeof(*values));
	for (s = 0; s < SETTINGS; s++)
		if (strip_has(strip, setting_name(s)) &&
		    !strip_read_text(strip, setting_name(s), values->of[s], error))
			return false;
	return true;
}

static void read_default_number(int node, const char *property, char *value)
{
	if (dt_has(node, property))
		sprintf(value, "%u", dt_number(node, property, 0));
}

/* Sysfs has only the present values, so this works the first ones out as the driver does. */
void settings_read_defaults(const struct strip *strip, struct values *values)
{
	int node = dt_open(strip);
	char order[STRIP_TEXT_SIZE];
	enum setting s;

	for (s = 0; s < SETTINGS; s++)
		sprintf(values->of[s], "%s", setting_built_in(s));

	if (dt_string(node, "apa,color-order", order, sizeof(order)))
		setting_parse(SETTING_COLOR_ORDER, order, values->of[SETTING_COLOR_ORDER]);
	else if (dt_is_hd108(strip))
		sprintf(values->of[SETTING_COLOR_ORDER], "rgb");
	read_default_number(node, "apa,global-brightness", values->of[SETTING_GLOBAL_BRIGHTNESS]);
	read_default_number(node, "apa,max-current-milliamp", values->of[SETTING_CURRENT_LIMIT]);
	read_default_number(node, "apa,power-off-delay-ms", values->of[SETTING_POWER_OFF]);
	close(node);
}

/* From here on a number is meant as mA, and to suggest amps would invite a useless limit. */
#define LEAST_LIKELY_MA	100

/* The driver counts 1 mA for each dark LED, so no lower limit could hold. */
static bool check_limit(const struct strip *strip, const char *value, const char *ceiling,
			struct error *error)
{
	double limit = limit_from_value(value), most = limit_from_value(ceiling);

	if (limit >= strip->led_count && limit <= most)
		return true;

	if (isinf(most))
		error_set(error, ERROR_USAGE,
			  "current_limit_ma must be 0, or at least the %u that the dark LEDs of %s draw, not %s",
			  strip->led_count, strip->name, value);
	else
		error_set(error, ERROR_USAGE,
			  "current_limit_ma must be from %u, for the dark LEDs of %s, to its max_ma of %s, not %s",
			  strip->led_count, strip->name, ceiling, value);
	if (limit < strip->led_count && limit < LEAST_LIKELY_MA)
		error_append(error, "; if you mean amps, write %sA", value);
	return false;
}

bool setting_is_supported(const struct strip *strip, enum setting setting, const char *value,
			  struct error *error)
{
	if (setting == SETTING_POWER_OFF && atol(value) && !dt_has_supply(strip))
		return error_set(error, EOPNOTSUPP,
				 "%s has no supply to switch; power_off_ms needs a relay or transistor, and power_pin in the overlay",
				 strip->name);

	/* The driver got three gammas together with power_off_ms. */
	if (setting == SETTING_GAMMA && strchr(value, ' ') &&
	    !strip_has(strip, setting_name(SETTING_POWER_OFF)))
		return error_set(error, EOPNOTSUPP,
				 "the running driver takes only one gamma; after an upgrade, reboot");
	return true;
}

bool settings_resolve(const struct strip *strip, struct values *values, struct error *error)
{
	const char *limit = values->of[SETTING_CURRENT_LIMIT];
	struct values defaults;
	enum setting s;

	settings_read_defaults(strip, &defaults);
	for (s = 0; s < SETTINGS; s++) {
		if (*values->of[s] && !strip_has(strip, setting_name(s)))
			return error_set(error, ENOENT,
					 "the running driver has no %s; after an upgrade, reboot",
					 setting_name(s));
		if (!setting_is_supported(strip, s, values->of[s], error))
			return false;
		if (!strcmp(values->of[s], SETTING_DEFAULT))
			memcpy(values->of[s], defaults.of[s], STRIP_TEXT_SIZE);
	}
	return !*limit || check_limit(strip, limit, defaults.of[SETTING_CURRENT_LIMIT], error);
}

static bool open_change(struct change *change, struct error *error)
{
	const char *name = setting_name(change->setting), *strip = change->strip->name;

	change->fd = strip_open_attribute(change->strip, name, O_WRONLY);
	if (change->fd < 0 && errno == EACCES)
		return error_set(error, EACCES,
				 "no permission to change %s of %s\n" STRIP_GROUP_ADVICE, name,
				 strip);
	return change->fd >= 0 || error_from_errno(error, "cannot change %s of %s", name, strip);
}

bool setting_check_access(const struct strip *strip, enum setting setting, struct error *error)
{
	struct change change = { .strip = strip, .setting = setting };

	return open_change(&change, error) && !close(change.fd);
}

/*
 * Add one strip's changes to the *@count in @changes, and open their files. A
 * limit that falls is written first and one that rises last, so that the lower
 * of the two holds while the other settings change.
 */
static bool plan(const struct strip *strip, const struct values *new, struct change *changes,
		 size_t *count, struct error *error)
{
	enum setting first = SETTING_CURRENT_LIMIT;
	struct values old;
	size_t i;

	if (!settings_read(strip, &old, error))
		return false;
	if (limit_from_value(new->of[first]) >= limit_from_value(old.of[first]))
		first++;

	for (i = 0; i < SETTINGS; i++) {
		enum setting s = (first + i) % SETTINGS;
		struct change *change = &changes[*count];

		if (!*new->of[s] || !strcmp(new->of[s], old.of[s]))
			continue;
		*change = (struct change){ .strip = strip, .setting = s, .new = new->of[s] };
		memcpy(change->old, old.of[s], STRIP_TEXT_SIZE);
		if (!open_change(change, error))
			return false;
		++*count;
	}
	return true;
}

static bool put(int fd, const char *value)
{
	return file_write_fd(fd, value, strlen(value));
}

/* Signals are held back, so that Ctrl-C cannot leave half of the changes. */
static bool write_changes(const struct change *changes, size_t count, struct error *error)
{
	sigset_t before;
	size_t done = 0;
	bool ok;

	signals_hold(&before);
	while (done < count && put(changes[done].fd, changes[done].new))
		done++;

	ok = done == count ||
	     error_from_errno(error, "%s refuses %s = %s", changes[done].strip->name,
			      setting_name(changes[done].setting), changes[done].new);
	while (!ok && done--)
		put(changes[done].fd, changes[done].old);
	signals_release(&before);
	return ok;
}

bool settings_apply(const struct strip *strips, const struct values *values, size_t count,
		    struct error *error)
{
	struct change *changes = calloc(count, SETTINGS * sizeof(*changes));
	bool ok = changes || error_no_memory(error);
	size_t i, planned = 0;

	for (i = 0; ok && i < count; i++)
		ok = plan(&strips[i], &values[i], changes, &planned, error);
	ok = ok && write_changes(changes, planned, error);

	while (planned)
		close(changes[--planned].fd);
	free(changes);
	return ok;
}
