// SPDX-License-Identifier: GPL-2.0-only
/* What protects a strip now */

#include "limit/protection.h"
#include "settings/apply.h"
#include "strip/current.h"

bool protection_read(struct protection *now, const struct strip *strip, struct error *error)
{
	char value[STRIP_TEXT_SIZE];

	if (!strip_read_text(strip, setting_name(SETTING_CURRENT_LIMIT), value, error))
		return false;
	now->limit_ma = limit_from_value(value);
	now->led_ua = lround(current_of_channel(strip) * 1000);
	return true;
}

struct protection protection_of(const struct parameters *tree, const struct parameters *set)
{
	const struct parameters *counter = *set->of[PARAMETER_LED_UA] ? set : tree;

	return (struct protection){
		.limit_ma = fmin(limit_from_value(tree->of[PARAMETER_MAX_MA]),
				 limit_from_value(set->of[PARAMETER_MAX_MA])),
		.led_ua = parameters_number(counter, PARAMETER_LED_UA) ?: DEFAULT_LED_UA,
	};
}

bool protection_tighten(const struct strip *strip, double limit_ma, struct error *error)
{
	struct values values = { };
	struct protection now;

	if (!protection_read(&now, strip, error))
		return false;

	limit_ma = fmax(limit_ma, strip->led_count * CURRENT_DARK_MA);
	if (limit_ma >= now.limit_ma)
		return true;
	sprintf(values.of[SETTING_CURRENT_LIMIT], "%.0f", limit_ma);
	return settings_apply(strip, &values, 1, error);
}
