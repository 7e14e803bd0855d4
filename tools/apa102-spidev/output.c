// SPDX-License-Identifier: GPL-2.0-only
/* Hands a program's updates to the driver */

#include <err.h>
#include <fcntl.h>
#include <sys/param.h>
#include <unistd.h>

#include "base/event.h"
#include "strip/devicetree.h"

#include "output.h"

/* While the strip is unbound, no bus slows a program down, so each update takes this long. */
#define UNBOUND_UPDATE_US	20000

static void close_files(struct output *output)
{
	device_discard(&output->device);
	if (output->order_fd >= 0)
		close(output->order_fd);
	output->order_fd = -1;
	output->unsettled = false;
	output->has_layer = false;
}

/* Open @output->strip, which the caller has just found. */
bool output_open(struct output *output, struct error *error)
{
	const struct strip *strip = &output->strip;

	if (!device_open(&output->device, strip, O_WRONLY, error))
		return false;

	output->order_fd = strip_open_attribute(strip, "color_order", O_RDONLY);
	if (output->order_fd < 0)
		device_error_gone(strip, error);
	if (output->order_fd < 0 || !device_set_format(&output->device, LBGR32, error) ||
	    !bus_read_device(&output->spi, strip, error)) {
		close_files(output);
		return false;
	}

	if (output->device.format != LBGR32)
		errx(EXIT_FAILURE, "the driver that is loaded is older than this program; reboot");
	/* Dropping no layer changes nothing, but tells whether the driver has layers. */
	if (output->layer && !device_set_layer(&output->device, 0, error)) {
		close_files(output);
		return false;
	}
	output->hd108 = dt_is_hd108(strip);
	return true;
}

void output_lose(struct output *output)
{
	warnx("%s is gone; updates are dropped until it is back", output->strip.name);
	close_files(output);
}

static void handle_failure(struct output *output, const struct error *error)
{
	/* After EIO the driver has logged the fault, and sends the data again. */
	if (error->code == EIO || error->code == EINTR)
		return;
	if (error->code != ENODEV)
		errx(EXIT_FAILURE, "%s", error->message);
	output_lose(output);
}

/*
 * The program has already put the colours in the chips' order, and the driver
 * will do so again, so we undo it once. A program for APA102 chips knows nothing
 * of an HD108's order: there, its words are blue, green and red.
 */
static void read_order(struct output *output)
{
	char order[] = "bgr";
	unsigned int c;

	/* While the strip is unbound, keep the order that it had. */
	if (!output->hd108 && pread(output->order_fd, order, 3, 0) != 3 && output->from[0])
		return;

	for (c = 0; c < 3; c++)
		output->from[c] = 1 + (order[1] == "bgr"[c]) + 2 * (order[2] == "bgr"[c]);
}

/* Wait until a short update has been sent. The driver would merge it with the next. */
void output_settle(struct output *output)
{
	struct error error;

	if (output->unsettled && !event_stopped() && !device_sync(&output->device, &error))
		handle_failure(output, &error);
	output->unsettled = false;
}

/* Returns false if the update must be dropped, since it would land on the picture. */
static bool take_layer(struct output *output)
{
	struct error error;

	if (!output->layer || output->has_layer)
		return true;

	output->has_layer = device_set_layer(&output->device, output->layer, &error);
	if (!output->has_layer && error.code != ENOSPC)
		handle_failure(output, &error);
	else if (!output->has_layer && !output->lacks_layer)
		warnx("updates are dropped: %s", error.message);
	output->lacks_layer = !output->has_layer;
	return output->has_layer;
}

/* Take the programs' picture away, after output_settle(). Their next update starts anew. */
void output_drop_layer(struct output *output)
{
	struct error error;

	if (!output->layer || event_stopped())
		return;

	output->count = 0;
	if (output->has_layer && !device_set_layer(&output->device, 0, &error))
		handle_failure(output, &error);
	output->has_layer = false;
}

/* Send the last update. A whole frame blocks until the driver has room for it. */
void output_repeat(struct output *output)
{
	unsigned int count = MIN(output->count, output->strip.length);
	struct error error;

	if (!count || event_stopped())
		return;

	if (!output_is_open(output) || !take_layer(output)) {
		usleep(UNBOUND_UPDATE_US);
		return;
	}

	output->unsettled = count < output->strip.length;
	memcpy(output->device.bytes, output->frame, count * WORD_SIZE);
	if (!device_write(&output->device, 0, count, &error))
		handle_failure(output, &error);
}

void output_show(struct output *output, const uint8_t *words, unsigned int count)
{
	unsigned int blue, green, red, at;

	output_settle(output);
	read_order(output);
	blue = output->from[0];
	green = output->from[1];
	red = output->from[2];

	for (at = 0; at < count * WORD_SIZE; at += WORD_SIZE) {
		output->frame[at] = words[at];
		output->frame[at + 1] = words[at + blue];
		output->frame[at + 2] = words[at + green];
		output->frame[at + 3] = words[at + red];
	}
	output->count = count;
	output_repeat(output);
}
