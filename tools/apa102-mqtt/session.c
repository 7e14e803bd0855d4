// SPDX-License-Identifier: GPL-2.0-only
/* One connection, through libmosquitto */

#include <mosquitto.h>
#include <mqtt_protocol.h>
#include <netinet/in.h>
#include <netinet/tcp.h>
#include <stdio.h>
#include <sys/random.h>
#include <unistd.h>

#include "base/clock.h"

#include "log.h"
#include "session.h"

#define KEEPALIVE_SECONDS	30
/* With MQTT 5, the broker drops a larger message in place of sending it to us. */
#define LARGEST_PACKET		(256 << 10)
/* Enough to announce a few thousand zones at once */
#define LARGEST_BACKLOG		(4 << 20)
/* What libmosquitto needs for a message beside its text, roughly */
#define MESSAGE_OVERHEAD	200
/* Under a flood, the caller's loop gets its turn after so many seconds. */
#define LONGEST_READ		0.005
/* An answer with a lower code is a success, in every version of MQTT. */
#define FIRST_REFUSAL		0x80

static void fail(struct session *session, int code, const char *reason)
{
	if (!session->failed)
		error_set(&session->failure, code, "%s", reason);
	session->failed = true;
}

/* The other side has closed the connection, or sent something that is not MQTT. */
static void fail_as_closed(struct session *session)
{
	if (session->failed)
		return;

	if (session->tls && !tls_has_sent(session->tls)) {
		/* The refusal came at once, and OpenSSL's first write has swallowed the cause. */
		session->state = SESSION_CONNECTING;
		fail(session, ECONNREFUSED, strerror(ECONNREFUSED));
	} else if (session->tls && !tls_check(session->tls, &session->failure)) {
		session->failed = true;
	} else if (session->state == SESSION_READY) {
		fail(session, ECONNRESET, "it has closed the connection");
	} else {
		session->may_be_too_new = true;
		fail(session, EPROTO, session->tls ? "it does not answer in MQTT" :
		     "it does not answer in MQTT; is that port for mqtts://, or for the web?");
	}
}

/* @status is from libmosquitto, and errno must still be as that has left it. */
static void check(struct session *session, int status)
{
	if (status == MOSQ_ERR_SUCCESS)
		return;

	if (status == MOSQ_ERR_KEEPALIVE)
		fail(session, ETIMEDOUT, "it has stopped answering");
	else if (status == MOSQ_ERR_NOMEM && session->state == SESSION_READY)
		fail(session, ENOMEM, "a message is too large for our memory");
	else if (status == MOSQ_ERR_ERRNO && session->state == SESSION_CONNECTING)
		fail(session, errno, strerror(errno));
	else if (status == MOSQ_ERR_INVAL || status == MOSQ_ERR_MALFORMED_UTF8)
		fail(session, EINVAL, mosquitto_strerror(status));
	else
		fail_as_closed(session);
}

static void on_login(struct mosquitto *client, void *data, int code)
{
	struct session *session = data;

	switch (code) {
	case CONNACK_ACCEPTED:
		session->state = SESSION_READY;
		break;
	case CONNACK_REFUSED_BAD_USERNAME_PASSWORD:
	case CONNACK_REFUSED_NOT_AUTHORIZED:
	case MQTT_RC_BAD_USERNAME_OR_PASSWORD:
	case MQTT_RC_NOT_AUTHORIZED:
		fail(session, EACCES, *session->config->username ?
		     "it refuses the username or the password" :
		     "it refuses us without a username and a password");
		break;
	default:
		session->may_be_too_new = code == CONNACK_REFUSED_PROTOCOL_VERSION ||
					  code == MQTT_RC_UNSUPPORTED_PROTOCOL_VERSION;
		fail(session, EPROTO, code < FIRST_REFUSAL ? mosquitto_connack_string(code) :
							     mosquitto_reason_string(code));
	}
}

static void on_message(struct mosquitto *client, void *data, const struct mosquitto_message *got)
{
	struct session *session = data;
	const struct broker_message message = {
		.topic = got->topic,
		.payload = got->payload ?: "",
		.size = got->payloadlen,
		.retained = got->retain,
	};

	if (session->state == SESSION_READY && message.topic)
		session->message(session, &message);
}

