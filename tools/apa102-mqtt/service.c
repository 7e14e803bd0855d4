// SPDX-License-Identifier: GPL-2.0-only
/* The loop: finding the strips, and handing each message to the one that it is for */

#include <signal.h>
#include <sys/signalfd.h>

#include "base/clock.h"
#include "log.h"
#include "obey.h"
#include "service.h"
#include "strip/find.h"
#include "text/words.h"

#define SCAN_SECONDS		1
/* A command for an unknown light causes a scan, since its strip may be new. But not a flood. */
#define SHORTEST_SCAN_SECONDS	0.1
/* Even under a flood that does not end, the strips are drawn this often. */
#define LONGEST_READ_SECONDS	0.1
/* udev needs a while to open a new strip to our group. Only then is a failure worth a line. */
#define QUIET_SCANS		3
/* Home Assistant says "online" here when it starts, whatever its discovery prefix. */
#define BIRTH_TOPIC		"homeassistant/status"

/* What is polled. One entry for each strip follows. */
enum { FD_SIGNALS, FD_BROKER, FD_STRIPS };

struct service {
	struct board board;
	struct broker *broker;
	struct fixture *fixtures;
	size_t fixture_count;
	struct pollfd *fds;
	int signals;

	double scan_due;
	double last_scan;
	unsigned int failed_scans;
	/* Home Assistant has restarted. The answer comes with the next scan, to bound its rate. */
	bool must_announce;
	bool has_seen_twin;
};

/* Take the fixture that @link points to out of the list. */
static void drop(struct service *service, struct fixture **link, const struct error *cause)
{
	struct fixture *fixture = *link;

	if (cause && cause->code != ENODEV && cause->code != ENOENT)
		log_limited("%s", cause->message);
	else
		log_line("%s is gone", fixture->strip.name);
	*link = fixture->next;
	service->fixture_count--;
	fixture_withdraw(fixture);
	fixture_close(fixture);
}

static void with_each(struct service *service,
		      bool (*action)(struct fixture *fixture, struct error *error))
{
	struct fixture **link = &service->fixtures;
	struct error error;

	while (*link) {
		if (action(*link, &error))
			link = &(*link)->next;
		else
			drop(service, link, &error);
	}
}

static bool add_if_new(struct service *service, const struct strip *strip, struct error *error)
{
	struct fixture **link;

	for (link = &service->fixtures; *link; link = &(*link)->next)
		if (!strcmp((*link)->strip.name, strip->name))
			return true;

	*link = fixture_open(strip, service->broker, &service->board, error);
	if (!*link)
		return false;
	service->fixture_count++;

	log_line("offering %s as %s", strip->name, (*link)->lights->address.topic);
	if (!fixture_announce(*link, error))
		drop(service, link, error);
	return true;
}

static void scan(struct service *service)
{
	struct error error, failure;
	struct strip *strips;
	size_t i, count;
	bool ok = strip_list(&strips, &count, &failure);

	if (ok && !count && !service->last_scan)
		log_line("there is no strip yet; 'apa102ctl check' tells why");
	service->last_scan = clock_now();

	for (i = 0; i < count; i++) {
		if (!add_if_new(service, &strips[i], &error)) {
			failure = error;
			ok = false;
		}
	}
	free(strips);

	service->failed_scans = ok ? 0 : service->failed_scans + 1;
	if (service->failed_scans == QUIET_SCANS)
		log_line("%.*s%s; will keep trying", (int)strcspn(failure.message, "\n"),
			 failure.message, failure.code == EACCES ? " without the group spi" : "");
}

static void on_connected(void *data)
{
	static const char *const commands[] = {
		"/+" TOPIC_SET, "/+/zone/+" TOPIC_SET, "/+" TOPIC_BRIGHTNESS TOPIC_SET
	};
	struct service *service = data;
	const struct board *board = &service->board;
	char topic[TOPIC_SIZE];
	size_t i;

	for (i = 0; i < ARRAY_SIZE(commands); i++)
		broker_subscribe(service->broker, names_join(topic, board->topic, commands[i]));
	broker_subscribe(service->broker, names_availability(topic, board, "+"));
	broker_subscribe(service->broker, BIRTH_TOPIC);
	/* Whoever changes the prefix often moves that topic along with it. */
	if (strcmp(names_join(topic, board->config->discovery_prefix, "/status"), BIRTH_TOPIC))
		broker_subscribe(service->broker, topic);

	with_each(service, fixture_announce);
}

static bool offers(const struct service *service, const char *id)
{
	const struct fixture *fixture;
	size_t i;

	for (fixture = service->fixtures; fixture; fixture = fixture->next)
		for (i = 0; i < fixture->light_count; i++)
			if (!strcmp(fixture->lights[i].address.id, id))
				return true;
	return false;
}

/* A strip or a zone may have gone while we were not running, or not connected. */
static void check_availability(struct service *service, const char *id,
			       const struct broker_message *message)
{
	if (strcmp(message->payload, "online"))
		return;

	if (names_is_our_id(&service->board, id)) {
		if (message->retained && !offers(service, id))
			broker_publish(service->broker, message->topic, "offline", true);
	} else if (!service->has_seen_twin) {
		service->has_seen_twin = true;
		log_line("another board, or an earlier installation, has used %s too",
			 service->board.topic);
		log_line("if there are two boards, give each its own 'host' in " CONFIG_NAME);
	}
}

