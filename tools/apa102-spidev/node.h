/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef APA102_SPIDEV_NODE_H
#define APA102_SPIDEV_NODE_H

#include "spidev.h"

struct node {
	/* The caller sets these two first. */
	const char *name;
	struct spidev spidev;

	struct fuse_session *session;
	struct fuse_buf request;
	/* The CUSE channel. It is readable while a call waits for node_answer(). */
	int fd;
};

bool node_report_obstacle(const char *name);
bool node_await_removal(const char *name);

void node_create(struct node *node, gid_t group);
void node_resume(struct node *node, int channel);
void node_answer(struct node *node);
void node_close(struct node *node);

#endif
