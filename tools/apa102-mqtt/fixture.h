/* SPDX-License-Identifier: GPL-2.0-only */
/* One strip as a device in Home Assistant: its lights, its sensor and its number */
#ifndef APA102_MQTT_FIXTURE_H
#define APA102_MQTT_FIXTURE_H

#include "broker.h"
#include "lamp/lamp.h"
#include "lights/dimmer.h"
#include "lights/painter.h"
#include "names.h"

struct fixture_light {
	struct address address;
	struct dimmer dimmer;
	/* Until then it counts as on, even if another command's animation has it dark. */
	double on_until;
	/* The state that was last published, or empty to publish it in any case */
	char told[DIMMER_STATE_SIZE];
};

struct fixture {
	struct fixture *next;
	struct broker *broker;
	const struct board *board;

	struct strip strip;
	struct leds leds;
	struct plan plan;
	struct painter painter;
	/* The whole strip, and then its zones */
	struct fixture_light *lights;
	size_t light_count;

	/* The plan has been compared with the strip since the last poll(). */
	bool has_looked;
	/* The last OFF could not be stored, so the picture that is remembered is stale. */
	bool memory_is_stale;
	/* It is open until @fade_end, while a transition leads to OFF. */
	struct memory fade;
	double fade_end;
	/* What waits to be obeyed: a command, unless @commanded is NULL, and a setting */
	struct fixture_light *commanded;
	struct command command;
	char new_brightness[STRIP_TEXT_SIZE];

	/* When a light that an animation has dark is looked at again, or NEVER */
	double look_due;
	/* When a report last found that the strip had been updated */
	double last_update;
	double report_due;
	double last_report;
	/* The attribute frames_sent when a report last read the strip, or empty */
	char seen_updates[STRIP_TEXT_SIZE];
	char told_current[STRIP_TEXT_SIZE];
	char told_brightness[STRIP_TEXT_SIZE];
};

/* It draws nothing. Returns NULL on failure. */
struct fixture *fixture_open(const struct strip *strip, struct broker *broker,
			     const struct board *board, struct error *error);
void fixture_close(struct fixture *fixture);

/* Returns when fixture_step() is due. */
double fixture_prepare(struct fixture *fixture, struct pollfd *fd);
/* Draw, and publish what has changed. A failure means that the strip is gone. */
bool fixture_step(struct fixture *fixture, struct error *error);

/* Publish its entities, their states, and that they are available. */
bool fixture_announce(struct fixture *fixture, struct error *error);
void fixture_withdraw(const struct fixture *fixture);

/* Bring the plan and the lights up to date with what the strip shows. */
bool fixture_look(struct fixture *fixture, struct error *error);
/* Have the states published soon, in answer to a command. */
void fixture_answer(struct fixture *fixture);

#endif
