/* SPDX-License-Identifier: GPL-2.0-only */
/* One strip as a device in Home Assistant: its lights, its sensor and its number */
#ifndef APA102_MQTT_OFFER_H
#define APA102_MQTT_OFFER_H

#include "broker.h"
#include "light/fixture.h"
#include "names.h"
#include "payload.h"

struct offered_light {
	struct address address;
	/* The state that was last published, or empty to publish it in any case */
	char told[PAYLOAD_STATE_SIZE];
};

struct offer {
	struct offer *next;
	struct broker *broker;
	const struct board *board;

	struct fixture fixture;
	/* One for each of the fixture's */
	struct offered_light *lights;
	/* The setting that waits to be written, or empty */
	char new_brightness[STRIP_TEXT_SIZE];

	double report_due;
	double last_report;
	char told_current[STRIP_TEXT_SIZE];
	char told_brightness[STRIP_TEXT_SIZE];
};

/* It draws nothing. Returns NULL on failure. */
struct offer *offer_open(const struct strip *strip, struct broker *broker,
			 const struct board *board, struct error *error);
void offer_close(struct offer *offer);

/* Publish its entities, their states, and that they are available. */
bool offer_announce(struct offer *offer, struct error *error);
void offer_withdraw(const struct offer *offer);

/* A bad message changes nothing. The code of the error is ENXIO if it is not for this strip. */
bool offer_take(struct offer *offer, const struct broker_message *message, struct error *error);
/* Returns when offer_step() is due. */
double offer_prepare(struct offer *offer, struct pollfd *fd);
/* Obey, draw, and publish what has changed. A failure means that the strip is gone. */
bool offer_step(struct offer *offer, struct error *error);

#endif
