// SPDX-License-Identifier: GPL-2.0-only
/* Searching /proc for the open files of a device */

#include <ctype.h>
#include <dirent.h>
#include <limits.h>
#include <stdio.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "base/openers.h"

/*
 * Only links that end in the device's @path are followed, as one does in a chroot too:
 * a file on a dead network mount would hang stat().
 */
static bool is_link_to(int folder, const char *link, const char *path, dev_t device)
{
	char target[PATH_MAX];
	ssize_t size = readlinkat(folder, link, target, sizeof(target)), end = strlen(path);
	struct stat status;

	return size >= end && !memcmp(target + size - end, path, end) &&
	       !fstatat(folder, link, &status, 0) && S_ISCHR(status.st_mode) &&
	       status.st_rdev == device;
}

bool openers_walk(const char *node, void (*visit)(void *data, const char *pid, const char *fd),
		  void *data)
{
	struct dirent *process, *file;
	DIR *processes, *files;
	char path[PATH_MAX], folder[PATH_MAX];
	struct stat status;

	snprintf(path, sizeof(path), "/dev/%s", node);
	if (stat(path, &status) || !S_ISCHR(status.st_mode))
		return true;

	processes = opendir("/proc");
	if (!processes)
		return false;

	while ((process = readdir(processes))) {
		snprintf(folder, sizeof(folder), "/proc/%s/fd", process->d_name);
		files = isdigit((unsigned char)*process->d_name) ? opendir(folder) : NULL;
		if (!files)
			continue;
		while ((file = readdir(files)))
			if (is_link_to(dirfd(files), file->d_name, path, status.st_rdev))
				visit(data, process->d_name, file->d_name);
		closedir(files);
	}
	closedir(processes);
	return true;
}
