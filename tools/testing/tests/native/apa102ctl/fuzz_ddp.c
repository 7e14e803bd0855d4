// SPDX-License-Identifier: GPL-2.0-only
/*
 * A packet outside the strip changes no pixel, and 8-bit RGB inside it is shown
 * at once or due to be.
 *
 * The input is a strip's length and origin, then packets, each after its size.
 */

#include <assert.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "ddp/receiver.h"
#include "fuzz.h"

#define MAX_LENGTH	16

static void check_shown(const struct ddp_receiver *ddp, const uint8_t *bytes)
{
	const uint8_t *data = bytes + (bytes[0] & 0x10 ? 14 : 10);
	long long byte = ((long long)bytes[4] << 24 | bytes[5] << 16 | bytes[6] << 8 | bytes[7]) -
			 ddp->origin;
	int i;

	for (i = 0; i < (bytes[8] << 8 | bytes[9]); i++, byte++) {
		if (byte < 0 || byte >= 3 * ddp->length)
			continue;
		if (isfinite(ddp->due))
			assert(ddp->bytes[byte] == data[i]);
		else
			assert(ddp->frame[byte / 3].channel[byte % 3] == data[i] * 0x101);
	}
}

static void feed(struct ddp_receiver *ddp, struct sender *sender, const uint8_t *data, size_t size)
{
	uint8_t before[MAX_LENGTH * DDP_MAX_PIXEL_SIZE];
	unsigned long long frames = ddp->frames;
	struct color frame[MAX_LENGTH];
	enum ddp_verdict verdict;
	struct packet packet;
	/* On its own, so that ASan sees a read past its end */
	uint8_t *bytes = malloc(size);

	memcpy(bytes, data, size);
	memcpy(before, ddp->bytes, ddp->length * DDP_MAX_PIXEL_SIZE);
	memcpy(frame, ddp->frame, ddp->length * sizeof(*frame));

	if (packet_parse(&packet, bytes, size, size % 2) == PACKET_DATA) {
		verdict = ddp_receive(ddp, &packet, sender, 0);
		if (verdict == DDP_OUT_OF_RANGE || verdict == DDP_IDLE)
			assert(!memcmp(before, ddp->bytes, ddp->length * DDP_MAX_PIXEL_SIZE));
		if (bytes[2] == 0x0b)
			check_shown(ddp, bytes);
	}
	if (ddp->frames == frames)
		assert(!memcmp(frame, ddp->frame, ddp->length * sizeof(*frame)));
	assert(ddp->fresh.end <= ddp->length);
	free(bytes);
}

int fuzz_one(const uint8_t *data, size_t size)
{
	struct sender sender = { .hasty = false };
	struct ddp_receiver ddp;
	size_t at;

	if (size < 2)
		return 0;

	ddp_init(&ddp, data[0] % MAX_LENGTH + 1, data[1]);
	for (at = 2; at < size && data[at] < size - at; at += 1 + data[at])
		feed(&ddp, &sender, data + at + 1, data[at]);
	ddp_free(&ddp);
	return 0;
}
