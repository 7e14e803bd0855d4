// SPDX-License-Identifier: GPL-2.0-only
/* The one lock for every change to a strip's protection */

#include <fcntl.h>
#include <sys/file.h>
#include <unistd.h>

#include "base/clock.h"
#include "limit/lock.h"

/*
 * Users without root change limits too. Unlike a file of our own, this is there
 * for all of them from the start, and it stays while a strip comes and goes.
 */
#define LOCKED_FOLDER		"/sys/bus/spi"

/* Enough for attach with thousands of LEDs, and less than udev's own patience */
#define PATIENCE_SECONDS	90
#define RETRY_SECONDS		0.01

bool limit_lock(int *lock, struct error *error)
{
	double deadline = clock_now() + PATIENCE_SECONDS;

	/* A system without SPI has no strip to guard. */
	*lock = open(LOCKED_FOLDER, O_RDONLY | O_CLOEXEC);
	if (*lock < 0)
		return errno == ENOENT || error_from_errno(error, "cannot lock " LOCKED_FOLDER);

	while (flock(*lock, LOCK_EX | LOCK_NB)) {
		if (clock_now() > deadline) {
			close(*lock);
			*lock = -1;
			return error_set(error, EBUSY,
					 "another command keeps the strips locked; 'lslocks' names it");
		}
		clock_sleep(RETRY_SECONDS);
	}
	return true;
}