static void note_answer(struct session *session, int code, const char *request)
{
	if (session->unanswered)
		session->unanswered--;
	if (code < FIRST_REFUSAL)
		return;

	if (!session->refused++ && session->will_topic)
		log_line("the broker refuses to let us %s; the login needs %s/%s/# and %s/#",
			 request, BROKER_TOPIC_ROOT, session->config->host,
			 session->config->discovery_prefix);
}

static void on_published(struct mosquitto *client, void *data, int id, int code,
			 const mosquitto_property *properties)
{
	note_answer(data, code, "publish");
}

static void on_subscribed(struct mosquitto *client, void *data, int id, int count,
			  const int *codes)
{
	note_answer(data, count ? *codes : 0, "subscribe");
}

static void on_unsubscribed(struct mosquitto *client, void *data, int id)
{
	note_answer(data, 0, "unsubscribe");
}

/*
 * mosquitto_connect_async() takes no properties, but uses those of an earlier
 * call. Without a host, that call stores them and then fails.
 */
static int ask_for_mqtt5(struct mosquitto *client)
{
	mosquitto_property *properties = NULL;
	int status = mosquitto_int_option(client, MOSQ_OPT_PROTOCOL_VERSION, MQTT_PROTOCOL_V5) ?:
		     mosquitto_property_add_int32(&properties, MQTT_PROP_MAXIMUM_PACKET_SIZE,
						  LARGEST_PACKET);

	if (!status)
		mosquitto_connect_bind_v5(client, NULL, 0, 0, NULL, properties);
	mosquitto_property_free_all(&properties);
	return status;
}

static int configure(struct session *session, bool use_mqtt5)
{
	const struct config *config = session->config;
	struct mosquitto *client = session->client;
	int status = mosquitto_int_option(client, MOSQ_OPT_TCP_NODELAY, true);

	mosquitto_connect_callback_set(client, on_login);
	mosquitto_message_callback_set(client, on_message);
	mosquitto_publish_v5_callback_set(client, on_published);
	mosquitto_subscribe_callback_set(client, on_subscribed);
	mosquitto_unsubscribe_callback_set(client, on_unsubscribed);

	if (!status && use_mqtt5)
		status = ask_for_mqtt5(client);
	if (!status && *config->username)
		status = mosquitto_username_pw_set(client, config->username,
						   *config->password ? config->password : NULL);
	if (!status && session->will_topic)
		status = mosquitto_will_set(client, session->will_topic, strlen(SESSION_WILL),
					    SESSION_WILL, 1, true);
	if (!status && session->tls)
		status = tls_attach(session->tls, client);
	return status;
}

/*
 * A broker ends a connection when another comes with its id. Two machines with one name,
 * or with copies of one SD card, would throw each other out if the id were not random.
 */
static void choose_client_id(struct session *session)
{
	unsigned long long number;

	if (getrandom(&number, sizeof(number), GRND_NONBLOCK) != sizeof(number))
		number = clock_now() * 1e9 + getpid();
	snprintf(session->client_id, sizeof(session->client_id), "apa102-%016llx", number);
}

void session_begin(struct session *session, const char *address, bool use_mqtt5)
{
	if (!*session->client_id)
		choose_client_id(session);
	session->state = SESSION_CONNECTING;
	session->client = mosquitto_new(session->client_id, true, session);
	if (!session->client) {
		fail(session, errno, strerror(errno));
		return;
	}

	check(session, configure(session, use_mqtt5) ?:
		       mosquitto_connect_async(session->client, address,
					       session->config->broker.port, KEEPALIVE_SECONDS));
}

void session_prepare(struct session *session, struct pollfd *fd)
{
	*fd = (struct pollfd){ .fd = mosquitto_socket(session->client), .events = POLLOUT };
	if (session->state != SESSION_CONNECTING)
		fd->events = tls_handshake_events(session->client) ?:
			     POLLIN | (mosquitto_want_write(session->client) ? POLLOUT : 0);
}

