/* SPDX-License-Identifier: GPL-2.0-only */
/* The retained messages from which Home Assistant makes its entities */
#ifndef APA102_MQTT_DISCOVERY_H
#define APA102_MQTT_DISCOVERY_H

#include "broker.h"
#include "names.h"

/* What is announced belongs to the device of this strip. */
struct discovery {
	struct broker *broker;
	const struct board *board;
	const struct address *strip;
};

/* @light is the strip's own address, or a zone's. */
void discovery_announce_light(const struct discovery *discovery, const struct address *light);
void discovery_announce_current(const struct discovery *discovery);
void discovery_announce_brightness(const struct discovery *discovery);

#endif
