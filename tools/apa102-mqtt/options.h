/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef APA102_MQTT_OPTIONS_H
#define APA102_MQTT_OPTIONS_H

/* The command line or the configuration is wrong, so systemd does not start us again. */
#define EXIT_USAGE	2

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
};

/* Exits after --help or a mistake. */
void options_parse(struct options *options, int argc, char **argv);

#endif
