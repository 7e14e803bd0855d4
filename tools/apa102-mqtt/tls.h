/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef APA102_MQTT_TLS_H
#define APA102_MQTT_TLS_H

#include "config.h"

/* The code of an error: no authority that we trust has signed the certificate. */
#define TLS_UNKNOWN_AUTHORITY	ENOKEY

struct mosquitto;
struct tls;

/* Returns NULL on failure. */
struct tls *tls_open(const struct config *config, struct error *error);
void tls_close(struct tls *tls);

/* Make @client's next connection use TLS. Returns libmosquitto's status. */
int tls_attach(struct tls *tls, struct mosquitto *client);
/* During the handshake, what to poll for. Otherwise 0. */
short tls_handshake_events(struct mosquitto *client);
/* Whether the last connection took any bytes, which shows that TCP had connected */
bool tls_has_sent(const struct tls *tls);
/* Returns false, with the reason, if TLS is why the last connection has failed. */
bool tls_check(const struct tls *tls, struct error *error);

#endif
