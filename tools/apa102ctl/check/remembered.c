// SPDX-License-Identifier: GPL-2.0-only
/* What attach remembers: a file that is refused or not applied, or that overrides the overlay */

#include "attach/change.h"
#include "attach/record.h"
#include "check/checks.h"
#include "check/report.h"
#include "common/fail.h"

#define RETRY	"sudo apa102ctl attach --saved"

static void show_parameters(const struct record *record)
{
	char *text;
	size_t size;
	FILE *file = open_memstream(&text, &size);

	must(file || error_no_memory(&failure));
	parameters_write(file, &record->parameters);
	must(!fclose(file) || error_no_memory(&failure));
	report_fact("remembered", "%s:%s", record->path, text);
	free(text);
}

/* Returns whether the next boot takes away protection that --once has given. */
static bool report_loss(const struct record *record, const struct change *now)
{
	struct protection own = protection_of(&now->tree, &now->before);
	struct protection next = protection_of(&now->tree, &record->parameters);
	const struct feed *feed = protection_misses_feed(next, &own.feeds);
	bool is_limit = next.limit_ma > own.limit_ma;
	const char *name = is_limit ? "max_ma" : "led_ua", *strip = now->old.strip;
	double value = is_limit ? own.limit_ma : own.led_ua;

	if (feed) {
		report(PROBLEM,
		       "%s will lose its feed=%s at the next boot. To keep it, attach it again without --once.",
		       strip, FEED_TEXT(feed));
		return true;
	}
	if (!is_limit && !protection_counts_less(next, now->protection))
		return false;
	report(PROBLEM,
	       "%s will lose its %s of %.0f at the next boot, as %s does not have it. To keep it, run: sudo apa102ctl attach -d %s %s=%.0f",
	       strip, name, value, record->path, strip, name, value);
	return true;
}

static void report_difference(const struct record *record, const struct change *now)
{
	const struct spi_device *device = &now->old;

	if (!parameters_are_same(&now->before, &record->parameters))
		report(device->described ? NOTE : PROBLEM,
		       "%s differs from %s, which the next boot will bring. To apply that now, run: %s",
		       device->strip, record->path, RETRY);
	else if (device->from_tree && device->described)
		report(NOTE,
		       "%s overrides the device tree at each boot. To go back to the tree, run: sudo apa102ctl -d %s detach",
		       record->path, device->strip);
}

static void compare(const struct record *record, const struct spi_device *device)
{
	struct change *now = xcalloc(1, sizeof(*now));

	if (!change_begin(now, device, &failure))
		report(NOT_CHECKED, "%s.", failure.message);
	else if (!*device->strip)
		report(PROBLEM, "%s is no strip, though %s asks for one. To try again, run: " RETRY,
		       device->name, record->path);
	else if (!report_loss(record, now))
		report_difference(record, now);
	free(now);
}

/* After a detach, a description may remain that only carries a current limit over. */
static bool is_changed(const struct spi_device *device)
{
	struct change *now = xcalloc(1, sizeof(*now));
	bool changed = device->described && change_begin(now, device, &failure) &&
		       !parameters_are_empty(&now->before);

	free(now);
	return changed;
}

static void check_record(const struct spi_device *device)
{
	struct record *record = xcalloc(1, sizeof(*record));

	if (record_read_own(record, device, &failure)) {
		show_parameters(record);
		compare(record, device);
	} else if (failure.code == EACCES) {
		errno = failure.code;
		report_unreadable(record->path);
	} else if (failure.code != ENOENT) {
		report(PROBLEM, "%s. Correct that file, then run: " RETRY, failure.message);
	} else if (is_changed(device)) {
		report(NOTE,
		       "what attach gave %s lasts only until the next boot. To keep it, attach it again without --once.",
		       device->strip);
	}
	free(record);
}

static bool report_if_absent(const char *path, void *any, struct error *error)
{
	bool is_there;

	if (!record_has_device(path, &is_there, error))
		return false;
	if (!is_there)
		report(PROBLEM,
		       "%s is for an SPI device that does not exist now. Turn its bus on again, or delete that file.",
		       path);
	*(bool *)any = true;
	return true;
}

bool check_remembered(void)
{
	struct spi_device *devices;
	bool any = false;
	size_t i, count;

	if (!record_for_each(report_if_absent, &any, &failure) ||
	    !spi_list(&devices, &count, &failure)) {
		report(NOT_CHECKED, "what attach remembers: %s.", failure.message);
		return any;
	}

	for (i = 0; i < count; i++)
		check_record(&devices[i]);
	free(devices);
	return any;
}
