// SPDX-License-Identifier: GPL-2.0-only
/*
 * attach --saved
 *
 * udev runs this for each SPI device that appears, and when the module is
 * loaded. Nobody watches then, so each failure says what became of the limit.
 */

#include "attach/record.h"
#include "attach/system.h"
#include "attaching/edit.h"
#include "attaching/files.h"
#include "attaching/remembered.h"
#include "attaching/report.h"
#include "common/fail.h"
#include "common/protect.h"

struct entry {
	char device[SPI_NAME_SIZE];
	/* The name that its strip had */
	char name[SPI_NAME_SIZE];
};

/* Strips without a label are numbered as they come, so this gives each its old name. */
static int compare_entries(const void *a, const void *b)
{
	return strverscmp(((const struct entry *)a)->name, ((const struct entry *)b)->name);
}

/* The caller frees the result. */
static struct entry *find_entries(size_t *count)
{
	struct spi_device *devices;
	size_t i, device_count;
	struct record record;
	struct entry *entries;

	must(spi_list(&devices, &device_count, &failure));
	entries = xcalloc(device_count + 1, sizeof(*entries));
	for (*count = 0, i = 0; i < device_count; i++) {
		if (!record_read_own(&record, &devices[i], &failure) && failure.code == ENOENT)
			continue;
		memcpy(entries[*count].device, devices[i].name, SPI_NAME_SIZE);
		memcpy(entries[(*count)++].name, record.name, SPI_NAME_SIZE);
	}
	free(devices);
	qsort(entries, *count, sizeof(*entries), compare_entries);
	return entries;
}

/* Otherwise the module would start a strip of the device tree without the remembered max_ma. */
static void hold_back(const char *name)
{
	struct spi_device device;

	if (spi_read(&device, name, &failure) && device.from_tree && !*device.driver)
		spi_set_override(&device, BUS_KEPT_FREE, &failure);
}

static void let_go(const char *name)
{
	struct spi_device device;

	if (spi_read(&device, name, &failure) && device.from_tree && !*device.driver)
		spi_bind_strip(&device, &failure);
}

/* Another chip may be on that select now, and its driver may not have been loaded yet. */
static bool check_device(const struct spi_device *device, const struct record *record)
{
	return device->from_tree || *device->driver || !*record->modalias ||
	       !strcmp(device->modalias, record->modalias) || strstr(device->modalias, "spidev") ||
	       error_set(&failure, ENODEV,
			 "%s was %s, and is %s now; if it is still the strip, run: sudo apa102ctl attach %s",
			 device->name, record->modalias, device->modalias, device->name);
}

/* The device tree may have got a lower max_ma since, which must not cost the rest. */
static void fit_to_ceiling(struct change *change)
{
	unsigned int ceiling = parameters_number(&change->tree, PARAMETER_MAX_MA);
	char *value = change->after.of[PARAMETER_MAX_MA];

	if (ceiling && *value && (!atol(value) || strtoul(value, NULL, 10) > ceiling))
		*value = '\0';
}

/* A strip of the device tree runs whatever we do, so give it at least its protection. */
static void protect_anyway(const char *name, const struct record *record, bool from_udev)
{
	double limit = fmin(record->limit_ma, feeds_lowest_ma(&record->parameters.feeds));
	struct spi_device device;
	struct change change;

	if (!spi_read(&device, name, &failure))
		return;

	if (device.from_tree && system_has_driver() && change_begin(&change, &device, &failure)) {
		struct parameters *set = &change.after;

		if (!parameters_are_empty(set))
			return;
		if (limit != LIMIT_NONE)
			sprintf(set->of[PARAMETER_MAX_MA], "%.0f",
				fmax(limit, parameters_led_count(&change.tree)));
		memcpy(set->of[PARAMETER_LED_UA], record->parameters.of[PARAMETER_LED_UA],
		       STRIP_TEXT_SIZE);
		fit_to_ceiling(&change);
		change.at_boot = from_udev;
		if (!parameters_are_empty(set) && change_attach(&change, &failure)) {
			record_note_applied(&device, set);
			warnx("%s is as the device tree says, but %s", name,
			      limit == LIMIT_UNREADABLE ? "stays dark for safety" :
			      "within the remembered limits");
			return;
		}
	}
	if (!device.described)
		warnx("warning: %s is not attached, so no remembered max_ma holds for it", name);
}

static bool attach_one(const char *name, const struct error *no_driver, bool from_udev)
{
	struct change change = { .mark = -1 };
	struct spi_device device;
	struct record record;
	bool ok, is_applied;

	if (!spi_read(&device, name, &failure))
		return true;
	/* An event must not undo --once, but it may bring a device for "alone" to take. */
	is_applied = !from_udev || !device.described;
	ok = record_read_own(&record, &device, &failure) && check_device(&device, &record) &&
	     (!no_driver || error_set(&failure, no_driver->code, "%s", no_driver->message)) &&
	     change_begin(&change, &device, &failure);
	if (ok) {
		change.at_boot = from_udev;
		if (is_applied)
			change.after = record.parameters;
		else if (parameters_has(&record.parameters, PARAMETER_ALONE))
			sprintf(change.after.of[PARAMETER_ALONE], VALUE_ON);
		fit_to_ceiling(&change);
		ok = change_attach(&change, &failure);
	}

	if (ok && device.from_tree && !device.described && strcmp(device.modalias, record.modalias))
		warnx("%s overrides the device tree's new strip; 'sudo apa102ctl detach' ends that",
		      record.path);
	if (ok) {
		if (is_applied)
			record_note_applied(&device, &record.parameters);
		files_welcome(&change);
	} else {
		warnx("cannot attach %s: %s", name, failure.message);
		protect_anyway(name, &record, from_udev);
		let_go(name);
	}
	if (from_udev)
		return ok;

	if (ok)
		report_change(&change, NULL, NULL);
	edit_finish(&change);
	protect_lock(false);
	return ok;
}

bool remembered_attach(bool from_udev)
{
	struct error no_driver;
	bool loaded, ok = true;
	struct entry *entries;
	size_t i, count;

	protect_lock(from_udev);
	entries = find_entries(&count);
	for (i = 0; i < count && !system_has_driver(); i++)
		hold_back(entries[i].device);

	loaded = !count || system_load_driver(&no_driver);
	for (i = 0; i < count; i++)
		ok &= attach_one(entries[i].device, loaded ? NULL : &no_driver, from_udev);
	free(entries);

	/* At boot, a controller may still be to come. */
	return (from_udev || !remembered_list_absent()) && ok;
}

static bool print_if_absent(const char *path, void *count, struct error *error)
{
	bool is_there;

	if (!record_has_device(path, &is_there, error))
		return false;
	if (!is_there)
		printf("%s: remembered, but its SPI device is absent\n", path);
	*(unsigned int *)count += !is_there;
	return true;
}

unsigned int remembered_list_absent(void)
{
	unsigned int count = 0;

	must(record_for_each(print_if_absent, &count, &failure));
	return count;
}
