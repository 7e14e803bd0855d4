// SPDX-License-Identifier: GPL-2.0-only
/*
 * Keeps the nodes alive while systemd restarts the service, so that programs
 * can keep them open. Their calls wait until the next run answers.
 *
 * A run that ends in order puts each node's channel in systemd's file
 * descriptor store, and the next run takes it out again. After a plain stop,
 * systemd empties the store and the nodes go.
 *
 * The store stays empty while the service runs. If it held a channel during a
 * crash, a call that we had read but not answered would hang for good, and not
 * even SIGKILL would end its caller.
 */

#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "handover.h"
#include "process.h"

/* As in sd_listen_fds(3) */
#define FIRST_FD	3
#define MESSAGE_SIZE	320

/* The name of a stored descriptor: the node, its mode, speed, word size and open files */
#define LABEL_OUT	"%s,%u,%u,%u,%u"
#define LABEL_IN	"%31[^,],%u,%u,%u,%u"

void handover_leave(const struct node *node)
{
	const struct spidev_state *state = &node->spidev.state;
	char message[MESSAGE_SIZE];

	snprintf(message, sizeof(message), "FDSTORE=1\nFDNAME=" LABEL_OUT, node->name,
		 state->mode, state->speed_hz, state->bits, state->users);
	process_notify(message, node->fd);
}

static void collect_one(struct handover *handover, const char *label, int fd)
{
	struct kept_node kept = { .channel = fd };
	char message[MESSAGE_SIZE];

	snprintf(message, sizeof(message), "FDSTOREREMOVE=1\nFDNAME=%s", label);
	process_notify(message, -1);

	if (handover->count < MAX_NODES &&
	    sscanf(label, LABEL_IN, kept.name, &kept.state.mode, &kept.state.speed_hz,
		   &kept.state.bits, &kept.state.users) == 5)
		handover->nodes[handover->count++] = kept;
	else
		close(fd);
}

/* Call this first: if we then fail, the nodes go, and no program waits for an answer. */
void handover_collect(struct handover *handover)
{
	const char *pid = getenv("LISTEN_PID"), *labels = getenv("LISTEN_FDNAMES");
	char *copy, *rest, *label;
	int fd = FIRST_FD;

	handover->count = 0;
	if (!pid || !labels || strtol(pid, NULL, 10) != getpid())
		return;

	copy = strdup(labels);
	for (rest = copy; (label = strsep(&rest, ":"));)
		collect_one(handover, label, fd++);
	free(copy);
}

struct kept_node *handover_find(struct handover *handover, const char *name)
{
	unsigned int i;

	for (i = 0; i < handover->count; i++)
		if (!strcmp(handover->nodes[i].name, name))
			return &handover->nodes[i];
	return NULL;
}

/* Remove the nodes that have not been resumed. */
void handover_drop_rest(struct handover *handover)
{
	while (handover->count) {
		struct kept_node *kept = &handover->nodes[--handover->count];

		if (kept->channel >= 0) {
			close(kept->channel);
			node_await_removal(kept->name);
		}
	}
}
