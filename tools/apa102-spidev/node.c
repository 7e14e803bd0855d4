// SPDX-License-Identifier: GPL-2.0-only
/*
 * A node in /dev, made through CUSE. The kernel removes the node when the last
 * descriptor of its channel is closed, so even a crash leaves none behind.
 */

#include <err.h>
#include <errno.h>
#include <limits.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/stat.h>
#include <unistd.h>

#include "node.h"
#include "process.h"

/* systemd closes a stored node in the background, which takes a moment. */
#define REMOVAL_TRIES	100
#define REMOVAL_TRY_US	20000

static bool is_in_class(const char *class, const char *name)
{
	char path[PATH_MAX];

	snprintf(path, sizeof(path), "/sys/class/%s/%s", class, name);
	return !access(path, F_OK);
}

/* Wait for the node of an earlier run to go. Returns false if it stays. */
bool node_await_removal(const char *name)
{
	unsigned int tries;

	for (tries = 0; tries < REMOVAL_TRIES; tries++) {
		if (!is_in_class("cuse", name))
			return true;
		usleep(REMOVAL_TRY_US);
	}
	return false;
}

static const char *describe(mode_t mode)
{
	switch (mode & S_IFMT) {
	case S_IFREG:
		return "a plain file: a script probably wrote to it before the node was there";
	case S_IFDIR:
		return "a folder: 'docker run -v' makes one if the node is not there yet";
	case S_IFLNK:
		return "a symbolic link";
	case S_IFCHR:
	case S_IFBLK:
		return "a device node that the kernel's spidev did not make";
	default:
		return "a pipe or a socket";
	}
}

/* If /dev/@name is taken, say by what, and return true. We never remove it ourselves. */
bool node_report_obstacle(const char *name)
{
	char path[PATH_MAX];
	struct stat status;

	snprintf(path, sizeof(path), "/dev/%s", name);
	if (!node_await_removal(name))
		warnx("%s exists: is apa102-spidev running already?", path);
	else if (is_in_class("spidev", name))
		warnx("%s exists, and belongs to the kernel's spidev. %s%s", path,
		      "If it is on the strip's bus, add 'alone' to the overlay or to attach; ",
		      "else name another node with --as");
	else if (!lstat(path, &status))
		warnx("%s exists, but is %s. Remove it with: sudo %s %s", path,
		      describe(status.st_mode), S_ISDIR(status.st_mode) ? "rmdir" : "rm", path);
	else
		return false;
	return true;
}

/* Returns false if no call is waiting. */
static bool receive(struct node *node)
{
	int size = fuse_session_receive_buf(node->session, &node->request);

	if (size <= 0 && size != -EINTR && size != -EAGAIN)
		errx(EXIT_FAILURE, "the kernel has withdrawn /dev/%s", node->name);
	return size > 0;
}

void node_answer(struct node *node)
{
	if (receive(node))
		fuse_session_process_buf(node->session, &node->request);
}

/* The kernel at once sends CUSE_INIT on a new channel. Answering it creates the node. */
static void open_channel(struct node *node)
{
	char **arguments = (char *[]){ program_invocation_short_name, "-f", NULL };
	char setting[PATH_MAX];
	struct cuse_info info = {
		.dev_info_argc = 1,
		.dev_info_argv = (const char *[]){ setting },
		/* SPI_IOC_MESSAGE holds pointers into the caller's memory. */
		.flags = CUSE_UNRESTRICTED_IOCTL,
	};
	int threaded;

	snprintf(setting, sizeof(setting), "DEVNAME=%s", node->name);
	node->session = cuse_lowlevel_setup(2, arguments, &info, &spidev_ops, &threaded,
					    &node->spidev);
	if (!node->session)
		errx(EXIT_FAILURE, "cannot create /dev/%s without the kernel's module cuse",
		     node->name);

	/* A caller that is killed takes its call back, even after poll() has reported it. */
	node->fd = fuse_session_fd(node->session);
	fcntl(node->fd, F_SETFL, O_NONBLOCK);
}

void node_create(struct node *node, gid_t group)
{
	char path[PATH_MAX];
	struct stat status;

	open_channel(node);
	node_answer(node);

	/* The kernel replaces no file, and one may have come since we last looked. */
	snprintf(path, sizeof(path), "/dev/%s", node->name);
	if (!lstat(path, &status) && !S_ISCHR(status.st_mode))
		errx(EXIT_FAILURE, "another program has just created %s", path);

	if (group != NO_GROUP && (chown(path, 0, group) || chmod(path, 0660)))
		err(EXIT_FAILURE, "cannot open %s to its group", path);
}

/*
 * Serve the node that an earlier run has left on @channel. libfuse answers no
 * call until it has seen CUSE_INIT, which that run has used up. So we read one
 * from a new channel, and swap the channels before libfuse answers it. The
 * kernel ignores the answer, because nothing on the old channel waits for it.
 */
void node_resume(struct node *node, int channel)
{
	open_channel(node);
	if (!receive(node) || dup2(channel, node->fd) < 0)
		errx(EXIT_FAILURE, "cannot take over /dev/%s", node->name);

	close(channel);
	fuse_session_process_buf(node->session, &node->request);
}

void node_close(struct node *node)
{
	fuse_session_destroy(node->session);
	free(node->request.mem);
}
