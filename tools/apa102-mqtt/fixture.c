// SPDX-License-Identifier: GPL-2.0-only
/* Opening a strip, and keeping the broker informed of it */

#include <stdio.h>

#include "base/clock.h"
#include "discovery.h"
#include "fixture.h"
#include "strip/devicetree.h"

/* The driver does not tell when someone draws, so the strip is checked this often. */
#define REPORT_SECONDS		1
/* Under a flood of commands, states are published no more often than this. */
#define SHORTEST_REPORT_SECONDS	0.1
/* Once a second could hit the dark half of a blink every time. */
#define DARK_LOOK_SECONDS	0.2

static void free_fixture(struct fixture *fixture)
{
	size_t i;

	for (i = 0; i < fixture->light_count; i++) {
		free(fixture->lights[i].address.topic);
		dimmer_free(&fixture->lights[i].dimmer);
	}
	free(fixture->lights);
	plan_free(&fixture->plan);
	leds_close(&fixture->leds);
	free(fixture);
}

static bool make_lights(struct fixture *fixture, struct error *error)
{
	const struct leds *leds = &fixture->leds;
	struct fixture_light *whole = calloc(1 + leds->zone_count, sizeof(*whole));
	size_t i;

	if (!whole)
		return error_no_memory(error);
	fixture->lights = whole;
	fixture->light_count = 1 + leds->zone_count;

	if (!names_of_strip(&whole->address, fixture->board, &fixture->strip, error) ||
	    !dimmer_init(&whole->dimmer, 0, fixture->strip.length, error))
		return false;

	for (i = 0; i < leds->zone_count; i++) {
		struct fixture_light *light = &fixture->lights[1 + i];
		const struct led_zone *zone = &leds->zones[i];

		if (!names_of_zone(&light->address, &whole->address, leds, zone, error) ||
		    !dimmer_init(&light->dimmer, zone->first, zone->last + 1, error))
			return false;
	}
	return true;
}

struct fixture *fixture_open(const struct strip *strip, struct broker *broker,
			     const struct board *board, struct error *error)
{
	struct fixture *fixture = malloc(sizeof(*fixture));

	if (!fixture) {
		error_no_memory(error);
		return NULL;
	}
	*fixture = (struct fixture){
		.broker = broker,
		.board = board,
		.strip = *strip,
		.fade.fd = -1,
		.look_due = NEVER,
	};
	if (!leds_open(&fixture->leds, &fixture->strip, error)) {
		free(fixture);
		return NULL;
	}

	if (plan_init(&fixture->plan, strip, error) && make_lights(fixture, error) &&
	    painter_open(&fixture->painter, &fixture->plan, &fixture->leds, error)) {
		fixture->plan.is_deep = dt_is_hd108(strip);
		return fixture;
	}
	free_fixture(fixture);
	return NULL;
}

void fixture_close(struct fixture *fixture)
{
	memory_close(&fixture->fade);
	painter_close(&fixture->painter);
	free_fixture(fixture);
}

/* As for "apa102ctl toggle", a dark moment in another command's animation is not OFF. */
static void follow(struct fixture *fixture, struct fixture_light *light, double now)
{
	struct dimmer *dimmer = &light->dimmer;

	dimmer_follow(dimmer, &fixture->plan, NULL);
	if (dimmer->is_on) {
		light->on_until = now + LAMP_DARK_SECONDS;
	} else if (claim_is_held(fixture->painter.canvas.device.fd, dimmer->first, dimmer->end)) {
		dimmer->is_on = now < light->on_until;
		if (dimmer->is_on || now < fixture->last_update + LAMP_DARK_SECONDS)
			fixture->look_due = now + DARK_LOOK_SECONDS;
	} else {
		light->on_until = 0;
	}
}

bool fixture_look(struct fixture *fixture, struct error *error)
{
	double now = clock_now();
	size_t i;

	if (!watch_look(&fixture->painter.watch, NULL, error))
		return false;
	fixture->look_due = NEVER;
	for (i = 0; i < fixture->light_count; i++)
		follow(fixture, &fixture->lights[i], now);
	fixture->has_looked = true;
	return true;
}

