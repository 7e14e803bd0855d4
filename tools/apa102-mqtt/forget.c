// SPDX-License-Identifier: GPL-2.0-only
/*
 * Removing this board's entities from Home Assistant
 *
 * Only the broker knows what was ever announced, so this reads its retained
 * messages back. What a running service still offers stays: removing it would cost
 * the user its room and name in Home Assistant, and it would soon be back.
 */

#include <cjson/cJSON.h>
#include <stdio.h>

#include "actions.h"
#include "broker.h"
#include "names.h"

struct stored {
	struct stored *next;
	char *topic;
	bool says_online;
	/* The contents, if it announces an entity of this board */
	cJSON *config;
	bool is_kept;
};

struct forget {
	struct board board;
	struct broker *broker;
	struct stored *messages;
	/* What arrives now is from under other host names. It is read, but never cleared. */
	bool reads_other_hosts;
	bool lacks_memory;
};

static const char *text_at(const cJSON *object, const char *key)
{
	return cJSON_GetStringValue(cJSON_GetObjectItem(object, key)) ?: "";
}

static bool is_below(const char *topic, const char *parent)
{
	return !strncmp(topic, parent, strlen(parent)) && topic[strlen(parent)] == '/';
}

static cJSON *parse_own_config(const struct board *board, const struct broker_message *message)
{
	cJSON *config;

	if (!strstr(message->topic, board->id))
		return NULL;
	config = cJSON_Parse(message->payload);
	if (names_is_our_id(board, text_at(config, "unique_id")))
		return config;
	cJSON_Delete(config);
	return NULL;
}

static void collect(void *data, const struct broker_message *message)
{
	struct forget *forget = data;
	cJSON *config = message->retained ? parse_own_config(&forget->board, message) : NULL;
	struct stored *stored;

	if (!config && !(message->retained && (forget->reads_other_hosts ||
					       is_below(message->topic, forget->board.topic))))
		return;

	stored = calloc(1, sizeof(*stored));
	if (!stored) {
		cJSON_Delete(config);
		forget->lacks_memory = true;
		return;
	}
	stored->next = forget->messages;
	stored->topic = strdup(message->topic);
	stored->says_online = !strcmp(message->payload, "online");
	stored->config = config;
	stored->is_kept = !config && !is_below(message->topic, forget->board.topic);
	forget->messages = stored;
	forget->lacks_memory |= !stored->topic;
}

static struct stored *find(const struct forget *forget, const char *topic)
{
	struct stored *stored;

	for (stored = forget->messages; stored; stored = stored->next)
		if (!strcmp(stored->topic, topic))
			return stored;
	return NULL;
}

static bool is_online(const struct forget *forget, const char *topic)
{
	const struct stored *stored = find(forget, topic);

	return stored && stored->says_online;
}

static void keep(const struct forget *forget, const char *topic)
{
	struct stored *stored = find(forget, topic);

	if (stored)
		stored->is_kept = true;
}

/* A service that is running goes by the host name that it started with, which may not be ours. */
static void ask_other_hosts(struct forget *forget)
{
	const struct stored *stored;
	const cJSON *list, *entry;

	forget->reads_other_hosts = true;
	for (stored = forget->messages; stored; stored = stored->next) {
		list = cJSON_GetObjectItem(stored->config, "availability");
		for (entry = list ? list->child : NULL; entry; entry = entry->next) {
			const char *topic = text_at(entry, "topic");

			if (is_below(topic, BROKER_TOPIC_ROOT) && !strpbrk(topic, "+#") &&
			    !is_below(topic, forget->board.topic))
				broker_subscribe(forget->broker, topic);
		}
	}
}

/* Keep an entity, and the topics that it reads, if Home Assistant shows it as available. */
static void keep_if_available(const struct forget *forget, struct stored *entity)
{
	const cJSON *list = cJSON_GetObjectItem(entity->config, "availability"), *entry;

	if (!cJSON_GetArraySize(list))
		return;
	for (entry = list->child; entry; entry = entry->next)
		if (!is_online(forget, text_at(entry, "topic")))
			return;

	entity->is_kept = true;
	keep(forget, text_at(entity->config, "state_topic"));
	for (entry = list->child; entry; entry = entry->next)
		keep(forget, text_at(entry, "topic"));
}

/* If two boards use one host name by mistake, the other's topics lie among ours. */
static bool is_host_shared(const struct forget *forget)
{
	const struct stored *stored;

	for (stored = forget->messages; stored; stored = stored->next) {
		const char *id = names_available_id(&forget->board, stored->topic);

		if (id && !names_is_our_id(&forget->board, id))
			return true;
	}
	return false;
}

/* Home Assistant would take an empty state for a fault, so the entities go first. */
static void clear_entities(const struct forget *forget, unsigned int *removed, unsigned int *kept)
{
	struct stored *stored;

	for (stored = forget->messages; stored; stored = stored->next) {
		if (!stored->config)
			continue;
		keep_if_available(forget, stored);
		if (!stored->is_kept)
			broker_publish(forget->broker, stored->topic, "", true);
		++*(stored->is_kept ? kept : removed);
	}
}

static void clear_the_rest(const struct forget *forget)
{
	const char *status = broker_status_topic(forget->broker);
	bool is_shared = is_host_shared(forget);
	const struct stored *stored;

	if (is_online(forget, status))
		keep(forget, status);

	for (stored = forget->messages; stored; stored = stored->next)
		if (!stored->config && !stored->is_kept &&
		    (!is_shared || strstr(stored->topic, forget->board.id)))
			broker_publish(forget->broker, stored->topic, "", true);
}

static bool clear(struct forget *forget, struct error *error)
{
	unsigned int removed = 0, kept = 0;
	char topic[TOPIC_SIZE];

	if (!broker_connect(forget->broker, error))
		return false;
	broker_subscribe(forget->broker, names_discovery(topic, &forget->board, "+", "+"));
	broker_subscribe(forget->broker, names_join(topic, forget->board.topic, "/#"));
	if (!broker_settle(forget->broker, error))
		return false;
	ask_other_hosts(forget);
	if (!broker_settle(forget->broker, error))
		return false;
	if (forget->lacks_memory)
		return error_no_memory(error);

	clear_entities(forget, &removed, &kept);
	clear_the_rest(forget);
	if (!broker_settle(forget->broker, error))
		return false;

	printf("Removed %u %s.\n", removed, removed == 1 ? "entity" : "entities");
	if (kept)
		printf("Kept the %u that the service offers. To remove those too, stop it first:\n"
		       "    sudo systemctl disable --now apa102-mqtt\n", kept);
	return true;
}

bool forget_run(const struct config *config, struct error *error)
{
	struct forget forget = { };
	const struct broker_client client = { .message = collect, .data = &forget };
	bool ok;

	names_of_board(&forget.board, config);
	forget.broker = broker_open(config, &client, error);
	if (!forget.broker)
		return false;
	ok = clear(&forget, error);
	broker_close(forget.broker);

	while (forget.messages) {
		struct stored *stored = forget.messages;

		forget.messages = stored->next;
		cJSON_Delete(stored->config);
		free(stored->topic);
		free(stored);
	}
	return ok;
}
