/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef APA102_SPIDEV_OPTIONS_H
#define APA102_SPIDEV_OPTIONS_H

#include "usage/usage.h"

#include "names.h"

/* An option that was not given is NULL, empty or 0. */
struct options {
	const char *strip;
	struct names nodes;
	unsigned int pixels;
	unsigned int layer;
	bool help;
	const char *reference;
};

/* @options begins zeroed. It exits after --help, and on a wrong command line. */
void options_parse(struct options *options, char **argv);

#endif
