/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef APA102_MQTT_UNIT_H
#define APA102_MQTT_UNIT_H

#include "config.h"

bool unit_has_systemd(void);

/* If the service could not read the ca_file where it is, copy it and name the copy in @config. */
bool unit_provide_ca_file(struct config *config, struct error *error);

/* Enable the service, and start it afresh. */
bool unit_start(struct error *error);

#endif
