/* SPDX-License-Identifier: GPL-2.0-only */
/* A strip's character device, /dev/NAME, which takes and gives frames */
#ifndef LIB_STRIP_DEVICE_H
#define LIB_STRIP_DEVICE_H

#include "strip/format.h"
#include "strip/strip.h"

/* Two frames of the longest chain take less than this on a 500 kHz bus. */
#define DEVICE_PATIENCE_SECONDS	10

struct device {
	const struct strip *strip;
	/* -1 once it is closed, or if opening it failed */
	int fd;
	enum format format;
	/* The frame to be written, in that format */
	uint8_t *bytes;
	/* A transfer has failed, and the driver has sent its data again. */
	bool resent;
	/*
	 * Only a signal can end the wait for a stalled bus. A program that wants
	 * a time limit sets this to a function that works like alarm().
	 */
	void (*set_alarm)(unsigned int seconds);
};

/* Test whether it can be opened. udev gives the group access a little after it appears. */
bool device_check_access(const struct strip *strip, struct error *error);

/* @flags are those of open(). The format is the strip's until device_set_format(). */
bool device_open(struct device *device, const struct strip *strip, int flags, struct error *error);
/*
 * A driver from before the format ioctl cannot change the format. That is no
 * failure, so a caller that depends on the format checks @device->format.
 */
bool device_set_format(struct device *device, enum format format, struct error *error);
/* Take a layer, or make it the newest. With 0 it goes, and writes are for the picture again. */
bool device_set_layer(struct device *device, uint32_t priority, struct error *error);
/* Wait until all that was written has left the bus. It is closed after a failure too. */
bool device_close(struct device *device, struct error *error);
/* Close it, whatever became of the last frame. Harmless if it is closed already. */
void device_discard(struct device *device);

static inline void device_pack(struct device *device, unsigned int index, struct color color)
{
	format_pack(device->format, device->bytes, index, color);
}

/* The code of an error is that of the system call: ENODEV once the strip is unbound. */
bool device_read(struct device *device, uint8_t *bytes, struct error *error);
/*
 * Write the pixels of @device->bytes from @first to before @end. The driver takes
 * all or none. With O_NONBLOCK, the code EAGAIN means that it has no room now.
 */
bool device_write(struct device *device, unsigned int first, unsigned int end,
		  struct error *error);
/*
 * Send what was written, and wait for the bus or a signal. A failed transfer
 * only sets @device->resent, since the driver sends its data again.
 */
bool device_sync(struct device *device, struct error *error);

/* Fill in the error for a strip that has been unbound, and return false. */
bool device_error_gone(const struct strip *strip, struct error *error);

#endif
