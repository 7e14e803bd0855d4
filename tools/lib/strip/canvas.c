// SPDX-License-Identifier: GPL-2.0-only
/* Drawing on the pixels that a command holds, until a later one takes them */

#include <fcntl.h>

#include "base/clock.h"
#include "base/util.h"
#include "strip/canvas.h"
#include "text/pixels.h"

static unsigned int length_of(const struct canvas *canvas)
{
	return canvas->device.strip->length;
}

static void free_buffers(struct canvas *canvas)
{
	free(canvas->held);
	free(canvas->leaving);
	free(canvas->drawn);
	free(canvas->shown);
}

/* It draws in 16 bits, which lose nothing, whatever the chip and the settings. */
static bool open_with(struct canvas *canvas, const struct strip *strip, int flags,
		      struct error *error)
{
	*canvas = (struct canvas){
		.device.fd = -1,
		.held = calloc(strip->length, sizeof(*canvas->held)),
		.leaving = calloc(strip->length, sizeof(*canvas->leaving)),
		.drawn = calloc(strip->length, RGBA64LE),
		.shown = calloc(strip->length, RGB48LE),
	};

	if (!canvas->held || !canvas->leaving || !canvas->drawn || !canvas->shown)
		error_no_memory(error);
	else if (device_open(&canvas->device, strip, O_RDWR | O_NONBLOCK | flags, error) &&
		 device_set_format(&canvas->device, RGB48LE, error))
		return true;

	canvas_discard(canvas);
	return false;
}

void canvas_discard(struct canvas *canvas)
{
	free_buffers(canvas);
	device_discard(&canvas->device);
}

bool canvas_open(struct canvas *canvas, const struct strip *strip, struct error *error)
{
	return open_with(canvas, strip, 0, error);
}

bool canvas_open_instant(struct canvas *canvas, const struct strip *strip, struct error *error)
{
	return open_with(canvas, strip, O_DSYNC, error);
}

bool canvas_use_layer(struct canvas *canvas, unsigned int priority, struct error *error)
{
	canvas->layer = priority;
	return device_set_layer(&canvas->device, priority, error) &&
	       device_set_format(&canvas->device, RGBA64LE, error);
}

/* Returns whether the claim of a layer that has drawn still waits for an earlier command. */
static bool claims_layer(struct canvas *canvas)
{
	if (!canvas->is_claiming || !canvas->has_drawn)
		return false;

	canvas->is_claiming = !claim_advance(&canvas->claim, canvas->device.fd, canvas->held,
					     length_of(canvas));
	return canvas->is_claiming;
}

bool canvas_close(struct canvas *canvas, struct error *error)
{
	/* However short a command is, it ends the one before it. */
	while (claims_layer(canvas))
		clock_sleep(CLAIM_RETRY_SECONDS);
	free_buffers(canvas);
	return device_close(&canvas->device, error);
}

static void begin_wish(struct canvas_wish *wish, enum claim_kind kind)
{
	struct canvas *canvas = wish->canvas;
	unsigned int i;

	/* Let go first, or two commands that claim at once could wait for each other. */
	canvas_leave(canvas);
	for (i = 0; i < length_of(canvas); i++) {
		canvas->held[i] = !wish->pixels || wish->pixels[i];
		canvas->count += canvas->held[i];
	}
	canvas->has_drawn = false;
	claim_begin(&canvas->claim, kind, canvas->layer);
	canvas->is_claiming = canvas->layer;
	wish->is_granted = canvas->layer;
}

/* Returns whether it has just been granted, and not because its time is up. */
static bool advance_wish(struct canvas_wish *wish)
{
	struct canvas *canvas = wish->canvas;
	struct error ignored;

	/* Whoever wants these pixels may hold some that we still wait for. */
	if (wish->is_granted) {
		canvas_answer_claims(canvas, &ignored);
		return false;
	}
	wish->is_granted = claim_advance(&canvas->claim, canvas->device.fd, canvas->held,
					 length_of(canvas));
	canvas->looked = clock_now();
	return wish->is_granted && canvas->looked < canvas->claim.deadline;
}

/*
 * The claims run side by side, so the wait for a suspended command is not repeated
 * for each strip. Each claim that is granted restarts the time limit of the others.
 */
