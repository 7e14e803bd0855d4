/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef APA102_MQTT_RESOLVER_H
#define APA102_MQTT_RESOLVER_H

#include <net/if.h>
#include <netinet/in.h>
#include <sys/types.h>

#include "base/error.h"

#define RESOLVER_MOST_ADDRESSES	8

struct addresses {
	size_t count;
	char text[RESOLVER_MOST_ADDRESSES][INET6_ADDRSTRLEN + IF_NAMESIZE];
};

struct resolver {
	/* 0 unless a look-up is under way */
	pid_t child;
	/* It becomes readable when resolver_finish() will not block. */
	int fd;
};

/* Returns false if @host is a name, which must be looked up. */
bool resolver_take_address(const char *host, struct addresses *addresses);

bool resolver_start(struct resolver *resolver, const char *name, struct error *error);
bool resolver_finish(struct resolver *resolver, struct addresses *addresses, struct error *error);
void resolver_cancel(struct resolver *resolver);

#endif
