/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef APA102_MQTT_OPTIONS_H
#define APA102_MQTT_OPTIONS_H

/* EXIT_USAGE is also for a wrong configuration, so that systemd does not start us again. */
#include "usage/usage.h"

enum action {
	ACTION_SERVE,
	ACTION_SETUP,
	ACTION_FORGET,
};

struct options {
	enum action action;
	/* These two are NULL unless they were given. */
	const char *config;
	const char *broker;

	bool help;
	const char *reference;
};

/* Exits after --help or a mistake. */
void options_parse(struct options *options, char **argv);

#endif