/* After a reset, TCP had connected, and the broker's reason may be waiting to be read. */
static void finish_connecting(struct session *session)
{
	socklen_t size = sizeof(int);
	int cause = 0;

	getsockopt(mosquitto_socket(session->client), SOL_SOCKET, SO_ERROR, &cause, &size);
	if (!cause || cause == ECONNRESET || cause == EPIPE)
		session->state = SESSION_LOGGING_IN;
	else
		fail(session, cause, strerror(cause));
}

/* libmosquitto reads one packet a call. */
static void read_packets(struct session *session)
{
	struct pollfd fd = { .fd = mosquitto_socket(session->client), .events = POLLIN };
	bool was_ready = session->state == SESSION_READY;
	double end = clock_now() + LONGEST_READ;
	const int yes = true;

	do
		check(session, mosquitto_loop_read(session->client, 1));
	while (was_ready && !session->failed && clock_now() < end && poll(&fd, 1, 0) > 0);

	/*
	 * A broker that uses Nagle's algorithm, as Mosquitto does, holds the next command
	 * back until we acknowledge this one. The kernel would put that off for 40 ms.
	 */
	if (!session->failed)
		setsockopt(fd.fd, IPPROTO_TCP, TCP_QUICKACK, &yes, sizeof(yes));
}

void session_step(struct session *session, short revents)
{
	if (session->state == SESSION_CONNECTING && revents && !session->failed)
		finish_connecting(session);
	if (session->state == SESSION_CONNECTING || session->failed)
		return;

	if (revents)
		read_packets(session);
	/* During a handshake, libmosquitto 2.0.11 takes a reset for a reason to wait. */
	if (revents & (POLLERR | POLLHUP) && session->state != SESSION_READY)
		fail_as_closed(session);
	if (!session->failed && mosquitto_want_write(session->client))
		check(session, mosquitto_loop_write(session->client, 1));
	if (!session->failed)
		check(session, mosquitto_loop_misc(session->client));
	if (!session->unanswered)
		session->backlog = 0;
}

/* Count a request. libmosquitto would queue them without end for a broker that does not read. */
static bool may_send(struct session *session, size_t size)
{
	if (session->state != SESSION_READY || session->failed)
		return false;

	session->backlog += size + MESSAGE_OVERHEAD;
	if (session->backlog > LARGEST_BACKLOG)
		fail(session, ENOBUFS, "it has stopped reading");
	session->unanswered++;
	return !session->failed;
}

void session_publish(struct session *session, const char *topic, const char *payload, bool retain,
		     bool wants_answer)
{
	int status;

	/* Without an answer, on_published() is called when the message has been written. */
	if (!may_send(session, strlen(topic) + strlen(payload)))
		return;

	status = mosquitto_publish(session->client, NULL, topic, strlen(payload), payload,
				   wants_answer, retain);
	if (status == MOSQ_ERR_QOS_NOT_SUPPORTED)
		status = mosquitto_publish(session->client, NULL, topic, strlen(payload), payload,
					   0, retain);
	/* Only this message is at fault, and a new connection would not help it. */
	if (status == MOSQ_ERR_INVAL || status == MOSQ_ERR_MALFORMED_UTF8 ||
	    status == MOSQ_ERR_OVERSIZE_PACKET) {
		log_limited("cannot publish %s: %s", topic, mosquitto_strerror(status));
		session->unanswered--;
		session->refused++;
	} else {
		check(session, status);
	}
}

void session_subscribe(struct session *session, const char *pattern)
{
	if (may_send(session, strlen(pattern)))
		check(session, mosquitto_subscribe(session->client, NULL, pattern, 0));
}

void session_send_marker(struct session *session)
{
	if (may_send(session, 0))
		check(session, mosquitto_unsubscribe(session->client, NULL,
						     BROKER_TOPIC_ROOT "/marker"));
}

void session_end(struct session *session, bool goodbye)
{
	if (goodbye && session->state == SESSION_READY && !session->failed)
		mosquitto_disconnect(session->client);
	mosquitto_destroy(session->client);

	session->client = NULL;
	session->state = SESSION_NONE;
	session->failed = false;
	session->may_be_too_new = false;
	session->unanswered = 0;
	session->refused = 0;
	session->backlog = 0;
}
