// SPDX-License-Identifier: GPL-2.0-only
/* Answers to DDP's status and config queries, by which xLights finds a board */

#include <stdio.h>

#include "base/clock.h"
#include "common/fail.h"
#include "ddp/query.h"

/* A reply is larger than its query, so forged queries could use it to flood another host. */
#define REPLIES_PER_SECOND	5.0
#define REPLIES_AT_ONCE		10

void query_init(struct answers *answers, const struct request *request,
		const struct strip *strips, size_t count)
{
	char *at = answers->config, *end = at + sizeof(answers->config);
	unsigned int start = 0;
	size_t i;

	snprintf(answers->status, sizeof(answers->status),
		 "{\"status\":{\"man\":\"leds-apa102\",\"mod\":\"apa102ctl\",\"ver\":\"%s\",%s}}",
		 request->version, "\"push\":true");

	/* xLights takes these numbers only as strings, and counts 3 channels for each "l". */
	at = stpcpy(at, "{\"config\":{\"ports\":[");
	for (i = 0; i < count; i++) {
		unsigned int lights = request->rgbw ? (4 * strips[i].length + 2) / 3 :
						      strips[i].length;

		at += snprintf(at, end - at,
			       "%s{\"port\":\"%zu\",\"ts\":\"0\",\"l\":\"%u\",\"ss\":\"%u\"}",
			       i ? "," : "", i, lights, start);
		start += lights;
	}
	snprintf(at, end - at, "]}}");
	answers->busy_until = 0;
}

void query_answer(struct answers *answers, const struct packet *query, int socket,
		  const struct udp_route *route)
{
	const char *text = query->destination == DDP_ID_STATUS ? answers->status : answers->config;
	double now = clock_now(), until = fmax(answers->busy_until, now) + 1 / REPLIES_PER_SECOND;
	uint8_t reply[QUERY_REPLY_SIZE];
	size_t size = strlen(text);

	if (until > now + REPLIES_AT_ONCE / REPLIES_PER_SECOND)
		return;
	answers->busy_until = until;

	packet_reply_header(reply, query, size);
	memcpy(reply + DDP_HEADER_SIZE, text, size);
	udp_reply(socket, reply, DDP_HEADER_SIZE + size, route);
}
