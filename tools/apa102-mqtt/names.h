/* SPDX-License-Identifier: GPL-2.0-only */
/* The ids, names and topics of the entities */
#ifndef APA102_MQTT_NAMES_H
#define APA102_MQTT_NAMES_H

#include "config.h"
#include "strip/leds.h"

#define ID_SIZE		96
/* Each byte of a label may take three. */
#define LABEL_SIZE	(3 * NAME_MAX + 1)
#define TOPIC_SIZE	2048

/* Below apa102/HOST/NAME, and the first two below a zone's topic too */
#define TOPIC_SET		"/set"
#define TOPIC_STATE		"/state"
#define TOPIC_CURRENT		"/current_ma"
#define TOPIC_BRIGHTNESS	"/brightness"

/* How a strip or a zone is known */
struct address {
	/* Of letters, digits and _. It begins with the board's id. */
	char id[ID_SIZE];
	/* For people, in valid UTF-8 */
	char name[CONFIG_TOPIC_SIZE + LABEL_SIZE];
	/* apa102/HOST/NAME, or apa102/HOST/NAME/zone/LABEL */
	char *topic;
};

/* What the names of all entities on this board have in common */
struct board {
	const struct config *config;
	char id[ID_SIZE / 4];
	/* apa102/HOST */
	char topic[sizeof("apa102/") + CONFIG_TOPIC_SIZE];
};

void names_of_board(struct board *board, const struct config *config);
/* The caller frees @address->topic. */
bool names_of_strip(struct address *address, const struct board *board, const struct strip *strip,
		    struct error *error);
bool names_of_zone(struct address *address, const struct address *strip, const struct leds *leds,
		   const struct led_zone *zone, struct error *error);

bool names_is_our_id(const struct board *board, const char *id);
/* These return @topic. An @id of "+" gives a pattern to subscribe to. */
char *names_availability(char topic[TOPIC_SIZE], const struct board *board, const char *id);
char *names_discovery(char topic[TOPIC_SIZE], const struct board *board, const char *component,
		      const char *id);
char *names_join(char topic[TOPIC_SIZE], const char *start, const char *end);

/* Whether @topic is @start and then @end */
bool names_is_topic(const char *topic, const char *start, const char *end);
/* Returns the id in one of this host's topics of availability, or NULL for any other topic. */
const char *names_available_id(const struct board *board, const char *topic);

#endif