void canvas_take_several(struct canvas_wish *wishes, size_t count, enum claim_kind kind)
{
	size_t i;

	for (i = 0; i < count; i++)
		begin_wish(&wishes[i], kind);

	for (;;) {
		bool has_progressed = false, is_waiting = false;

		for (i = 0; i < count; i++) {
			has_progressed |= advance_wish(&wishes[i]);
			is_waiting |= !wishes[i].is_granted;
		}
		if (!is_waiting)
			return;
		for (i = 0; has_progressed && i < count; i++)
			wishes[i].canvas->claim.deadline = clock_now() + CLAIM_PATIENCE_SECONDS;
		clock_sleep(CLAIM_RETRY_SECONDS);
	}
}

/* Claim @pixels, or all pixels for NULL, in place of those held so far. */
void canvas_take(struct canvas *canvas, const bool *pixels, enum claim_kind kind)
{
	canvas_take_several(&(struct canvas_wish){ .canvas = canvas, .pixels = pixels }, 1, kind);
}

/* This fails only for a strip that is gone, which has no layers. */
static void drop_layer(struct canvas *canvas)
{
	struct error ignored;

	claim_cancel(&canvas->claim, canvas->device.fd);
	canvas->is_claiming = false;
	canvas->has_drawn = false;
	device_set_layer(&canvas->device, 0, &ignored);
	/* So the LEDs are dark when "off" returns. Without a time limit it must not wait. */
	if (canvas->device.set_alarm)
		device_sync(&canvas->device, &ignored);
}

static void give_up(struct canvas *canvas)
{
	unsigned int i, had = canvas->count;

	for (i = 0; i < length_of(canvas); i++) {
		if (canvas->leaving[i] && canvas->held[i]) {
			canvas->held[i] = false;
			canvas->count--;
		}
	}
	if (canvas->layer && had && !canvas->count)
		drop_layer(canvas);
	claim_release(canvas->device.fd, canvas->layer, canvas->leaving, length_of(canvas));
}

/* Add @pixels, which claim_advance() has won, to those that it holds. */
void canvas_hold(struct canvas *canvas, const bool *pixels)
{
	unsigned int i;

	for (i = 0; i < length_of(canvas); i++) {
		canvas->count += pixels[i] && !canvas->held[i];
		canvas->held[i] |= pixels[i];
	}
	canvas->has_drawn = false;
}

void canvas_release(struct canvas *canvas, const bool *pixels)
{
	memcpy(canvas->leaving, pixels, length_of(canvas));
	give_up(canvas);
}

void canvas_leave(struct canvas *canvas)
{
	memset(canvas->leaving, true, length_of(canvas));
	give_up(canvas);
}

/*
 * Give up the pixels that someone else has drawn over. A fill does not change
 * pixels that had its colour already, so a run of one colour is given up as a
 * whole if any pixel in it has changed.
 */
bool canvas_leave_changed(struct canvas *canvas, struct error *error)
{
	unsigned int first, end, length = length_of(canvas);
	enum format format = canvas->device.format;

	if (!canvas->has_drawn || canvas->layer)
		return true;
	if (!device_read(&canvas->device, canvas->shown, error))
		return false;

	for (first = 0; first < length; first = end) {
		struct color color = format_unpack(format, canvas->shown, first, NULL);
		bool changed = false;

		for (end = first; end < length; end++) {
			if (!color_equal(color, format_unpack(format, canvas->shown, end, NULL)))
				break;
			if (!color_equal(color, format_unpack(format, canvas->drawn, end, NULL)))
				changed |= canvas->held[end];
		}
		memset(canvas->leaving + first, changed, end - first);
	}
	give_up(canvas);
	return true;
}

/* Write the layer's last frame again, clear where pixels are leaving. */
static bool erase_leaving(struct canvas *canvas, struct error *error)
{
	struct device last = canvas->device;
	unsigned int i, staying = 0;

	last.bytes = canvas->drawn;
	for (i = 0; i < length_of(canvas); i++) {
		if (canvas->leaving[i])
			device_pack(&last, i, TRANSPARENT);
		staying += canvas->held[i] && !canvas->leaving[i];
	}
	return !staying || device_write(&last, 0, length_of(canvas), error);
}

