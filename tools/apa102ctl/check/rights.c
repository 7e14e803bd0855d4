// SPDX-License-Identifier: GPL-2.0-only
/* A strip that the user may not write */

#include <stdio.h>
#include <sys/stat.h>
#include <unistd.h>

#include "check/checks.h"
#include "check/report.h"
#include "common/paths.h"

struct group_entry {
	gid_t id;
	/* A login that began before the user joined does not have the group. */
	bool lists_user;
};

/* Cut the line of a file such as /etc/group that has @key in field @column into its @fields. */
static bool find_entry(const char *path, unsigned int column, const char *key,
		       char copy[LINE_MAX], char *fields[4])
{
	unsigned int i;
	char *line;

	for_each_string(line, path_lines(path)) {
		char *rest = copy;

		snprintf(copy, LINE_MAX, "%s", line);
		for (i = 0; i < 4; i++)
			fields[i] = strsep(&rest, ":");
		if (fields[3] && !strcmp(fields[column], key))
			return true;
	}
	return false;
}

/* A static program cannot use getgrnam(), and the installer makes a local group. */
static bool read_group(struct group_entry *group, const char *user)
{
	char line[LINE_MAX], *fields[4];

	if (!find_entry("/etc/group", 0, "spi", line, fields))
		return false;
	*group = (struct group_entry){ .id = strtoul(fields[2], NULL, 10) };
	while (user && fields[3])
		group->lists_user |= !strcmp(strsep(&fields[3], ","), user);
	return true;
}

static bool is_open_to(const char *path, gid_t group)
{
	struct stat status;

	return !stat(path, &status) && status.st_gid == group && status.st_mode & 0020;
}

static void explain_refusal(const char *path)
{
	char id[NAME_MAX], line[LINE_MAX], *account[4];
	struct group_entry group;

	snprintf(id, sizeof(id), "%u", getuid());
	if (!find_entry("/etc/passwd", 2, id, line, account))
		*account = NULL;

	if (!read_group(&group, *account))
		report(PROBLEM,
		       "you may not write %s, and there is no group spi. Install the driver again, which makes it.",
		       path);
	else if (!is_open_to(path, group.id))
		report(PROBLEM,
		       "you may not write %s, since udev has not opened it to the group spi. See that 60-leds-apa102.rules is installed, then run: sudo udevadm trigger",
		       path);
	else if (group.lists_user)
		report(PROBLEM,
		       "you may not write %s, since this login began before you joined the group spi. Log in again.",
		       path);
	else
		report(PROBLEM,
		       "you may not write %s, since you are not in the group spi. Run 'sudo usermod -aG spi $USER', then log in again.",
		       path);
}

void check_rights(const struct strip *strip)
{
	const char *caller = getenv("SUDO_USER");
	const char *device = PATH("/dev/%s", strip->name);
	const char *setting = PATH(STRIP_CLASS "/%s/brightness", strip->name);
	struct group_entry group;

	if (!path_exists(device))
		report(PROBLEM,
		       "%s is missing, though the strip exists. In a container, pass it in: --device %s",
		       device, device);
	else if (access(device, R_OK | W_OK))
		explain_refusal(device);
	else if (access(setting, W_OK) && errno == EROFS)
		report(NOTE,
		       "the settings of %s cannot be changed from here, since /sys is read-only.",
		       strip->name);
	else if (access(setting, W_OK))
		explain_refusal(setting);
	else if (!geteuid() && caller && strcmp(caller, "root") &&
		 !(read_group(&group, caller) && group.lists_user && is_open_to(device, group.id)))
		report(NOTE,
		       "'%.100s' may need sudo to use %s. To see why, run check without sudo.",
		       caller, strip->name);
}
