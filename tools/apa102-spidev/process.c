// SPDX-License-Identifier: GPL-2.0-only
/* Privileges and the service manager */

#include <err.h>
#include <grp.h>
#include <stddef.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/prctl.h>
#include <sys/socket.h>
#include <sys/un.h>
#include <unistd.h>

#include "process.h"

#define NOBODY	65534

/* getgrnam() cannot be linked statically, and /etc/group is enough for a device's group. */
gid_t process_find_group(const char *name)
{
	FILE *file = fopen("/etc/group", "r");
	struct group *group;

	if (!file)
		return NO_GROUP;

	do {
		group = fgetgrent(file);
	} while (group && strcmp(group->gr_name, name));
	fclose(file);
	return group ? group->gr_gid : NO_GROUP;
}

/* We keep @group, so that we can open the strip again after it has been unbound. */
void process_give_up_root(gid_t group)
{
	if (setgroups(0, NULL) || setgid(group == NO_GROUP ? NOBODY : group) || setuid(NOBODY))
		err(EXIT_FAILURE, "cannot give up root");

	/* A CUSE server can read its callers' memory, so no debugger may attach to it. */
	if (prctl(PR_SET_DUMPABLE, 0L, 0L, 0L, 0L) || prctl(PR_SET_NO_NEW_PRIVS, 1L, 0L, 0L, 0L))
		err(EXIT_FAILURE, "cannot lock the process");
}

/* Send systemd a @message of sd_notify(3), with the descriptor @fd unless that is -1. */
void process_notify(const char *message, int fd)
{
	struct sockaddr_un address = { .sun_family = AF_UNIX };
	struct iovec text = { (void *)message, strlen(message) };
	struct msghdr packet = { .msg_name = &address, .msg_iov = &text, .msg_iovlen = 1 };
	const char *path = getenv("NOTIFY_SOCKET");
	union {
		struct cmsghdr header;
		char room[CMSG_SPACE(sizeof(fd))];
	} control = { .room = { } };
	int sender;

	if (!path || strlen(path) >= sizeof(address.sun_path))
		return;

	memcpy(address.sun_path, path, strlen(path));
	if (*path == '@')
		address.sun_path[0] = '\0';
	packet.msg_namelen = offsetof(struct sockaddr_un, sun_path) + strlen(path);

	if (fd >= 0) {
		control.header.cmsg_level = SOL_SOCKET;
		control.header.cmsg_type = SCM_RIGHTS;
		control.header.cmsg_len = CMSG_LEN(sizeof(fd));
		memcpy(CMSG_DATA(&control.header), &fd, sizeof(fd));
		packet.msg_control = &control;
		packet.msg_controllen = sizeof(control);
	}

	sender = socket(AF_UNIX, SOCK_DGRAM, 0);
	if (sendmsg(sender, &packet, 0) < 0)
		warn("cannot reach the service manager");
	close(sender);
}
