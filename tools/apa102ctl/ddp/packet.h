/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef APA102CTL_DDP_PACKET_H
#define APA102CTL_DDP_PACKET_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#define DDP_HEADER_SIZE		10
#define DDP_MAX_PIXEL_SIZE	8

#define DDP_ID_CONFIG		250
#define DDP_ID_STATUS		251

enum packet_kind {
	/* Pixels, a push, or both */
	PACKET_DATA,
	PACKET_QUERY,
	/* The rest are dropped. */
	PACKET_NO_HEADER,
	PACKET_SHORT,
	PACKET_OTHER_VERSION,
	PACKET_OTHER_REQUEST,
	PACKET_OTHER_DESTINATION,
	PACKET_OTHER_TYPE,
	PACKET_KINDS
};

struct layout {
	/* 3, or 4 with white */
	unsigned int channels;
	/* Bytes for each channel */
	unsigned int depth;
};

struct packet {
	bool push;
	uint8_t sequence;
	uint8_t type;
	uint8_t destination;
	uint32_t offset;
	size_t size;
	const uint8_t *data;
	/* More bytes follow than the header says. */
	bool padded;
	struct layout layout;
};

bool packet_is_untyped(uint8_t type);
enum packet_kind packet_parse(struct packet *packet, const uint8_t *bytes, size_t size, bool rgbw);
void packet_reply_header(uint8_t header[DDP_HEADER_SIZE], const struct packet *query, size_t size);

#endif
