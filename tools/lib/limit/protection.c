// SPDX-License-Identifier: GPL-2.0-only
/* What protects a strip now */

#include <fcntl.h>
#include <unistd.h>

#include "attach/description.h"
#include "base/file.h"
#include "limit/protection.h"
#include "settings/apply.h"
#include "strip/current.h"

bool protection_read(struct protection *now, const struct strip *strip, struct error *error)
{
	char value[STRIP_TEXT_SIZE];
	struct parameters tree, set;
	struct spi_device device;

	if (!strip_read_text(strip, setting_name(SETTING_CURRENT_LIMIT), value, error) ||
	    !spi_read_strip(&device, strip, error) || !description_read(&device, &set, error))
		return false;

	description_read_tree(&device, &tree);
	*now = protection_of(&tree, &set);
	now->limit_ma = limit_from_value(value);
	if (!strip_has(strip, FEED_ATTRIBUTE))
		now->feeds.count = 0;
	return true;
}

bool protection_read_feed_ma(unsigned int milliamps[2 * MOST_FEEDS], const struct strip *strip,
			     struct error *error)
{
	int i, fd = strip_open_attribute(strip, FEED_ATTRIBUTE, O_RDONLY);
	char text[2 * MOST_FEEDS * sizeof("4294967295") + 1] = "", *at = text;
	bool ok = (fd >= 0 && file_read_fd(fd, text, sizeof(text) - 1) >= 0) ||
		  error_from_errno(error, "cannot read " FEED_ATTRIBUTE " of %s", strip->name);

	if (fd >= 0)
		close(fd);
	for (i = 0; i < 2 * MOST_FEEDS; i++)
		milliamps[i] = strtoul(at, &at, 10);
	return ok;
}

struct protection protection_of(const struct parameters *tree, const struct parameters *set)
{
	struct parameters whole = *tree;

	parameters_overlay(&whole, set);
	return (struct protection){
		.limit_ma = fmin(limit_from_value(tree->of[PARAMETER_MAX_MA]),
				 limit_from_value(set->of[PARAMETER_MAX_MA])),
		.led_ua = parameters_number(&whole, PARAMETER_LED_UA) ?: DEFAULT_LED_UA,
		.feeds = whole.feeds,
	};
}

const struct feed *protection_misses_feed(struct protection p, const struct feeds *feeds)
{
	const struct feed *feed;

	for (feed = feeds->of; feed < feeds->of + feeds->count; feed++)
		if (fmin(p.limit_ma, feeds_limit_of(&p.feeds, feed)) > feed->limit_ma)
			return feed;
	return NULL;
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
