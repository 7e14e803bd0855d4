/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef APA102_MQTT_CONFIG_H
#define APA102_MQTT_CONFIG_H

#include <limits.h>

#include "options.h"
#include "url.h"

#define CONFIG_NAME	"mqtt.conf"
#define CONFIG_PATH	"/etc/apa102/" CONFIG_NAME
/* Some brokers take a token of a few thousand characters as the password. */
#define CONFIG_VALUE_SIZE	PATH_MAX
#define CONFIG_TOPIC_SIZE	256

struct config {
	struct url broker;
	/* These three may be empty. */
	char username[CONFIG_VALUE_SIZE];
	char password[CONFIG_VALUE_SIZE];
	char ca_file[CONFIG_VALUE_SIZE];
	/* Both are fit for a topic. @host is one level of it, and may hold quotes or spaces. */
	char discovery_prefix[CONFIG_TOPIC_SIZE];
	char host[CONFIG_TOPIC_SIZE];
};

/* Take the defaults, then the file, then --broker. Warnings go to the log. */
bool config_load(struct config *config, const struct options *options, struct error *error);

/* As config_load(), for --setup: the file may be absent, and the login and TLS incomplete. */
bool config_load_draft(struct config *config, const struct options *options, struct error *error);

/* Write the broker, the login and ca_file, for the owner's eyes only. Other lines stay. */
bool config_save(const struct config *config, const char *path, struct error *error);

#endif
