// SPDX-License-Identifier: GPL-2.0-only
/* Which SPI device attach, detach or identify works on */

#include <ctype.h>
#include <unistd.h>

#include "attach/record.h"
#include "attaching/target.h"
#include "common/fail.h"
#include "strip/find.h"
#include "text/words.h"

bool target_is_attached(const struct spi_device *device)
{
	return device->described || record_exists(device) ||
	       (!device->from_tree && !strcmp(device->override, SPI_STRIP_DRIVER));
}

const char *target_name(const struct spi_device *device)
{
	if (*device->strip)
		return device->strip;
	return spi_is_bound_to(device, SPI_SPIDEV_DRIVER) ? device->spidev : device->name;
}

bool target_is_meant(const char *word)
{
	const char *rest = word;
	struct strip strip;

	if (strpbrk(word, "=,") || parameter_find(word) < PARAMETERS)
		return false;
	return text_take(&rest, "/dev/") || text_take(&rest, "spi") ||
	       (isdigit((unsigned char)*word) && strchr(word, '.')) ||
	       strip_find(&strip, word, &failure);
}

static bool is_strip(const struct spi_device *device)
{
	return *device->strip;
}

/* The driver may have refused the tree's description, which attach can mend. */
static bool is_meant_as_strip(const struct spi_device *device)
{
	return device->from_tree || target_is_attached(device);
}

static bool is_spidev(const struct spi_device *device)
{
	return spi_is_bound_to(device, SPI_SPIDEV_DRIVER);
}

/* End the message in @failure with the devices that can be named, and exit. */
static void fail_with_choices(const struct spi_device *devices, size_t count)
{
	bool any = false;
	size_t i;

	for (i = 0; i < count; i++) {
		if (!is_strip(&devices[i]) && !is_meant_as_strip(&devices[i]) &&
		    !is_spidev(&devices[i]))
			continue;
		error_append(&failure, "%s\n    %s%s", any ? "" : "; name one of these:",
			     is_strip(&devices[i]) ? "-d " : "", target_name(&devices[i]));
		any = true;
	}
	if (!any)
		error_append(&failure,
			     "\nEnable SPI as your board's vendor describes, so that there is a /dev/spidev0.0\n"
			     "or its like. On Raspberry Pi OS: sudo raspi-config nonint do_spi 0");
	fail();
}

static const struct spi_device *find_named(const struct spi_device *devices, size_t count,
					   const char *name)
{
	struct strip strip;
	bool is_strip = strip_find(&strip, name, &failure);
	size_t i;

	for (i = 0; i < count; i++)
		if (is_strip ? !strcmp(devices[i].strip, strip.name) :
			       spi_answers_to(&devices[i], name))
			return &devices[i];

	error_set(&failure, ENOENT, "there is no strip or SPI device '%.100s'", name);
	return NULL;
}

static const struct spi_device *find_default(const struct spi_device *devices, size_t count)
{
	static bool (*const kinds[])(const struct spi_device *device) = {
		is_strip, is_meant_as_strip, is_spidev
	};
	const struct spi_device *device, *first = NULL;
	size_t kind;

	for (kind = 0; !first && kind < ARRAY_SIZE(kinds); kind++) {
		for (device = devices; device < devices + count; device++) {
			if (!kinds[kind](device))
				continue;
			first = first ?: device;
			if (device == first ||
			    (kinds[kind] == is_spidev && !strcmp(device->bus, first->bus)))
				continue;

			error_set(&failure, ERROR_USAGE, "there are several %s",
				  kinds[kind] == is_spidev ? "SPI buses" : "strips");
			return NULL;
		}
	}
	if (!first)
		error_set(&failure, ENODEV, "there is no strip, and no spidev device");
	return first;
}

void target_find(struct spi_device *device, const char *name)
{
	const struct spi_device *found;
	struct spi_device *devices;
	size_t count;

	must(spi_list(&devices, &count, &failure));
	found = name ? find_named(devices, count, name) : find_default(devices, count);
	if (!found)
		fail_with_choices(devices, count);
	*device = *found;
	free(devices);
}

size_t target_find_each(struct spi_device *devices, const char *const *names, size_t count)
{
	size_t i, same, found = 0;

	for (i = 0; i < count; i++) {
		target_find(&devices[found], names[i]);
		for (same = 0; strcmp(devices[same].name, devices[found].name); same++)
			;
		if (same == found)
			found++;
	}
	return found;
}

void target_need_root(const char *command)
{
	if (geteuid())
		errx(EXIT_FAILURE, "%s needs root; put sudo before the command", command);
}
