// SPDX-License-Identifier: GPL-2.0-only
/* Small files, read and written whole */

#include <errno.h>
#include <fcntl.h>
#include <libgen.h>
#include <limits.h>
#include <stdio.h>
#include <sys/stat.h>
#include <unistd.h>

#include "base/file.h"
#include "base/signals.h"
#include "base/util.h"

/* Read to the end of the file, or until @room is full. Returns the size, or -1. */
ssize_t file_read_fd(int fd, void *data, size_t room)
{
	size_t size = 0;

	while (size < room) {
		ssize_t got = read(fd, data + size, room - size);

		if (!got)
			break;
		if (got > 0)
			size += got;
		else if (errno != EINTR)
			return -1;
	}
	return size;
}

/* @path is relative to the open @folder, as for openat(). */
ssize_t file_read(int folder, const char *path, void *data, size_t room)
{
	int cause, fd = openat(folder, path, O_RDONLY | O_CLOEXEC);
	ssize_t size;

	if (fd < 0)
		return -1;

	size = file_read_fd(fd, data, room);
	cause = errno;
	close(fd);
	errno = cause;
	return size;
}

bool file_write_fd(int fd, const void *data, size_t size)
{
	while (size) {
		ssize_t done = write(fd, data, size);

		if (done < 0)
			return false;
		data += done;
		size -= done;
	}
	return true;
}

static bool copy_rights(int fd, const char *path)
{
	mode_t mask = umask(0);
	struct stat old;

	umask(mask);
	if (lstat(path, &old) || !S_ISREG(old.st_mode))
		return !fchmod(fd, 0666 & ~mask);

	/* Only root can give a file away, and FAT has neither owners nor modes. */
	return (!fchown(fd, old.st_uid, old.st_gid) || errno == EPERM) &&
	       (!fchmod(fd, old.st_mode & ALLPERMS) || errno == EPERM);
}

static bool write_and_rename(char *draft, const char *path, const char *data, size_t size)
{
	int error, fd = mkostemp(draft, O_CLOEXEC);
	bool done;

	if (fd < 0)
		return false;

	done = copy_rights(fd, path) && file_write_fd(fd, data, size) && !fsync(fd) &&
	       !rename(draft, path);
	error = errno;
	close(fd);
	if (!done)
		unlink(draft);
	errno = error;
	return done;
}

/* After a crash or a power cut, the file is either all old or all new. It follows no link. */
bool file_replace_here(const char *path, const char *data, size_t size)
{
	char draft[PATH_MAX + sizeof(".XXXXXX")];
	sigset_t before;
	bool done;
	int folder;

	/* rename() would replace a read-only file too. */
	if (access(path, W_OK) && errno != ENOENT)
		return false;
	snprintf(draft, sizeof(draft), "%s.XXXXXX", path);

	signals_hold(&before);
	done = write_and_rename(draft, path, data, size);
	signals_release(&before);
	if (!done)
		return false;

	folder = open(dirname(draft), O_RDONLY | O_CLOEXEC);
	if (folder >= 0) {
		fsync(folder);
		close(folder);
	}
	return true;
}

/* If @path is a symbolic link, it is the link's target that is replaced. */
bool file_replace(const char *path, const char *data, size_t size)
{
	char target[PATH_MAX];

	return file_replace_here(realpath(path, target) ?: path, data, size);
}
