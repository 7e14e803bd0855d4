// SPDX-License-Identifier: GPL-2.0-only
/* What a command adds to the library's canvas: signals, warnings and exits */

#include "base/event.h"
#include "common/fail.h"
#include "draw/draw.h"

double read_number(const struct strip *strip, const char *attribute)
{
	double number;

	must(strip_read_number(strip, attribute, &number, &failure));
	return number;
}

void draw_open(struct canvas *canvas, const struct strip *strip)
{
	must(canvas_open(canvas, strip, &failure));
	canvas->device.set_alarm = event_interrupt_after;
}

bool draw_try_close(struct canvas *canvas)
{
	if (!canvas_close(canvas, &failure))
		return false;
	if (canvas->device.resent)
		warnx("a transfer to %s failed and was sent again; 'sudo dmesg' may tell why",
		      canvas->device.strip->name);
	return true;
}

void draw_close(struct canvas *canvas)
{
	must(draw_try_close(canvas));
}

/*
 * Wait for @file, which may be NULL, or for the deadline, and answer claims
 * meanwhile. Returns false if it is time to stop, or if no pixel is left.
 */
bool draw_wait(struct canvas *canvas, struct pollfd *file, double deadline)
{
	do {
		if (!event_wait(file, !!file, fmin(deadline, clock_now() + CANVAS_LOOK_SECONDS)))
			return false;
		must(canvas_answer_claims(canvas, &failure));
		if (!canvas->count)
			return false;
	} while (!(file && file->revents) && clock_now() < deadline);
	return true;
}

/* Write the held pixels. Returns false if the driver has no room for them now. */
bool draw_offer(struct canvas *canvas)
{
	bool written = canvas_write(canvas, canvas->held, &failure);

	must(written || failure.code == EAGAIN);
	return written;
}
