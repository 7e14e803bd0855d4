// SPDX-License-Identifier: GPL-2.0-only
/* SPI devices in sysfs, and which driver has each */

#include <dirent.h>
#include <fcntl.h>
#include <stdio.h>
#include <unistd.h>

#include "attach/spi.h"
#include "base/clock.h"
#include "base/file.h"
#include "base/program.h"
#include "strip/devicetree.h"
#include "text/words.h"

#define DEVICES		"/sys/bus/spi/devices"
#define DRIVERS		"/sys/bus/spi/drivers"
/* apa102-spidev looks five times a second whether it must give a name up. */
#define NODE_PATIENCE_SECONDS	5
#define NODE_LOOK_SECONDS	0.02

int spi_open(const struct spi_device *device, const char *file, int flags)
{
	char path[PATH_MAX];

	snprintf(path, sizeof(path), DEVICES "/%s/%s", device->name, file);
	return open(path, flags | O_CLOEXEC);
}

static bool has_file(const struct spi_device *device, const char *file)
{
	int fd = spi_open(device, file, O_PATH);

	return fd >= 0 && !close(fd);
}

static void read_text(const struct spi_device *device, const char *file, char text[SPI_NAME_SIZE])
{
	int fd = spi_open(device, file, O_RDONLY);
	ssize_t size = fd < 0 ? -1 : file_read_fd(fd, text, SPI_NAME_SIZE - 1);

	text[size < 0 ? 0 : size] = '\0';
	text[strcspn(text, "\n")] = '\0';
	if (!strcmp(text, "(null)"))
		*text = '\0';
	if (fd >= 0)
		close(fd);
}

/* The name of what a @link in the device's folder leads to */
static void read_link(const struct spi_device *device, const char *link, char name[SPI_NAME_SIZE])
{
	char path[PATH_MAX], target[PATH_MAX];

	snprintf(path, sizeof(path), DEVICES "/%s/%s", device->name, link);
	if (realpath(path, target))
		snprintf(name, SPI_NAME_SIZE, "%s", strrchr(target, '/') + 1);
}

static int is_visible(const struct dirent *entry)
{
	return *entry->d_name != '.';
}

/* The name of the device's child in that @class */
static void read_child(const struct spi_device *device, const char *class, char name[SPI_NAME_SIZE])
{
	struct dirent **entries = NULL;
	char path[PATH_MAX];
	int found;

	snprintf(path, sizeof(path), DEVICES "/%s/%s", device->name, class);
	for (found = scandir(path, &entries, is_visible, NULL); found > 0; free(entries[--found]))
		snprintf(name, SPI_NAME_SIZE, "%.*s", SPI_NAME_SIZE - 1, entries[0]->d_name);
	free(entries);
}

static bool is_from_tree(const struct spi_device *device)
{
	static const char *const chips[] = { "apa102", "sk9822", "hd108" };
	size_t i;

	for (i = 0; i < ARRAY_SIZE(chips); i++)
		if (strstr(device->modalias, chips[i]))
			return true;
	return has_file(device, "of_node/chain-length");
}

bool spi_read(struct spi_device *device, const char *name, struct error *error)
{
	char controller[SPI_NAME_SIZE] = "";
	unsigned int bus, select;

	*device = (struct spi_device){ };
	snprintf(device->name, sizeof(device->name), "%.*s", SPI_NAME_SIZE - 1, name);
	if (!has_file(device, "modalias"))
		return error_set(error, ENODEV, "there is no SPI device %s", device->name);

	read_link(device, "..", device->bus);
	read_link(device, "../device", controller);
	read_link(device, "driver", device->driver);
	read_child(device, "misc", device->strip);
	read_child(device, "spidev", device->spidev);
	read_text(device, "modalias", device->modalias);
	read_text(device, "driver_override", device->override);
	if (!spi_is_bound_to(device, SPI_STRIP_DRIVER))
		*device->strip = '\0';
	device->from_tree = is_from_tree(device);
	device->described = has_file(device, DT_DESCRIPTION);

	if (sscanf(device->name, "spi%u.%u", &bus, &select) == 2) {
		sprintf(device->identity, "%s-%u", controller, select);
		sprintf(device->spidev, "spidev%u.%u", bus, select);
	} else {
		sprintf(device->identity, "%s", device->name);
	}
	return true;
}

bool spi_read_strip(struct spi_device *device, const struct strip *strip, struct error *error)
{
	struct bus_device bound;

	if (!bus_read_device(&bound, strip, error) || !spi_read(device, bound.name, error))
		return false;
	snprintf(device->strip, sizeof(device->strip), "%.*s", SPI_NAME_SIZE - 1, strip->name);
	return true;
}

