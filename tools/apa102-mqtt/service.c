// SPDX-License-Identifier: GPL-2.0-only
/* The loop: finding the strips, and handing each message to the one that it is for */

#include "base/event.h"
#include "strip/await.h"
#include "strip/find.h"
#include "text/words.h"

#include "actions.h"
#include "log.h"
#include "offer.h"

#define SCAN_SECONDS		1
/* A command for an unknown light causes a scan, since its strip may be new. But not a flood. */
#define SHORTEST_SCAN_SECONDS	0.1
/* Even under a flood that does not end, the strips are drawn this often. */
#define LONGEST_READ_SECONDS	0.1
/* Home Assistant says "online" here when it starts, whatever its discovery prefix. */
#define BIRTH_TOPIC		"homeassistant/status"

struct service {
	struct board board;
	struct broker *broker;
	struct offer *offers;
	size_t offer_count;
	/* The broker's, and then one for each offer */
	struct pollfd *fds;

	double scan_due;
	double last_scan;
	struct await await;
	int logged_code;
	/* Home Assistant has restarted. The answer comes with the next scan, to bound its rate. */
	bool must_announce;
	bool has_seen_twin;
};

/* Take the offer that @link points to out of the list. */
static void drop(struct service *service, struct offer **link, const struct error *cause)
{
	struct offer *offer = *link;

	if (cause && cause->code != ENODEV && cause->code != ENOENT)
		log_limited("%s", cause->message);
	else
		log_line("%s is gone", offer->fixture.strip.name);
	*link = offer->next;
	service->offer_count--;
	offer_withdraw(offer);
	offer_close(offer);
}

static void with_each(struct service *service,
		      bool (*action)(struct offer *offer, struct error *error))
{
	struct offer **link = &service->offers;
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
	struct offer **link;

	for (link = &service->offers; *link; link = &(*link)->next)
		if (!strcmp((*link)->fixture.strip.name, strip->name))
			return true;

	if (!await_access(&service->await, strip, error))
		return false;
	*link = offer_open(strip, service->broker, &service->board, error);
	if (!*link)
		return false;
	service->offer_count++;

	log_line("offering %s as %s", strip->name, (*link)->lights->address.topic);
	if (!offer_announce(*link, error))
		drop(service, link, error);
	return true;
}

/* A strip that is just coming or going is not worth a line, nor is the same failure twice. */
static void log_failure(struct service *service, const struct error *error)
{
	if (await_goes_on(error) || error->code == service->logged_code)
		return;

	service->logged_code = error->code;
	log_line("%.*s%s; will keep trying", (int)strcspn(error->message, "\n"), error->message,
		 error->code == ETIMEDOUT ? " without the group spi" : "");
}

static void scan(struct service *service)
{
	struct strip *strips;
	struct error error;
	size_t i, count;

	if (!strip_list(&strips, &count, &error))
		log_failure(service, &error);
	else if (!count && !service->last_scan)
		log_line("there is no strip yet; 'apa102ctl check' tells why");
	service->last_scan = clock_now();

	for (i = 0; i < count; i++)
		if (!add_if_new(service, &strips[i], &error))
			log_failure(service, &error);
	free(strips);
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

	with_each(service, offer_announce);
}

static bool is_offered(const struct service *service, const char *id)
{
	const struct offer *offer;
	size_t i;

	for (offer = service->offers; offer; offer = offer->next)
		for (i = 0; i < offer->fixture.light_count; i++)
			if (!strcmp(offer->lights[i].address.id, id))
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
		if (message->retained && !is_offered(service, id))
			broker_publish(service->broker, message->topic, "offline", true);
	} else if (!service->has_seen_twin) {
		service->has_seen_twin = true;
		log_line("another board, or an earlier installation, has used %s too",
			 service->board.topic);
		log_line("if there are two boards, give each its own 'host' in " CONFIG_NAME);
	}
}

/* The code of an error is ENXIO if the topic is that of no entity. */
static bool deliver(struct service *service, const struct broker_message *message,
		    struct error *error)
{
	struct offer *offer;

	for (offer = service->offers; offer; offer = offer->next) {
		if (offer_take(offer, message, error))
			return true;
		if (error->code != ENXIO)
			return false;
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
		 names_is_topic(message->topic, service->board.config->discovery_prefix, "/status"))
		service->must_announce |= !message->retained && text_is(message->payload, "online");
	else if (!take(service, message, &error))
		log_limited("ignoring a message on %.100s: %s", message->topic, error.message);
}

/* Returns false if it is time to stop. The code of @error is then 0, unless it has failed. */
static bool wait_for_work(struct service *service, struct error *error)
{
	size_t count = 1 + service->offer_count;
	struct pollfd *fd = reallocarray(service->fds, count, sizeof(*fd));
	struct offer *offer;
	double due;

	if (!fd)
		return error_no_memory(error);
	service->fds = fd;

	due = fmin(service->scan_due, broker_prepare(service->broker, fd++));
	for (offer = service->offers; offer; offer = offer->next)
		due = fmin(due, offer_prepare(offer, fd++));

	error->code = 0;
	return event_wait(service->fds, count, due);
}

/* A frame costs far more than a message, so a backlog is read first, and drawn as its outcome. */
static void read_messages(struct service *service)
{
	struct pollfd *fd = service->fds;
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
	const struct pollfd *fd = service->fds + 1;
	struct offer **link = &service->offers;

	/* This comes first, since a waiting command may be for the strip's successor. */
	while (*link) {
		if (fd++->revents & POLLHUP)
			drop(service, link, NULL);
		else
			link = &(*link)->next;
	}

	read_messages(service);
	with_each(service, offer_step);

	if (clock_now() < service->scan_due)
		return;
	service->scan_due = clock_now() + SCAN_SECONDS;
	if (service->must_announce)
		with_each(service, offer_announce);
	service->must_announce = false;
	scan(service);
}

bool service_run(const struct config *config, struct error *error)
{
	struct service service = { };
	const struct broker_client client = {
		.is_service = true,
		.connected = on_connected,
		.message = on_message,
		.data = &service,
	};

	event_catch_service_stop();
	service.broker = broker_open(config, &client, error);
	if (!service.broker)
		return false;
	names_of_board(&service.board, config);

	scan(&service);
	while (wait_for_work(&service, error))
		work(&service);

	/* The strips are left to exit(), since close() would wait seconds for a stalled bus. */
	broker_close(service.broker);
	free(service.fds);
	return !error->code;
}
