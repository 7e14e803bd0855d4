// SPDX-License-Identifier: GPL-2.0-only
/* Carrying the user's settings from a strip to the one that replaces it */

#include "attach/carry.h"
#include "limit/protection.h"
#include "settings/apply.h"

bool carry_read(struct values *carried, const struct strip *strip, struct error *error)
{
	struct values defaults;
	enum setting s;

	if (!settings_read(strip, carried, error))
		return false;

	settings_read_defaults(strip, &defaults);
	for (s = 0; s < SETTINGS; s++)
		if (!strcmp(carried->of[s], defaults.of[s]))
			*carried->of[s] = '\0';
	return true;
}

void carry_yield(struct values *carried, const bool *named)
{
	enum parameter p;

	for (p = 0; p < PARAMETERS; p++) {
		const char *setting = parameter_spec(p)->setting;

		if (named[p] && p != PARAMETER_MAX_MA && setting &&
		    setting_find(setting) < SETTINGS)
			*carried->of[setting_find(setting)] = '\0';
	}
}

unsigned int carry_limit(const struct values *carried)
{
	return strtoul(carried->of[SETTING_CURRENT_LIMIT], NULL, 10);
}

bool carry_check(const struct values *carried, const struct parameters *whole,
		 struct error *error)
{
	unsigned int limit = carry_limit(carried);
	unsigned long long leds = parameters_led_count(whole);

	/* The driver has a better word for a chain that is too long. */
	return !limit || limit >= leds || leds > MOST_LEDS ||
	       error_set(error, ERROR_USAGE,
			 "current_limit_ma is set to %u, but %llu LEDs draw %llu mA even when dark\n"
			 "If the supply allows it, raise that first, with 'apa102ctl config'.",
			 limit, leds, leds);
}

bool carry_apply(const struct values *carried, const struct strip *strip, bool at_boot,
		 struct error *error)
{
	struct values values;
	enum setting s;

	settings_read_defaults(strip, &values);
	for (s = 0; s < SETTINGS; s++) {
		const char *changed = carried->of[s];

		if (!strip_has(strip, setting_name(s)))
			*values.of[s] = '\0';
		else if (*changed && (s != SETTING_CURRENT_LIMIT ||
				      limit_from_value(changed) < limit_from_value(values.of[s])))
			memcpy(values.of[s], changed, STRIP_TEXT_SIZE);
		/* udev may have restored the saved settings already, and lit the strip. */
		else if (at_boot)
			*values.of[s] = '\0';
	}
	return settings_apply(strip, &values, 1, error);
}
