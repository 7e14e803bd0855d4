// SPDX-License-Identifier: GPL-2.0-only
/* Writing and reading frames through /dev/NAME */

#include <fcntl.h>
#include <stdio.h>
#include <sys/ioctl.h>
#include <unistd.h>

#include <linux/leds-apa102.h>

#include "base/clock.h"
#include "strip/device.h"

#define RESENDS			5
#define RESEND_PAUSE_SECONDS	0.05

bool device_error_gone(const struct strip *strip, struct error *error)
{
	return error_set(error, ENODEV, "%s is gone: its driver was unbound", strip->name);
}

static bool explain_errno(const struct strip *strip, const char *action, struct error *error)
{
	if (errno == ENODEV)
		return device_error_gone(strip, error);
	if (errno == EACCES)
		return error_set(error, EACCES,
				 "no permission to use /dev/%s\n" STRIP_GROUP_ADVICE, strip->name);
	if (errno == EIO)
		return error_set(error, EIO,
				 "the SPI bus of %s failed or is stalled; 'sudo dmesg' may tell why",
				 strip->name);
	return error_from_errno(error, "cannot %s /dev/%s", action, strip->name);
}

static int open_file(const struct strip *strip, int flags)
{
	char path[PATH_MAX];

	snprintf(path, sizeof(path), "/dev/%s", strip->name);
	return open(path, flags | O_CLOEXEC);
}

bool device_check_access(const struct strip *strip, struct error *error)
{
	int fd = open_file(strip, O_RDWR | O_NONBLOCK);

	return (fd >= 0 && !close(fd)) || explain_errno(strip, "open", error);
}

bool device_open(struct device *device, const struct strip *strip, int flags, struct error *error)
{
	off_t size;

	*device = (struct device){ .strip = strip, .fd = open_file(strip, flags) };
	size = device->fd < 0 ? -1 : lseek(device->fd, 0, SEEK_END);
	if (size < 0) {
		explain_errno(strip, "open", error);
		device_discard(device);
		return false;
	}

	/* The file is as large as one frame, which tells its format. */
	device->format = size / strip->length;
	if (size % strip->length ||
	    (device->format != RGB24 && device->format != LBGR32 && device->format != RGB48LE)) {
		device_discard(device);
		return device_error_gone(strip, error);
	}

	device->bytes = calloc(strip->length, RGBA64LE);
	if (!device->bytes) {
		device_discard(device);
		return error_no_memory(error);
	}
	return true;
}

bool device_set_format(struct device *device, enum format format, struct error *error)
{
	static const uint32_t numbers[] = {
		[RGB24] = APA102_FORMAT_RGB24,
		[LBGR32] = APA102_FORMAT_LBGR32,
		[RGB48LE] = APA102_FORMAT_RGB48LE,
		[RGBA64LE] = APA102_FORMAT_RGBA64LE,
	};

	if (!ioctl(device->fd, APA102_IOC_SET_FORMAT, &numbers[format]))
		device->format = format;
	else if (errno != ENOTTY)
		return explain_errno(device->strip, "set the format of", error);
	return true;
}

bool device_set_layer(struct device *device, uint32_t priority, struct error *error)
{
	const struct strip *strip = device->strip;

	if (!ioctl(device->fd, APA102_IOC_SET_LAYER, &priority))
		return true;
	if (errno == ENOTTY)
		return error_set(error, ENOTTY,
				 "the driver that is loaded is older than this program, and has no layers; reboot");
	if (errno == ENOSPC)
		return error_set(error, ENOSPC,
				 "%s has %d layers already, which is the most; 'apa102ctl info' lists them",
				 strip->name, APA102_MAX_LAYERS);
	return explain_errno(strip, "set the layer of", error);
}

/* Returns 0, or the errno of fsync(). */
static int wait_for_bus(struct device *device)
{
	int cause;

	if (device->set_alarm)
		device->set_alarm(DEVICE_PATIENCE_SECONDS);
	cause = fsync(device->fd) ? errno : 0;
	if (device->set_alarm)
		device->set_alarm(0);
	return cause;
}

bool device_sync(struct device *device, struct error *error)
{
	errno = wait_for_bus(device);
	if (errno == EIO)
		device->resent = true;
	else if (errno && errno != EINTR)
		return explain_errno(device->strip, "write to", error);
	return true;
}

/*
 * After a failed transfer, fsync() sends the whole chain again and tells how
 * that went. Returns false with the cause in errno.
 */
static bool resend(struct device *device)
{
	int tries, cause = EIO;
	struct error ignored;
	double failures;

	if (!strip_read_number(device->strip, "bus_errors", &failures, &ignored))
		cause = ENODEV;
	/* If no transfer has failed, the bus is stalled, and more waiting is useless. */
	else if (failures)
		device->fd = open_file(device->strip, O_RDWR | O_NONBLOCK);

	for (tries = 0; device->fd >= 0 && cause == EIO && tries < RESENDS; tries++) {
		if (tries)
			clock_sleep(RESEND_PAUSE_SECONDS);
		cause = wait_for_bus(device);
	}
	device->resent = true;
	errno = cause == EINTR ? EIO : cause;
	return !cause;
}

bool device_close(struct device *device, struct error *error)
{
	bool ok = !close(device->fd) || errno == EINTR;

	device->fd = -1;
	ok = ok || (errno == EIO && resend(device)) ||
	     explain_errno(device->strip, "write to", error);
	device_discard(device);
	return ok;
}

void device_discard(struct device *device)
{
	if (device->fd >= 0)
		close(device->fd);
	free(device->bytes);
	device->fd = -1;
	device->bytes = NULL;
}

bool device_read(struct device *device, uint8_t *bytes, struct error *error)
{
	return pread(device->fd, bytes, device->strip->length * device->format, 0) >= 0 ||
	       explain_errno(device->strip, "read", error);
}

bool device_write(struct device *device, unsigned int first, unsigned int end,
		  struct error *error)
{
	size_t offset = first * device->format, size = (end - first) * device->format;

	return pwrite(device->fd, device->bytes + offset, size, offset) >= 0 ||
	       explain_errno(device->strip, "write to", error);
}
