// SPDX-License-Identifier: GPL-2.0-only
/*
 * Staying connected
 *
 * A round looks the broker's name up and tries each address, first with MQTT 5
 * and if need be with 3.1.1. After a round that fails, or a connection that is
 * lost, comes a pause that doubles each time.
 */

#include <mosquitto.h>
#include <netdb.h>
#include <signal.h>
#include <stdio.h>
#include <sys/resource.h>

#include "base/clock.h"

#include "broker.h"
#include "log.h"
#include "session.h"

/* All in seconds */
#define SHORTEST_PAUSE	0.5
#define LONGEST_PAUSE	10
#define LOOK_UP_TIME	30
#define LOOK_UP_TICK	0.02
#define LOGIN_TIME	10
#define SETTLE_TIME	15
#define GOODBYE_TIME	1
/* How often libmosquitto may look whether a ping is due */
#define TICK		5
/* A connection that has lasted so long makes the next pause short again. */
#define STABLE_TIME	10

#define LARGEST_HEAP	(64 << 20)

enum phase { PAUSED, LOOKING_UP, TRYING, CONNECTED };

/*
 * getaddrinfo() can take many seconds, during which an effect would stand still. So a
 * thread of the C library fills this in. That cannot be stopped, so it outlasts the broker.
 */
static struct gaicb look_up;

struct broker {
	/* It comes first, so that take_message() can find the broker from it. */
	struct session session;
	struct broker_client client;
	char status_topic[CONFIG_TOPIC_SIZE + sizeof(BROKER_TOPIC_ROOT "//status")];

	enum phase phase;
	double phase_began;
	double deadline;
	double pause;

	/* One of the results of the look-up */
	const struct addrinfo *address;
	bool use_mqtt5;
	/* Why this round has failed, and whether a server took part in that */
	struct error failure;
	bool was_reached;
	/* The log names a cause only when it changes. */
	struct error logged;
};

static void enter(struct broker *broker, enum phase phase, double seconds)
{
	broker->phase = phase;
	broker->phase_began = clock_now();
	broker->deadline = broker->phase_began + seconds;
}

static void pause_after(struct broker *broker, const char *what)
{
	if (broker->client.is_service && strcmp(broker->logged.message, broker->failure.message))
		log_line("%s %s: %s; will keep trying", what, broker->session.config->broker.text,
			 broker->failure.message);
	broker->logged = broker->failure;
	enter(broker, PAUSED, broker->pause);
	broker->pause = fmin(2 * broker->pause, LONGEST_PAUSE);
}

static void fail_round(struct broker *broker)
{
	pause_after(broker, "cannot connect to");
}

static void try_address(struct broker *broker, const struct addrinfo *address, bool use_mqtt5)
{
	char text[NI_MAXHOST] = "";

	getnameinfo(address->ai_addr, address->ai_addrlen, text, sizeof(text), NULL, 0,
		    NI_NUMERICHOST);
	broker->address = address;
	broker->use_mqtt5 = use_mqtt5;
	enter(broker, TRYING, LOGIN_TIME);
	session_begin(&broker->session, text, use_mqtt5);
}

static void fail_look_up(struct broker *broker, int status)
{
	if (status == EAI_INPROGRESS)
		error_set(&broker->failure, ENXIO, "its name does not resolve in time");
	else
		error_set(&broker->failure, ENXIO, "its name does not resolve (%s)",
			  gai_strerror(status));
	fail_round(broker);
}

static void begin_round(struct broker *broker)
{
	static const struct addrinfo hints = { .ai_socktype = SOCK_STREAM };
	struct gaicb *list = &look_up;
	int status;

	broker->was_reached = false;
	enter(broker, LOOKING_UP, LOOK_UP_TIME);
	/* The last round has given up on it, but its answer will do. */
	if (gai_error(&look_up) == EAI_INPROGRESS)
		return;

	if (look_up.ar_result)
		freeaddrinfo(look_up.ar_result);
	look_up = (struct gaicb){ broker->session.config->broker.host, .ar_request = &hints };
	status = getaddrinfo_a(GAI_NOWAIT, &list, 1, NULL);
	if (status)
		fail_look_up(broker, status);
}

