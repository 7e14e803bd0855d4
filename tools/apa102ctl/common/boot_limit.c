// SPDX-License-Identifier: GPL-2.0-only
/* The current limit at a boot, which must hold before a saved picture lights */

#include <math.h>

#include "attach/description.h"
#include "attach/record.h"
#include "common/boot_limit.h"
#include "common/fail.h"
#include "settings/apply.h"
#include "settings/limit_slips.h"

double boot_limit_present(const struct strip *strip)
{
	double limit;

	must(strip_read_number(strip, setting_name(SETTING_CURRENT_LIMIT), &limit, &failure));
	return limit ?: INFINITY;
}

static bool read_device(struct spi_device *device, const struct strip *strip)
{
	struct bus_device bound;
	struct error ignored;

	return bus_read_device(&bound, strip, &ignored) && spi_read(device, bound.name, &ignored);
}

static double limit_of_record(const struct spi_device *device)
{
	struct record record = { };
	char path[PATH_MAX];
	struct error error;
	bool is_whole;

	record_path(device, path);
	is_whole = record_read(&record, path, &error) || error.code == ENOENT;
	return parameters_number(&record.parameters, PARAMETER_MAX_MA) ?: is_whole ? INFINITY : 0;
}

double boot_limit_awaited(const struct strip *strip)
{
	struct spi_device device;

	if (!read_device(&device, strip))
		return 0;
	return device.described ? INFINITY : limit_of_record(&device);
}

/* The strip's present max_ma does not count, since it may come from "attach --once". */
double boot_limit_next(const struct strip *strip, const struct lines *lines)
{
	struct spi_device device;
	struct parameters tree;
	struct values defaults;
	double limit = INFINITY;

	if (read_device(&device, strip)) {
		description_read_tree(&device, &tree);
		settings_read_defaults(strip, &defaults);
		limit = fmin(limit_of_record(&device),
			     limit_from_value(device.described ? tree.of[PARAMETER_MAX_MA] :
					      defaults.of[SETTING_CURRENT_LIMIT]));
	}
	return fmin(limit, lines_safe_limit(lines, strip));
}

void boot_limit_say_if_raised(const struct strip *strip, double before)
{
	double now = boot_limit_present(strip);

	if (now <= before)
		return;

	if (isinf(now))
		warnx("the current limit of %.0f mA ends, and %s now has none", before,
		      strip->name);
	else
		warnx("the current limit of %s rises from %.0f to %.0f mA", strip->name, before,
		      now);
}