/* Publish a @state, unless it is the one in @told. */
static void tell(const struct fixture *fixture, const struct address *owner, const char *ending,
		 const char *state, char *told)
{
	char topic[TOPIC_SIZE];

	if (!strcmp(state, told))
		return;
	broker_publish(fixture->broker, names_join(topic, owner->topic, ending), state, true);
	sprintf(told, "%s", state);
}

/* Reading a long strip each second would cost more than all else that an idle service does. */
static bool look_if_changed(struct fixture *fixture, const char *current, struct error *error)
{
	char updates[STRIP_TEXT_SIZE];

	if (!strip_read_text(&fixture->strip, "frames_sent", updates, error))
		return false;
	/* While the bus is stalled, only the current tells of a new picture. */
	if (!strcmp(updates, fixture->seen_updates) && !strcmp(current, fixture->told_current))
		return true;

	memcpy(fixture->seen_updates, updates, sizeof(updates));
	fixture->last_update = clock_now();
	return fixture_look(fixture, error);
}

static bool report(struct fixture *fixture, struct error *error)
{
	char state[DIMMER_STATE_SIZE], current[STRIP_TEXT_SIZE], brightness[STRIP_TEXT_SIZE];
	const struct address *whole = &fixture->lights->address;
	size_t i;

	fixture->last_report = clock_now();
	fixture->report_due = fixture->last_report + REPORT_SECONDS;
	if (!strip_read_text(&fixture->strip, "current_ma", current, error) ||
	    !strip_read_text(&fixture->strip, "brightness", brightness, error) ||
	    !look_if_changed(fixture, current, error))
		return false;

	for (i = 0; i < fixture->light_count; i++) {
		struct fixture_light *light = &fixture->lights[i];

		dimmer_print(&light->dimmer, &fixture->plan, state);
		tell(fixture, &light->address, TOPIC_STATE, state, light->told);
	}
	tell(fixture, whole, TOPIC_CURRENT TOPIC_STATE, current, fixture->told_current);
	tell(fixture, whole, TOPIC_BRIGHTNESS TOPIC_STATE, brightness, fixture->told_brightness);
	return true;
}

void fixture_answer(struct fixture *fixture)
{
	/* If triggers own all its pixels, a command causes no update, and must not seem obeyed. */
	*fixture->seen_updates = '\0';
	fixture->report_due = fixture->last_report + SHORTEST_REPORT_SECONDS;
}

static void tell_availability(const struct fixture *fixture, const char *availability)
{
	char topic[TOPIC_SIZE];
	size_t i;

	for (i = 0; i < fixture->light_count; i++)
		broker_publish(fixture->broker,
			       names_availability(topic, fixture->board,
						  fixture->lights[i].address.id),
			       availability, true);
}

bool fixture_announce(struct fixture *fixture, struct error *error)
{
	const struct discovery discovery = {
		fixture->broker, fixture->board, &fixture->lights->address
	};
	size_t i;

	for (i = 0; i < fixture->light_count; i++) {
		discovery_announce_light(&discovery, &fixture->lights[i].address);
		*fixture->lights[i].told = '\0';
	}
	discovery_announce_current(&discovery);
	discovery_announce_brightness(&discovery);
	*fixture->told_current = '\0';
	*fixture->told_brightness = '\0';

	if (!report(fixture, error))
		return false;
	tell_availability(fixture, "online");
	return true;
}

void fixture_withdraw(const struct fixture *fixture)
{
	tell_availability(fixture, "offline");
}

double fixture_prepare(struct fixture *fixture, struct pollfd *fd)
{
	fixture->has_looked = false;
	return fmin(painter_prepare(&fixture->painter, fd),
		    fmin(fixture->look_due, fixture->report_due));
}

bool fixture_step(struct fixture *fixture, struct error *error)
{
	double now = clock_now();

	if (!painter_step(&fixture->painter, error))
		return false;
	if (now >= fixture->fade_end || fixture->painter.due == NEVER)
		memory_close(&fixture->fade);
	if (now >= fixture->look_due && !fixture_look(fixture, error))
		return false;
	return now < fixture->report_due || report(fixture, error);
}
