/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef APA102_SPIDEV_OUTPUT_H
#define APA102_SPIDEV_OUTPUT_H

#include "strip/bus.h"
#include "strip/device.h"

#include "stream.h"

/* The strip that the service draws on */
struct output {
	struct strip strip;
	struct bus_device spi;
	bool hd108;
	/* /dev/NAME and the attribute color_order. Both are closed while the strip is unbound. */
	struct device device;
	int order_fd;
	/* The priority that it draws at, or 0 for the picture. The caller sets it. */
	unsigned int layer;
	bool has_layer;
	/* The strip has had no room for the layer, and the log has told of that. */
	bool lacks_layer;
	/* The offsets of blue, green and red in a program's word */
	unsigned int from[3];

	/* The last update, as lbgr32. It is kept here to outlast the device. */
	uint8_t frame[MAX_PIXELS * WORD_SIZE];
	unsigned int count;
	/* That update was shorter than the strip, and needs output_settle(). */
	bool unsettled;
};

static inline bool output_is_open(const struct output *output)
{
	return output->device.fd >= 0;
}

bool output_open(struct output *output, struct error *error);
void output_lose(struct output *output);
void output_show(struct output *output, const uint8_t *words, unsigned int count);
void output_repeat(struct output *output);
void output_settle(struct output *output);
void output_drop_layer(struct output *output);

#endif
