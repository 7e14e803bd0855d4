/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef APA102_SPIDEV_NAMES_H
#define APA102_SPIDEV_NAMES_H

#include "strip/bus.h"

/* The unit's FileDescriptorStoreMax must be at least this. */
#define MAX_NODES	16
#define NODE_NAME_SIZE	32

/* Names of nodes in /dev, such as "spidev0.1", each once */
struct names {
	char name[MAX_NODES][NODE_NAME_SIZE];
	unsigned int count;
};

bool names_add(struct names *names, unsigned int bus, unsigned int select);
void names_add_displaced(struct names *names, const struct strip *strip,
			 const struct bus_device *spi, bool alone);

#endif
