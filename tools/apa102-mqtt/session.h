/* SPDX-License-Identifier: GPL-2.0-only */
/* One connection to one address of the broker, from its first packet to its end */
#ifndef APA102_MQTT_SESSION_H
#define APA102_MQTT_SESSION_H

#include "broker.h"
#include "tls.h"

#define SESSION_WILL	"offline"

enum session_state {
	SESSION_NONE,
	/* Waiting for TCP */
	SESSION_CONNECTING,
	/* Waiting for TLS, and for the answer to the login */
	SESSION_LOGGING_IN,
	SESSION_READY,
};

struct session {
	/* The owner sets these. @tls and @will_topic may be NULL. */
	const struct config *config;
	struct tls *tls;
	const char *will_topic;
	void (*message)(struct session *session, const struct broker_message *message);

	/* A session that has failed keeps its last state until session_end(). */
	enum session_state state;
	bool failed;
	struct error failure;
	/* The failure may mean that the broker does not know MQTT 5. */
	bool may_be_too_new;
	/* Requests that the broker has yet to answer, and those that it has refused */
	size_t unanswered;
	size_t refused;

	struct mosquitto *client;
	char client_id[24];
	/* Bytes sent since the broker last caught up */
	size_t backlog;
};

/* None of these blocks. Each may set @failed. */
void session_begin(struct session *session, const char *address, bool use_mqtt5);
void session_prepare(struct session *session, struct pollfd *fd);
void session_step(struct session *session, short revents);
void session_publish(struct session *session, const char *topic, const char *payload, bool retain,
		     bool wants_answer);
void session_subscribe(struct session *session, const char *pattern);
/* A request that does nothing. The broker answers it after all that it has queued for us. */
void session_send_marker(struct session *session);
/* Unless we say @goodbye, the broker publishes the will. */
void session_end(struct session *session, bool goodbye);

#endif