static void step_look_up(struct broker *broker)
{
	int status = gai_error(&look_up);

	if (!status)
		try_address(broker, look_up.ar_result, true);
	else if (status != EAI_INPROGRESS || clock_now() >= broker->deadline)
		fail_look_up(broker, status);
}

static void try_next(struct broker *broker)
{
	struct session *session = &broker->session;
	bool was_reached = session->state != SESSION_CONNECTING;
	bool try_older = session->may_be_too_new && broker->use_mqtt5;

	/* A refused login says more than another address at which nothing listens. */
	if (was_reached || !broker->was_reached) {
		if (session->failed)
			broker->failure = session->failure;
		else
			error_set(&broker->failure, ETIMEDOUT, "it does not answer");
	}
	broker->was_reached |= was_reached;
	session_end(session, false);

	if (try_older)
		try_address(broker, broker->address, false);
	else if (broker->address->ai_next)
		try_address(broker, broker->address->ai_next, true);
	else
		fail_round(broker);
}

static void publish_status(struct broker *broker, const char *status)
{
	session_publish(&broker->session, broker->status_topic, status, true, true);
}

static void step_login(struct broker *broker, short revents)
{
	struct session *session = &broker->session;

	session_step(session, revents);
	if (session->failed || session->state != SESSION_READY) {
		if (session->failed || clock_now() >= broker->deadline)
			try_next(broker);
		return;
	}

	enter(broker, CONNECTED, TICK);
	*broker->logged.message = '\0';
	if (broker->client.is_service) {
		log_line("connected to %s as %s", session->config->broker.text,
			 session->config->host);
		session_subscribe(session, broker->status_topic);
	}
	if (broker->client.connected)
		broker->client.connected(broker->client.data);
	/* This comes last, so that whoever sees it finds us subscribed. */
	if (broker->client.is_service)
		publish_status(broker, "online");
}

static void step_connected(struct broker *broker, short revents)
{
	session_step(&broker->session, revents);
	broker->deadline = clock_now() + TICK;
	if (!broker->session.failed)
		return;

	broker->failure = broker->session.failure;
	session_end(&broker->session, false);
	if (clock_now() - broker->phase_began >= STABLE_TIME)
		broker->pause = SHORTEST_PAUSE;
	pause_after(broker, "lost");
}

void broker_step(struct broker *broker, short revents)
{
	if (broker->phase == LOOKING_UP)
		step_look_up(broker);
	else if (broker->phase == TRYING)
		step_login(broker, revents);
	else if (broker->phase == CONNECTED)
		step_connected(broker, revents);
	else if (clock_now() >= broker->deadline)
		begin_round(broker);
}

double broker_prepare(struct broker *broker, struct pollfd *fd)
{
	*fd = (struct pollfd){ .fd = -1, .events = POLLIN };
	if (broker->session.failed)
		return clock_now();

	if (broker->phase == LOOKING_UP)
		return clock_now() + LOOK_UP_TICK;
	if (broker->phase != PAUSED)
		session_prepare(&broker->session, fd);
	return broker->deadline;
}

static void take_message(struct session *session, const struct broker_message *message)
{
	struct broker *broker = (struct broker *)session;

	if (broker->client.is_service && !strcmp(message->topic, broker->status_topic)) {
		/* After a power cut, the will of our former self can come when we are back. */
		if (!message->retained && !strcmp(message->payload, SESSION_WILL))
			publish_status(broker, "online");
	} else if (broker->client.message) {
		broker->client.message(broker->client.data, message);
	}
}

/* NULL unless AddressSanitizer is linked in, which reserves terabytes */
extern const char sanitizer[] __asm__("__asan_init") __attribute((__weak__));

/*
 * libmosquitto allocates whatever size a packet claims, up to 256 MB, and MQTT 3.1.1
 * has no way to refuse one. With this limit that fails, and the connection ends.
 */
