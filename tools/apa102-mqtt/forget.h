/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef APA102_MQTT_FORGET_H
#define APA102_MQTT_FORGET_H

#include "config.h"

/* All of --forget. It prints what it has done. */
bool forget_run(const struct config *config, struct error *error);

#endif
