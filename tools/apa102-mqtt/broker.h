/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * The connection to the broker, which is made again whenever it is lost
 *
 * A service calls broker_prepare(), poll() and broker_step() in a loop, and
 * nothing here blocks it. A program that does one job calls broker_connect()
 * and broker_settle(), which wait.
 */
#ifndef APA102_MQTT_BROKER_H
#define APA102_MQTT_BROKER_H

#include <poll.h>

#include "config.h"

/* The first level of our own topics, as in apa102/HOST/status */
#define BROKER_TOPIC_ROOT	"apa102"

struct broker;

struct broker_message {
	const char *topic;
	/* A NUL follows the @size bytes, and there may be others among them. */
	const char *payload;
	size_t size;
	/* The broker had stored it before we subscribed. */
	bool retained;
};

/* The callbacks may be NULL. They may publish and subscribe, but not wait or close. */
struct broker_client {
	/* Keep the status topic: "online" while connected, else "offline". */
	bool is_service;
	/* Each connection starts without subscriptions, and the broker may have lost all. */
	void (*connected)(void *data);
	void (*message)(void *data, const struct broker_message *message);
	void *data;
};

/*
 * Does not connect yet. Returns NULL on failure, with the code ERROR_USAGE if
 * the configuration is at fault. @config must outlive the broker.
 */
struct broker *broker_open(const struct config *config, const struct broker_client *client,
			   struct error *error);
/* A service says "offline" first, which may take a second. */
void broker_close(struct broker *broker);

/* Fill in @fd, perhaps with -1. Returns when broker_step() is due, by clock_now(). */
double broker_prepare(struct broker *broker, struct pollfd *fd);
/* Call it after every poll(). It hands over the waiting messages, for a few ms at most. */
void broker_step(struct broker *broker, short revents);

bool broker_is_connected(const struct broker *broker);
/* apa102/HOST/status */
const char *broker_status_topic(const struct broker *broker);

/* Without a connection these do nothing. An empty retained @payload clears the topic. */
void broker_subscribe(struct broker *broker, const char *pattern);
void broker_publish(struct broker *broker, const char *topic, const char *payload, bool retain);

/* Try each of the broker's addresses once, and wait for the outcome. */
bool broker_connect(struct broker *broker, struct error *error);
/*
 * Wait until the broker has answered all that was sent, which includes the retained
 * messages of new subscriptions. Fails if it has refused anything.
 */
bool broker_settle(struct broker *broker, struct error *error);

#endif
