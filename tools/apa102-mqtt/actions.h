/* SPDX-License-Identifier: GPL-2.0-only */
/* The three things that the program can do */
#ifndef APA102_MQTT_ACTIONS_H
#define APA102_MQTT_ACTIONS_H

#include "config.h"

/* Offer every strip until a signal asks for the end. */
bool service_run(const struct config *config, struct error *error);
/* All of --forget. It prints what it has done. */
bool forget_run(const struct config *config, struct error *error);
/* All of --setup, which loads the configuration itself. Returns the exit status. */
int setup_run(const struct options *options);

#endif
