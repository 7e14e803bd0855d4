// SPDX-License-Identifier: GPL-2.0-only
/* Passing commands to a strip, and keeping the broker informed of it */

#include <stdio.h>

#include "base/clock.h"
#include "discovery.h"
#include "log.h"
#include "offer.h"
#include "settings/apply.h"

#define REPORT_SECONDS		1
/* Under a flood of commands, states are published no more often than this. */
#define SHORTEST_REPORT_SECONDS	0.1

static void warn_of(const struct error *error)
{
	log_limited("%.*s", (int)strcspn(error->message, "\n"), error->message);
}

static bool name_lights(struct offer *offer, struct error *error)
{
	const struct leds *leds = &offer->fixture.leds;
	size_t i;

	offer->lights = calloc(offer->fixture.light_count, sizeof(*offer->lights));
	if (!offer->lights)
		return error_no_memory(error);
	if (!names_of_strip(&offer->lights->address, offer->board, leds->strip, error))
		return false;

	for (i = 0; i < leds->zone_count; i++)
		if (!names_of_zone(&offer->lights[1 + i].address, &offer->lights->address, leds,
				   &leds->zones[i], error))
			return false;
	return true;
}

struct offer *offer_open(const struct strip *strip, struct broker *broker,
			 const struct board *board, struct error *error)
{
	struct offer *offer = calloc(1, sizeof(*offer));

	if (!(offer || error_no_memory(error)) ||
	    !fixture_open(&offer->fixture, strip, warn_of, error)) {
		free(offer);
		return NULL;
	}

	offer->broker = broker;
	offer->board = board;
	if (name_lights(offer, error))
		return offer;
	offer_close(offer);
	return NULL;
}

void offer_close(struct offer *offer)
{
	size_t i;

	for (i = 0; offer->lights && i < offer->fixture.light_count; i++)
		free(offer->lights[i].address.topic);
	free(offer->lights);
	fixture_close(&offer->fixture);
	free(offer);
}

/* Publish a @state, unless it is the one in @told. */
static void tell(const struct offer *offer, const struct address *owner, const char *ending,
		 const char *state, char *told)
{
	char topic[TOPIC_SIZE];

	if (!strcmp(state, told))
		return;
	broker_publish(offer->broker, names_join(topic, owner->topic, ending), state, true);
	sprintf(told, "%s", state);
}

static bool report(struct offer *offer, struct error *error)
{
	char text[PAYLOAD_STATE_SIZE], brightness[STRIP_TEXT_SIZE];
	const struct address *whole = &offer->lights->address;
	struct fixture *fixture = &offer->fixture;
	size_t i;

	offer->last_report = clock_now();
	offer->report_due = offer->last_report + REPORT_SECONDS;
	if (!fixture_refresh(fixture, error) ||
	    !strip_read_text(&fixture->strip, "brightness", brightness, error))
		return false;

	for (i = 0; i < fixture->light_count; i++) {
		struct light_state state = light_state(&fixture->lights[i], offer->last_report);

		payload_from_state(text, &state);
		tell(offer, &offer->lights[i].address, TOPIC_STATE, text, offer->lights[i].told);
	}
	tell(offer, whole, TOPIC_CURRENT TOPIC_STATE, fixture->current_ma, offer->told_current);
	tell(offer, whole, TOPIC_BRIGHTNESS TOPIC_STATE, brightness, offer->told_brightness);
	return true;
}

static void tell_availability(const struct offer *offer, const char *availability)
{
	char topic[TOPIC_SIZE];
	size_t i;

	for (i = 0; i < offer->fixture.light_count; i++)
		broker_publish(offer->broker,
			       names_availability(topic, offer->board, offer->lights[i].address.id),
			       availability, true);
}

bool offer_announce(struct offer *offer, struct error *error)
{
	const struct discovery discovery = { offer->broker, offer->board, &offer->lights->address };
	size_t i;

	for (i = 0; i < offer->fixture.light_count; i++) {
		discovery_announce_light(&discovery, &offer->lights[i].address);
		*offer->lights[i].told = '\0';
	}
	discovery_announce_current(&discovery);
	discovery_announce_brightness(&discovery);
	*offer->told_current = '\0';
	*offer->told_brightness = '\0';

	if (!report(offer, error))
		return false;
	tell_availability(offer, "online");
	return true;
}

void offer_withdraw(const struct offer *offer)
{
	tell_availability(offer, "offline");
}

/* A command is answered soon with the state in @told, even if that has not changed. */
static void answer(struct offer *offer, char *told)
{
	*told = '\0';
	offer->report_due = offer->last_report + SHORTEST_REPORT_SECONDS;
}

static bool take_command(struct offer *offer, size_t index, const struct broker_message *message,
			 struct error *error)
{
	struct light_command command;
	struct error warning;

	if (!payload_to_command(&command, message->payload, message->size, &warning, error))
		return false;
	if (warning.code)
		log_limited("on %.100s: %s", message->topic, warning.message);

	answer(offer, offer->lights[index].told);
	return fixture_submit(&offer->fixture, &offer->fixture.lights[index], &command, error);
}

/* Of a flood, only the last is written. */
static bool take_brightness(struct offer *offer, const struct broker_message *message,
			    struct error *error)
{
	char text[PAYLOAD_MOST_BYTES + 1];

	return payload_to_text(text, message->payload, message->size, error) &&
	       (setting_parse(SETTING_BRIGHTNESS, text, offer->new_brightness) ||
		error_set(error, ERROR_USAGE, "'%.60s' is not 0 to 255, or 0%% to 100%%", text));
}

bool offer_take(struct offer *offer, const struct broker_message *message, struct error *error)
{
	size_t i;

	if (names_is_topic(message->topic, offer->lights->address.topic,
			   TOPIC_BRIGHTNESS TOPIC_SET))
		return take_brightness(offer, message, error);
	for (i = 0; i < offer->fixture.light_count; i++)
		if (names_is_topic(message->topic, offer->lights[i].address.topic, TOPIC_SET))
			return take_command(offer, i, message, error);

	error->code = ENXIO;
	return false;
}

static void write_brightness(struct offer *offer)
{
	const struct strip *strip = &offer->fixture.strip;
	struct values values = { };
	struct error error;

	memcpy(values.of[SETTING_BRIGHTNESS], offer->new_brightness, STRIP_TEXT_SIZE);
	*offer->new_brightness = '\0';
	if (!settings_resolve(strip, &values, &error) || !settings_apply(strip, &values, 1, &error))
		warn_of(&error);
	answer(offer, offer->told_brightness);
}

double offer_prepare(struct offer *offer, struct pollfd *fd)
{
	return fmin(fixture_prepare(&offer->fixture, fd), offer->report_due);
}

bool offer_step(struct offer *offer, struct error *error)
{
	if (*offer->new_brightness)
		write_brightness(offer);
	return fixture_step(&offer->fixture, error) &&
	       (clock_now() < offer->report_due || report(offer, error));
}
