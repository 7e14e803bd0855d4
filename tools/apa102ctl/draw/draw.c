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

void draw_open_layer(struct canvas *canvas, const struct strip *strip, unsigned int priority)
{
	draw_open(canvas, strip);
	must(!priority || canvas_use_layer(canvas, priority, &failure));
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
