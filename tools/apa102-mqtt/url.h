/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef APA102_MQTT_URL_H
#define APA102_MQTT_URL_H

#include "base/error.h"

#define URL_HOST_SIZE	256

struct url {
	bool tls;
	/* A name or an address, without brackets */
	char host[URL_HOST_SIZE];
	unsigned int port;
	/* All of it in the usual spelling, for messages and the file */
	char text[URL_HOST_SIZE + sizeof("mqtts://[]:65535")];
};

/* An error never repeats @text, in which somebody may have put a password. */
bool url_parse(struct url *url, const char *text, struct error *error);

/* If @text is the address of a web page, give the usual broker on that page's host. */
bool url_from_web_page(struct url *url, const char *text);

#endif