static void limit_memory(void)
{
	struct rlimit limit;

	if (sanitizer || getrlimit(RLIMIT_DATA, &limit) || limit.rlim_cur <= LARGEST_HEAP)
		return;
	limit.rlim_cur = LARGEST_HEAP;
	setrlimit(RLIMIT_DATA, &limit);
}

struct broker *broker_open(const struct config *config, const struct broker_client *client,
			   struct error *error)
{
	struct broker *broker = malloc(sizeof(*broker));

	if (!broker) {
		error_no_memory(error);
		return NULL;
	}
	*broker = (struct broker){
		.session = { .config = config, .message = take_message },
		.client = *client,
		.phase = PAUSED,
		.pause = SHORTEST_PAUSE,
	};
	sprintf(broker->status_topic, BROKER_TOPIC_ROOT "/%s/status", config->host);
	if (client->is_service)
		broker->session.will_topic = broker->status_topic;

	if (config->broker.tls) {
		broker->session.tls = tls_open(config, error);
		if (!broker->session.tls) {
			free(broker);
			return NULL;
		}
	}
	signal(SIGPIPE, SIG_IGN);
	limit_memory();
	mosquitto_lib_init();
	return broker;
}

static void wait_and_step(struct broker *broker, double deadline)
{
	struct pollfd fd;
	double left = fmin(broker_prepare(broker, &fd), deadline) - clock_now();

	poll(&fd, 1, ceil(fmax(left, 0) * 1000));
	broker_step(broker, fd.revents);
}

static bool wait_for_answers(struct broker *broker, double seconds)
{
	double deadline = clock_now() + seconds;

	while (broker->phase == CONNECTED &&
	       (broker->session.unanswered || broker->session.failed) && clock_now() < deadline)
		wait_and_step(broker, deadline);
	return broker_is_connected(broker) && !broker->session.unanswered;
}

void broker_close(struct broker *broker)
{
	bool goodbye = true;

	if (broker->client.is_service) {
		broker->client = (struct broker_client){ .is_service = false };
		publish_status(broker, SESSION_WILL);
		goodbye = wait_for_answers(broker, GOODBYE_TIME);
	}
	session_end(&broker->session, goodbye);
	tls_close(broker->session.tls);
	mosquitto_lib_cleanup();
	free(broker);
}

bool broker_is_connected(const struct broker *broker)
{
	return broker->phase == CONNECTED && !broker->session.failed;
}

const char *broker_status_topic(const struct broker *broker)
{
	return broker->status_topic;
}

void broker_subscribe(struct broker *broker, const char *pattern)
{
	session_subscribe(&broker->session, pattern);
}

void broker_publish(struct broker *broker, const char *topic, const char *payload, bool retain)
{
	const char *own = broker->status_topic;
	bool is_state = !strncmp(topic, own, strrchr(own, '/') + 1 - own);

	/* Only an answer shows a refusal. For a service's own topics, that to its status does. */
	session_publish(&broker->session, topic, payload, retain,
			!(broker->client.is_service && is_state));
}

bool broker_connect(struct broker *broker, struct error *error)
{
	begin_round(broker);
	while (broker->phase == LOOKING_UP || broker->phase == TRYING)
		wait_and_step(broker, NEVER);
	return broker->phase == CONNECTED ||
	       error_set(error, broker->failure.code, "cannot connect to %s: %s",
			 broker->session.config->broker.text, broker->failure.message);
}

bool broker_settle(struct broker *broker, struct error *error)
{
	const struct config *config = broker->session.config;
	bool answered = wait_for_answers(broker, SETTLE_TIME);

	/* A broker may send the retained messages only after it has answered the subscription. */
	if (answered) {
		session_send_marker(&broker->session);
		answered = wait_for_answers(broker, SETTLE_TIME);
	}
	if (!answered)
		return error_set(error, EIO, "lost %s: %s", config->broker.text,
				 broker->phase == CONNECTED ? "it does not answer" :
							      broker->failure.message);
	return !broker->session.refused ||
	       error_set(error, EPERM, "%s does not let this login use both %s/%s/# and %s/#",
			 config->broker.text, BROKER_TOPIC_ROOT, config->host,
			 config->discovery_prefix);
}
