// SPDX-License-Identifier: GPL-2.0-only
/*
 * The file in which "off" leaves a strip's picture for "on"
 *
 * All who may use the strip share it. The folder is root's, and only the file is
 * the group's, so no user can put a link in its place, and no umask matters. The
 * udev rule creates it. It is rewritten in place, under a lock.
 */

#include <fcntl.h>
#include <stdio.h>
#include <sys/stat.h>
#include <unistd.h>

#include "base/clock.h"
#include "base/file.h"
#include "base/lock.h"
#include "base/signals.h"
#include "lamp/memory.h"
#include "lamp/snapshot_file.h"
#include "text/pixels.h"

/* The bytes that are locked: one for the content, and then one for each pixel */
#define CONTENT		0
#define FADING		1

/* A program that was suspended with the lock must not keep "off" waiting. */
#define PATIENCE_SECONDS	1
#define RETRY_SECONDS		0.002

bool memory_lock(struct memory *memory, struct error *error)
{
	double deadline = clock_now() + PATIENCE_SECONDS;

	while (!lock_set(memory->fd, F_WRLCK, CONTENT, 1)) {
		if (clock_now() > deadline)
			return error_set(error, EBUSY, "another program keeps %s locked",
					 memory->path);
		clock_sleep(RETRY_SECONDS);
	}
	return true;
}

void memory_unlock(struct memory *memory)
{
	lock_set(memory->fd, F_UNLCK, CONTENT, 1);
}

/* For a system without our udev rule: whoever may write the strip may write the file. */
static bool share_like_device(const struct memory *memory, int folder)
{
	char path[PATH_MAX];
	struct stat node;

	snprintf(path, sizeof(path), "/dev/%s", memory->strip->name);
	/* While udev restores a new strip, the node is not the group's yet. */
	if (stat(path, &node) || (!node.st_uid && !(node.st_mode & 0022)))
		return true;
	return !fchmod(folder, 0755) && !fchown(memory->fd, node.st_uid, node.st_gid) &&
	       !fchmod(memory->fd, node.st_mode & DEFFILEMODE);
}

static bool open_in(struct memory *memory, int folder, bool create)
{
	struct stat status;

	memory->fd = openat(folder, memory->path + sizeof(MEMORY_FOLDER),
			    O_RDWR | O_NOFOLLOW | O_NONBLOCK | O_CLOEXEC | (create ? O_CREAT : 0),
			    0600);
	if (memory->fd < 0 || fstat(memory->fd, &status))
		return false;
	if (!S_ISREG(status.st_mode) || status.st_nlink != 1) {
		errno = ELOOP;
		return false;
	}
	if (create)
		share_like_device(memory, folder);
	return true;
}

static void explain_errno(const struct memory *memory, struct error *error)
{
	if (errno == ELOOP)
		error_set(error, ELOOP, "%s is a link, or no regular file; delete it",
			  memory->path);
	else if (geteuid() && (errno == ENOENT || errno == EACCES))
		error_set(error, errno,
			  "cannot open %s: %s\nA reboot, or 'sudo apa102ctl off', sets that file up.",
			  memory->path, strerror(errno));
	else
		error_from_errno(error, "cannot open %s", memory->path);
}

bool memory_open(struct memory *memory, const struct strip *strip, bool for_writing,
		 struct error *error)
{
	bool ok, create = for_writing && !geteuid();
	int folder;

	*memory = (struct memory){ .strip = strip, .fd = -1 };
	sprintf(memory->path, MEMORY_FOLDER "/%s.picture", strip->name);
	if (create) {
		mkdir("/run", 0755);
		mkdir(MEMORY_FOLDER, 0755);
	}

	folder = open(MEMORY_FOLDER, O_RDONLY | O_DIRECTORY | O_NOFOLLOW | O_CLOEXEC);
	ok = folder >= 0 && open_in(memory, folder, create);
	if (!ok)
		explain_errno(memory, error);
	if (folder >= 0)
		close(folder);
	if (ok && memory_lock(memory, error))
		return true;

	memory_close(memory);
	return false;
}

void memory_close(struct memory *memory)
{
	if (memory->fd >= 0)
		close(memory->fd);
	memory->fd = -1;
}

bool memory_read(struct memory *memory, struct snapshot *snapshot, struct error *error)
{
	const struct strip *strip = memory->strip;

	if (!lseek(memory->fd, 0, SEEK_END))
		return snapshot_init_dark(snapshot, strip->length, strip->width, error);

	lseek(memory->fd, 0, SEEK_SET);
	if (!snapshot_read(snapshot, memory->fd, memory->path, error))
		return false;
	if (snapshot_fit(snapshot, strip, error))
		return true;
	snapshot_free(snapshot);
	return false;
}

/* Signals are held back, so that Ctrl-C cannot leave half a file. */
bool memory_write(struct memory *memory, const struct snapshot *snapshot, struct error *error)
{
	sigset_t before;
	char *text;
	bool ok;

	if (!snapshot_to_text(snapshot, &text, error))
		return false;

	signals_hold(&before);
	ok = (!lseek(memory->fd, 0, SEEK_SET) && file_write_fd(memory->fd, text, strlen(text)) &&
	      !ftruncate(memory->fd, strlen(text))) ||
	     error_from_errno(error, "cannot write %s", memory->path);
	signals_release(&before);
	free(text);
	return ok;
}

void memory_mark_fading(struct memory *memory, const bool *pixels)
{
	unsigned int first, end = 0;

	if (!pixels)
		lock_set(memory->fd, F_RDLCK, FADING, memory->strip->length);
	while (pixels && pixels_next_run(pixels, memory->strip->length, &first, &end))
		lock_set(memory->fd, F_RDLCK, FADING + first, end - first);
}

bool memory_is_fading(const struct memory *memory, unsigned int first, unsigned int count)
{
	return lock_is_taken(memory->fd, FADING + first, count);
}
