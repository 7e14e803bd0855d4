// SPDX-License-Identifier: GPL-2.0-only
/* The programs that have a device open, according to /proc */

#include <ctype.h>
#include <dirent.h>
#include <fcntl.h>
#include <limits.h>
#include <stdio.h>
#include <sys/stat.h>
#include <unistd.h>

#include "attach/holders.h"
#include "base/file.h"
#include "text/words.h"

#define COMMAND_SIZE	4096

/* Only links into /dev are followed: a file on a dead network mount would hang stat(). */
static bool is_link_to(int folder, const char *link, dev_t device)
{
	char start[sizeof("/dev/")] = "";
	struct stat status;

	return readlinkat(folder, link, start, sizeof(start) - 1) > 0 && !strcmp(start, "/dev/") &&
	       !fstatat(folder, link, &status, 0) && S_ISCHR(status.st_mode) &&
	       status.st_rdev == device;
}

static bool holds(const char *pid, dev_t device)
{
	char path[PATH_MAX];
	struct dirent *entry;
	bool found = false;
	DIR *files;

	snprintf(path, sizeof(path), "/proc/%s/fd", pid);
	files = opendir(path);
	if (!files)
		return false;

	while (!found && (entry = readdir(files)))
		found = is_link_to(dirfd(files), entry->d_name, device);
	closedir(files);
	return found;
}

/* Returns the size. The text ends with a NUL that does not count. */
static size_t read_process(const char *pid, const char *file, char text[COMMAND_SIZE])
{
	char path[PATH_MAX];
	ssize_t size;

	snprintf(path, sizeof(path), "/proc/%s/%s", pid, file);
	size = file_read(AT_FDCWD, path, text, COMMAND_SIZE - 1);
	size = size < 0 ? 0 : size;
	text[size] = '\0';
	return size;
}

static bool has_argument(const char *command, size_t size, const char *argument)
{
	const char *word;

	for (word = command; word < command + size; word += strlen(word) + 1)
		if (text_is(word, argument))
			return true;
	return false;
}

static bool is_our_service(const char *name, const char *command, size_t size)
{
	return !strncmp(name, "apa102-spidev", strlen("apa102-spidev")) ||
	       !strncmp(name, "apa102-mqtt", strlen("apa102-mqtt")) ||
	       (!strcmp(name, "apa102ctl") && has_argument(command, size, "listen") &&
		has_argument(command, size, "--wait"));
}

/* Returns false for one of our services. The arguments tell one Python script from another. */
static bool name_holder(const char *pid, struct error *error)
{
	char name[COMMAND_SIZE], command[COMMAND_SIZE];
	size_t i, size = read_process(pid, "cmdline", command);

	read_process(pid, "comm", name);
	if (is_our_service(text_trim(name), command, size))
		return false;

	for (i = 0; i < size; i++)
		if (!command[i] || command[i] == '\n')
			command[i] = ' ';
	error_append(error, "\n    process %s: %.70s", pid, size ? text_trim(command) : "unnamed");
	return true;
}

bool holders_check(const char *node, struct error *error)
{
	char path[PATH_MAX];
	struct dirent *entry;
	struct stat status;
	bool held = false;
	DIR *processes;

	snprintf(path, sizeof(path), "/dev/%s", node);
	if (stat(path, &status) || !S_ISCHR(status.st_mode))
		return true;

	processes = opendir("/proc");
	if (!processes)
		return error_from_errno(error, "cannot find out whether /dev/%s is open", node);

	error_set(error, EBUSY, "/dev/%s is open. Stop this first:", node);
	while ((entry = readdir(processes)))
		if (isdigit((unsigned char)*entry->d_name) && holds(entry->d_name, status.st_rdev))
			held |= name_holder(entry->d_name, error);
	closedir(processes);
	return !held;
}
