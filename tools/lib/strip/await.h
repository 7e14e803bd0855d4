/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * Waiting for a strip to appear or come back, and for udev to open it to the group
 *
 * Nothing here blocks. After a failure for which await_goes_on() holds, the
 * caller does its other work and tries again in AWAIT_RETRY_SECONDS.
 */
#ifndef LIB_STRIP_AWAIT_H
#define LIB_STRIP_AWAIT_H

#include "strip/strip.h"

#define AWAIT_RETRY_SECONDS	0.1

/* The caller zeroes it, and sets what it needs of the first three. */
struct await {
	/* As for strip_find() */
	const char *name;
	/* Of the SPI device of a strip that has gone. Until this time, no other will do. */
	const char *identity;
	double same_device_until;
	/* Since when the strip has been there but closed to us, or 0 */
	double refused_since;
};

/* Find the strip, and check that it can be opened. */
bool await_strip(struct await *await, struct strip *strip, struct error *error);
/* Only the check. It fails with EAGAIN at first, and with ETIMEDOUT once udev has had its time. */
bool await_access(struct await *await, const struct strip *strip, struct error *error);

static inline bool await_goes_on(const struct error *error)
{
	return error->code == ENODEV || error->code == ENOENT || error->code == EAGAIN;
}

#endif
