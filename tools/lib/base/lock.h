/* SPDX-License-Identifier: GPL-2.0-only */
/* Advisory locks on ranges of bytes. They belong to the open file, and end with it. */
#ifndef LIB_BASE_LOCK_H
#define LIB_BASE_LOCK_H

#include <errno.h>
#include <fcntl.h>
#include <stdbool.h>

/*
 * @type is F_RDLCK, F_WRLCK or F_UNLCK. It never waits, and returns false only if
 * another lock is in the way: where locks do not work, the caller goes on without.
 */
static inline bool lock_set(int fd, short type, off_t start, off_t length)
{
	struct flock range = { .l_type = type, .l_start = start, .l_len = length };

	return !fcntl(fd, F_OFD_SETLK, &range) || errno != EAGAIN;
}

/* Whether another open file has a lock of any type in the range */
static inline bool lock_is_taken(int fd, off_t start, off_t length)
{
	struct flock range = { .l_type = F_WRLCK, .l_start = start, .l_len = length };

	return !fcntl(fd, F_OFD_GETLK, &range) && range.l_type != F_UNLCK;
}

#endif
