// SPDX-License-Identifier: GPL-2.0-only
/*
 * Ids and topics
 *
 * Home Assistant ties a user's rooms, scenes and history to an entity's id. So an
 * id is made of what stays the same: the board, the SPI controller and select, and
 * a zone's label. Any change to how it is made would orphan every user's entities.
 */

#include <fcntl.h>
#include <mosquitto.h>
#include <stdio.h>

#include "attach/spi.h"
#include "base/file.h"
#include "broker.h"
#include "log.h"
#include "names.h"
#include "text/words.h"

#define MACHINE_ID	"/etc/machine-id"
/* It tells boards apart whose SD cards are copies of one, machine-id and all. */
#define SERIAL_NUMBER	"/sys/firmware/devicetree/base/serial-number"
#define LONGEST_UTF8	4

/* 64-bit FNV-1a, cut to 48 bits. It keeps ids short, and the machine-id private. */
static unsigned long long hash(const char *text)
{
	uint64_t value = 0xcbf29ce484222325ULL;

	for (; *text; text++)
		value = (value ^ (unsigned char)*text) * 0x100000001b3ULL;
	return (value ^ value >> 48) & 0xffffffffffffULL;
}

/* Returns how many bytes the first character has, or 0 if MQTT forbids it in a topic. */
static int character_size(const char *text)
{
	int size;

	for (size = 1; size <= LONGEST_UTF8 && text[size - 1]; size++)
		if (!mosquitto_validate_utf8(text, size))
			return size;
	return 0;
}

/* Write the @reserved characters, control characters and broken UTF-8 as %XX. */
static void escape(char escaped[LABEL_SIZE], const char *text, const char *reserved)
{
	while (*text) {
		int size = strchr(reserved, *text) ? 0 : character_size(text);

		if (size)
			escaped = mempcpy(escaped, text, size);
		else
			escaped += sprintf(escaped, "%%%02X", (unsigned char)*text);
		text += size ?: 1;
	}
	*escaped = '\0';
}

static const char *read_word(const char *path, char text[STRIP_TEXT_SIZE])
{
	memset(text, 0, STRIP_TEXT_SIZE);
	file_read(AT_FDCWD, path, text, STRIP_TEXT_SIZE - 1);
	return text_trim(text);
}

void names_of_board(struct board *board, const struct config *config)
{
	char machine[STRIP_TEXT_SIZE], serial[STRIP_TEXT_SIZE], both[CONFIG_TOPIC_SIZE];

	sprintf(both, "%s/%s", read_word(MACHINE_ID, machine), read_word(SERIAL_NUMBER, serial));
	if (!strcmp(both, "/")) {
		log_line("there is no " MACHINE_ID ", so a new host name will make new entities");
		sprintf(both, "%s", config->host);
	}

	board->config = config;
	sprintf(board->id, STRIP_STEM "_%012llx_", hash(both));
	sprintf(board->topic, BROKER_TOPIC_ROOT "/%s", config->host);
}

static bool set_topic(struct address *address, const char *parent, const char *between,
		      const char *level, struct error *error)
{
	char escaped[LABEL_SIZE];

	/* With % among them, two labels can never give the same topic. */
	escape(escaped, level, "/+#%");
	if (asprintf(&address->topic, "%s%s%s", parent, between, escaped) >= 0)
		return true;
	address->topic = NULL;
	return error_no_memory(error);
}

bool names_of_strip(struct address *address, const struct board *board, const struct strip *strip,
		    struct error *error)
{
	struct spi_device device;
	struct bus_device bus;

	if (!bus_read_device(&bus, strip, error) || !spi_read(&device, bus.name, error))
		return false;

	sprintf(address->id, "%s%012llx", board->id, hash(device.identity));
	sprintf(address->name, "%s %s", board->config->host, strip->name);
	return set_topic(address, board->topic, "/", strip->name, error);
}

/* The LEDs NAME:left and NAME:rgb:left have the same label. The second is then "rgb:left". */
static const char *unique_label(const struct leds *leds, const struct led_zone *zone)
{
	size_t i;

	for (i = 0; i < leds->zone_count; i++)
		if (&leds->zones[i] != zone && !strcmp(leds->zones[i].label, zone->label))
			return strchr(zone->led, ':') + 1;
	return zone->label;
}

bool names_of_zone(struct address *address, const struct address *strip, const struct leds *leds,
		   const struct led_zone *zone, struct error *error)
{
	const char *label = unique_label(leds, zone);

	sprintf(address->id, "%.*s_zone_%012llx", ID_SIZE / 2, strip->id, hash(label));
	escape(address->name, label, "");
	return set_topic(address, strip->topic, "/zone/", label, error);
}

bool names_is_our_id(const struct board *board, const char *id)
{
	return !strncmp(id, board->id, strlen(board->id));
}

/* It goes by the id, since a strip that is gone may leave its name to another. */
char *names_availability(char topic[TOPIC_SIZE], const struct board *board, const char *id)
{
	snprintf(topic, TOPIC_SIZE, "%s/availability/%s", board->topic, id);
	return topic;
}

const char *names_available_id(const struct board *board, const char *topic)
{
	char start[TOPIC_SIZE];
	size_t length = strlen(names_availability(start, board, ""));

	return strncmp(topic, start, length) ? NULL : topic + length;
}

char *names_discovery(char topic[TOPIC_SIZE], const struct board *board, const char *component,
		      const char *id)
{
	snprintf(topic, TOPIC_SIZE, "%s/%s/%s/config", board->config->discovery_prefix, component,
		 id);
	return topic;
}

char *names_join(char topic[TOPIC_SIZE], const char *start, const char *end)
{
	snprintf(topic, TOPIC_SIZE, "%s%s", start, end);
	return topic;
}

bool names_is_topic(const char *topic, const char *start, const char *end)
{
	return !strncmp(topic, start, strlen(start)) && !strcmp(topic + strlen(start), end);
}
