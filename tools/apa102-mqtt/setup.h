/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef APA102_MQTT_SETUP_H
#define APA102_MQTT_SETUP_H

#include "options.h"

/* All of --setup, which loads the configuration itself. Returns the exit status. */
int setup_run(const struct options *options);

#endif