bool spi_list(struct spi_device **devices, size_t *count, struct error *error)
{
	struct dirent **entries = NULL;
	int i, found = scandir(DEVICES, &entries, is_visible, versionsort);

	*count = 0;
	if (found < 0 && errno != ENOENT)
		return error_from_errno(error, "cannot read " DEVICES);

	*devices = calloc(found < 1 ? 1 : found, sizeof(**devices));
	for (i = 0; i < found; i++) {
		if (*devices)
			*count += spi_read(*devices + *count, entries[i]->d_name, error);
		free(entries[i]);
	}
	free(entries);
	return *devices || error_no_memory(error);
}

bool spi_answers_to(const struct spi_device *device, const char *name)
{
	text_take(&name, "/dev/");
	return text_is(name, device->name) || text_is(name, device->name + strlen("spi")) ||
	       (*device->spidev && text_is(name, device->spidev));
}

bool spi_is_bound_to(const struct spi_device *device, const char *driver)
{
	return !strcmp(device->driver, driver);
}

/* Write a line to the open @fd, and close it. After a failure, errno has the cause. */
static bool put_line(int fd, const char *text)
{
	char line[SPI_NAME_SIZE + 1];
	int cause, size = snprintf(line, sizeof(line), "%s\n", text);
	bool ok;

	if (fd < 0)
		return false;
	ok = file_write_fd(fd, line, size);
	cause = errno;
	close(fd);
	errno = cause;
	return ok;
}

bool spi_set_override(const struct spi_device *device, const char *driver, struct error *error)
{
	return put_line(spi_open(device, "driver_override", O_WRONLY), driver) ||
	       error_from_errno(error, "cannot choose the driver of %s", device->name);
}

bool spi_unbind(const struct spi_device *device, struct error *error)
{
	return put_line(spi_open(device, "driver/unbind", O_WRONLY), device->name) ||
	       errno == ENOENT || error_from_errno(error, "cannot unbind %s", device->name);
}

/* The kernel may be first, when the driver's module has just been loaded. */
static bool bind_to(const struct spi_device *device, const char *driver)
{
	char path[PATH_MAX], bound[SPI_NAME_SIZE] = "";
	int cause;

	snprintf(path, sizeof(path), DRIVERS "/%s/bind", driver);
	put_line(open(path, O_WRONLY | O_CLOEXEC), device->name);
	cause = errno;
	read_link(device, "driver", bound);
	errno = cause;
	return !strcmp(bound, driver);
}

bool spi_bind_strip(const struct spi_device *device, struct error *error)
{
	if (!spi_set_override(device, device->from_tree ? "" : SPI_STRIP_DRIVER, error))
		return false;
	if (bind_to(device, SPI_STRIP_DRIVER))
		return true;

	error_from_errno(error, "the driver does not take %s", device->name);
	return error_append(error, "; 'sudo dmesg | grep apa102' tells why");
}

static bool await_free_name(const struct spi_device *device, struct error *error)
{
	double deadline = clock_now() + NODE_PATIENCE_SECONDS;
	char path[PATH_MAX];

	snprintf(path, sizeof(path), "/sys/class/cuse/%s", device->spidev);
	while (*device->spidev && !access(path, F_OK)) {
		if (clock_now() > deadline)
			return error_set(error, EBUSY,
					 "apa102-spidev does not give up /dev/%s; stop it first",
					 device->spidev);
		clock_sleep(NODE_LOOK_SECONDS);
	}
	return true;
}

/* Some boards bind spidev by driver_override, as nothing in their tree matches it. */
bool spi_give_to_spidev(const struct spi_device *device, struct error *error)
{
	if (!spi_set_override(device, "", error) || !await_free_name(device, error))
		return false;

	/* At boot, a strip may have taken the device before anything loaded spidev. */
	if (access(DRIVERS "/" SPI_SPIDEV_DRIVER, F_OK) &&
	    !program_load_module(SPI_SPIDEV_DRIVER, error))
		return false;
	if (bind_to(device, SPI_SPIDEV_DRIVER))
		return true;

	return spi_set_override(device, SPI_SPIDEV_DRIVER, error) &&
	       (bind_to(device, SPI_SPIDEV_DRIVER) ||
		error_from_errno(error, "spidev does not take %s", device->name));
}

bool spi_wants_node_back(const char *node)
{
	char name[SPI_NAME_SIZE];
	struct spi_device device;
	struct error ignored;

	if (!text_take(&node, "spidev"))
		return false;
	snprintf(name, sizeof(name), "spi%s", node);
	return spi_read(&device, name, &ignored) && !device.from_tree && !*device.driver &&
	       !*device.override;
}
