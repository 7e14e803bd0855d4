// SPDX-License-Identifier: GPL-2.0-only
/* The programs that have a device open, according to /proc */

#include <fcntl.h>
#include <limits.h>
#include <stdio.h>

#include "attach/holders.h"
#include "base/file.h"
#include "base/openers.h"
#include "text/words.h"

#define COMMAND_SIZE	4096

struct search {
	struct error *error;
	bool is_held;
	/* A program may have the device open several times. */
	long last_pid;
};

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

static void note_holder(void *data, const char *pid, const char *fd)
{
	struct search *search = data;

	(void)fd;
	if (atol(pid) != search->last_pid)
		search->is_held |= name_holder(pid, search->error);
	search->last_pid = atol(pid);
}

bool holders_check(const char *node, struct error *error)
{
	struct search search = { .error = error };

	error_set(error, EBUSY, "/dev/%s is open. Stop this first:", node);
	if (!openers_walk(node, note_holder, &search))
		return error_from_errno(error, "cannot find out whether /dev/%s is open", node);
	return !search.is_held;
}