/* Give up the pixels that later commands want. @canvas->count tells how many are left. */
bool canvas_answer_claims(struct canvas *canvas, struct error *error)
{
	double now = clock_now();
	int fd = canvas->device.fd;

	/* While this command was suspended, another may have come, drawn and gone. */
	if (canvas->count && now - canvas->looked >= CLAIM_PATIENCE_SECONDS &&
	    !canvas_leave_changed(canvas, error))
		return false;
	canvas->looked = now;

	if (!canvas->count || claims_layer(canvas) || canvas->is_claiming ||
	    !claim_find(fd, canvas->layer, canvas->held, length_of(canvas), canvas->leaving))
		return true;
	/* If the driver has no room, the claim is still there the next time. */
	if (canvas->layer && !erase_leaving(canvas, error))
		return error->code == EAGAIN;
	if (canvas->lend && claim_is_loan(fd) &&
	    !canvas->lend(canvas, canvas->leaving, error))
		return false;
	give_up(canvas);
	return true;
}

void canvas_pack(struct canvas *canvas, const struct color *frame)
{
	unsigned int i;

	for (i = 0; i < length_of(canvas); i++)
		device_pack(&canvas->device, i, frame[i]);
}

void canvas_pack_one(struct canvas *canvas, struct color color)
{
	unsigned int i;

	for (i = 0; i < length_of(canvas); i++)
		device_pack(&canvas->device, i, color);
}

/* No other program draws on a layer, so every frame can be whole. */
static bool write_layer(struct canvas *canvas, const bool *pixels, struct error *error)
{
	struct device *device = &canvas->device;
	unsigned int i;

	if (!canvas->count)
		return true;
	if (!canvas->has_drawn && !device_set_layer(device, canvas->layer, error))
		return false;

	for (i = 0; i < length_of(canvas); i++)
		if (!pixels[i])
			device_pack(device, i, TRANSPARENT);
	if (!device_write(device, 0, length_of(canvas), error))
		return false;

	memcpy(canvas->drawn, device->bytes, length_of(canvas) * device->format);
	if (!canvas->has_drawn)
		claim_begin(&canvas->claim, CLAIM_FOR_GOOD, canvas->layer);
	canvas->has_drawn = true;
	claims_layer(canvas);
	return true;
}

/* Write @pixels of the packed frame. Fails with EAGAIN if the driver has no room now. */
bool canvas_write(struct canvas *canvas, const bool *pixels, struct error *error)
{
	struct device *device = &canvas->device;
	unsigned int first, end = 0;

	if (canvas->layer)
		return write_layer(canvas, pixels, error);

	while (pixels_next_run(pixels, length_of(canvas), &first, &end)) {
		size_t at = first * device->format;

		if (!device_write(device, first, end, error))
			return false;
		memcpy(canvas->drawn + at, device->bytes + at, (end - first) * device->format);
	}
	canvas->has_drawn = true;
	return true;
}

/* The driver sends a whole frame at once, but after part of one it waits for more. */
bool canvas_send(struct canvas *canvas, struct error *error)
{
	return canvas->layer || !canvas->count || canvas->count == length_of(canvas) ||
	       device_sync(&canvas->device, error);
}

/*
 * Write the held pixels, and wait for room if need be. A signal does not end
 * the wait, since commands use this to tidy up after one.
 */
bool canvas_draw(struct canvas *canvas, struct error *error)
{
	struct pollfd room = { .fd = canvas->device.fd, .events = POLLOUT };
	double deadline = clock_now() + DEVICE_PATIENCE_SECONDS;

	while (!canvas_write(canvas, canvas->held, error)) {
		if (error->code != EAGAIN)
			return false;
		if (clock_now() > deadline)
			return error_set(error, ETIMEDOUT,
					 "%s takes no frames: its bus is stalled, or another program keeps it busy",
					 canvas->device.strip->name);
		poll(&room, 1, CANVAS_LOOK_SECONDS * 1000);
		if (!canvas_answer_claims(canvas, error))
			return false;
	}
	return true;
}
