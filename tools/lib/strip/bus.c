// SPDX-License-Identifier: GPL-2.0-only
/* A strip's SPI device, and the other devices on its bus */

#include <dirent.h>
#include <fcntl.h>
#include <stdio.h>
#include <unistd.h>

#include <linux/spi/spidev.h>

#include "base/file.h"
#include "strip/bus.h"
#include "strip/devicetree.h"
#include "strip/find.h"

#define SPI_DEVICES	"/sys/bus/spi/devices"

static bool resolve(const struct strip *strip, const char *link, char resolved[PATH_MAX])
{
	char path[PATH_MAX];

	snprintf(path, sizeof(path), STRIP_CLASS "/%s/%s", strip->name, link);
	return realpath(path, resolved);
}

static void copy_last_part(char name[NAME_MAX + 1], const char *path)
{
	snprintf(name, NAME_MAX + 1, "%s", strrchr(path, '/') + 1);
}

bool bus_read_device(struct bus_device *device, const struct strip *strip, struct error *error)
{
	char path[PATH_MAX];
	int node;

	if (!resolve(strip, "device", path))
		return error_from_errno(error, "cannot find the SPI device of %s", strip->name);
	copy_last_part(device->name, path);
	if (!resolve(strip, "device/of_node", device->identity))
		memcpy(device->identity, path, sizeof(path));

	node = dt_open(strip);
	device->speed_hz = dt_number(node, "spi-max-frequency", 0) ?: DT_DEFAULT_HZ;
	device->mode = (dt_has(node, "spi-cpol") ? SPI_CPOL : 0) |
		       (dt_has(node, "spi-cpha") ? SPI_CPHA : 0);
	close(node);
	return true;
}

bool bus_find_strip(struct strip *strip, const char *identity, struct error *error)
{
	struct bus_device device;
	struct strip *strips;
	size_t i, count;

	if (!strip_list(&strips, &count, error))
		return false;

	for (i = 0; i < count; i++) {
		if (bus_read_device(&device, &strips[i], error) &&
		    !strcmp(device.identity, identity)) {
			*strip = strips[i];
			break;
		}
	}
	free(strips);
	return i < count || error_set(error, ENODEV, "no strip is bound to %s", identity);
}

static int has_device_name(const struct dirent *entry)
{
	return !strncmp(entry->d_name, "spi", strlen("spi"));
}

static void read_neighbor(struct bus_neighbor *neighbor, const char *name)
{
	char link[PATH_MAX], driver[PATH_MAX];

	snprintf(neighbor->name, sizeof(neighbor->name), "%s", name);
	snprintf(link, sizeof(link), SPI_DEVICES "/%s/driver", name);
	if (realpath(link, driver))
		copy_last_part(neighbor->driver, driver);
}

static bool is_kept_free(const char *name)
{
	char path[PATH_MAX], override[sizeof(BUS_KEPT_FREE "\n")] = "";

	snprintf(path, sizeof(path), SPI_DEVICES "/%s/driver_override", name);
	file_read(AT_FDCWD, path, override, sizeof(override) - 1);
	return !strcmp(override, BUS_KEPT_FREE "\n");
}

bool bus_list_neighbors(const struct strip *strip, struct bus_neighbor **neighbors, size_t *count,
			struct error *error)
{
	char controller[PATH_MAX];
	struct dirent **entries;
	struct bus_device own;
	int i, found;

	if (!bus_read_device(&own, strip, error))
		return false;

	/* The devices of one bus are folders side by side, in that of their controller. */
	snprintf(controller, sizeof(controller), SPI_DEVICES "/%s/..", own.name);
	found = scandir(controller, &entries, has_device_name, versionsort);
	if (found < 0)
		return error_from_errno(error, "cannot list the SPI bus of %s", strip->name);

	*count = 0;
	*neighbors = calloc(found + 1, sizeof(**neighbors));
	for (i = 0; i < found; i++) {
		if (*neighbors && strcmp(entries[i]->d_name, own.name) &&
		    !is_kept_free(entries[i]->d_name))
			read_neighbor(*neighbors + (*count)++, entries[i]->d_name);
		free(entries[i]);
	}
	free(entries);
	return *neighbors || error_no_memory(error);
}