static bool is_topic(const char *topic, const char *start, const char *end)
{
	return !strncmp(topic, start, strlen(start)) && !strcmp(topic + strlen(start), end);
}

/* The code of an error is ENXIO if the topic is that of no entity. */
static bool deliver(struct service *service, const struct broker_message *message,
		    struct error *error)
{
	struct fixture *fixture;
	size_t i;

	for (fixture = service->fixtures; fixture; fixture = fixture->next) {
		if (is_topic(message->topic, fixture->lights->address.topic,
			     TOPIC_BRIGHTNESS TOPIC_SET))
			return obey_take_brightness(fixture, message, error);
		for (i = 0; i < fixture->light_count; i++)
			if (is_topic(message->topic, fixture->lights[i].address.topic, TOPIC_SET))
				return obey_take_command(fixture, &fixture->lights[i], message,
							 error);
	}
	return error_set(error, ENXIO, "there is no such strip or zone");
}

static bool take(struct service *service, const struct broker_message *message, struct error *error)
{
	if (message->retained)
		return error_set(error, ERROR_USAGE, "it was retained, and may be from long ago");
	if (deliver(service, message, error))
		return true;
	if (error->code != ENXIO || clock_now() < service->last_scan + SHORTEST_SCAN_SECONDS)
		return false;

	scan(service);
	return deliver(service, message, error);
}

static void on_message(void *data, const struct broker_message *message)
{
	struct service *service = data;
	const char *id = names_available_id(&service->board, message->topic);
	struct error error;

	/* An empty message only deletes a retained one. */
	if (!message->size)
		return;

	if (id)
		check_availability(service, id, message);
	else if (!strcmp(message->topic, BIRTH_TOPIC) ||
		 is_topic(message->topic, service->board.config->discovery_prefix, "/status"))
		service->must_announce |= !message->retained && text_is(message->payload, "online");
	else if (!take(service, message, &error))
		log_limited("ignoring a message on %.100s: %s", message->topic, error.message);
}

static bool wait_for_work(struct service *service, struct error *error)
{
	size_t count = FD_STRIPS + service->fixture_count;
	struct pollfd *fd = reallocarray(service->fds, count, sizeof(*fd));
	double due = service->scan_due;
	struct fixture *fixture;

	if (!fd)
		return error_no_memory(error);
	service->fds = fd;

	fd[FD_SIGNALS] = (struct pollfd){ .fd = service->signals, .events = POLLIN };
	due = fmin(due, broker_prepare(service->broker, &fd[FD_BROKER]));
	fd += FD_STRIPS;
	for (fixture = service->fixtures; fixture; fixture = fixture->next)
		due = fmin(due, fixture_prepare(fixture, fd++));

	return poll(service->fds, count, ceil(fmax(due - clock_now(), 0) * 1000)) >= 0 ||
	       errno == EINTR || error_from_errno(error, "cannot wait");
}

/* A frame costs far more than a message, so a backlog is read first, and drawn as its outcome. */
static void read_messages(struct service *service)
{
	struct pollfd *fd = &service->fds[FD_BROKER];
	double end = clock_now() + LONGEST_READ_SECONDS;

	broker_step(service->broker, fd->revents);
	while (fd->revents & POLLIN && clock_now() < end) {
		broker_prepare(service->broker, fd);
		if (poll(fd, 1, 0) > 0)
			broker_step(service->broker, fd->revents);
	}
}

static void work(struct service *service)
{
	const struct pollfd *fd = service->fds + FD_STRIPS;
	struct fixture **link = &service->fixtures;

	/* This comes first, since a waiting command may be for the strip's successor. */
	while (*link) {
		if (fd++->revents & POLLHUP)
			drop(service, link, NULL);
		else
			link = &(*link)->next;
	}

	read_messages(service);
	with_each(service, obey_waiting);
	with_each(service, fixture_step);

	if (clock_now() < service->scan_due)
		return;
	service->scan_due = clock_now() + SCAN_SECONDS;
	if (service->must_announce)
		with_each(service, fixture_announce);
	service->must_announce = false;
	scan(service);
}

static int catch_signals(void)
{
	struct sigaction hangup;
	sigset_t set;

	sigemptyset(&set);
	sigaddset(&set, SIGINT);
	sigaddset(&set, SIGTERM);
	/* nohup must keep working. */
	sigaction(SIGHUP, NULL, &hangup);
	if (hangup.sa_handler != SIG_IGN)
		sigaddset(&set, SIGHUP);

	sigprocmask(SIG_BLOCK, &set, NULL);
	return signalfd(-1, &set, SFD_CLOEXEC);
}

bool service_run(const struct config *config, struct error *error)
{
	struct service service = { .signals = catch_signals() };
	const struct broker_client client = {
		.is_service = true,
		.connected = on_connected,
		.message = on_message,
		.data = &service,
	};
	bool ok;

	if (service.signals < 0)
		return error_from_errno(error, "cannot catch signals");
	service.broker = broker_open(config, &client, error);
	if (!service.broker)
		return false;
	names_of_board(&service.board, config);

	scan(&service);
	while ((ok = wait_for_work(&service, error)) && !service.fds[FD_SIGNALS].revents)
		work(&service);

	/* The strips are left to exit(), since close() would wait seconds for a stalled bus. */
	broker_close(service.broker);
	free(service.fds);
	return ok;
}
