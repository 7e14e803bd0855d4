/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef APA102_MQTT_SERVICE_H
#define APA102_MQTT_SERVICE_H

#include "config.h"

/* Offer every strip until a signal asks for the end. */
bool service_run(const struct config *config, struct error *error);

#endif
