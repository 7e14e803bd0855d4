// SPDX-License-Identifier: GPL-2.0-only
/*
 * ddp_user LENGTH ORIGIN RGBW PACKET...
 *
 * Receives packets, given in hexadecimal, and prints each finished frame likewise.
 */

#include <stdio.h>
#include <stdlib.h>

#include "ddp/receiver.h"

static void print_frame(const struct ddp_receiver *ddp)
{
	unsigned int i, c;

	for (i = 0; i < ddp->length; i++)
		for (c = 0; c < CHANNELS; c++)
			printf("%02x", color_narrow(ddp->frame[i].channel[c]));
	putchar('\n');
}

int main(int argc, char **argv)
{
	static uint8_t bytes[UINT16_MAX];
	struct sender sender = { };
	struct ddp_receiver ddp;
	int i;

	if (!ddp_init(&ddp, atoi(argv[1]), atoi(argv[2])))
		return 1;

	for (i = 4; i < argc; i++) {
		unsigned long long before = ddp.frames;
		struct packet packet;
		size_t size = 0;

		while (sscanf(argv[i] + 2 * size, "%2hhx", &bytes[size]) == 1)
			size++;
		if (packet_parse(&packet, bytes, size, atoi(argv[3])) == PACKET_DATA)
			ddp_receive(&ddp, &packet, &sender, 0);
		if (ddp.frames != before)
			print_frame(&ddp);
	}
	return 0;
}
