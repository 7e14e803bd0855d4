// SPDX-License-Identifier: GPL-2.0-only
/* What off, on, toggle, fade and restore share */

#include <fcntl.h>

#include "base/clock.h"
#include "common/fail.h"
#include "draw/draw.h"
#include "draw/switch.h"

/* A blinking strip is on, even while it is dark. */
bool switch_is_on(const struct strip *strip)
{
	double deadline = clock_now() + LAMP_DARK_SECONDS;
	struct device device;
	bool lit;

	must(device_open(&device, strip, O_RDWR | O_NONBLOCK, &failure));
	for (;;) {
		must(lamp_is_lit(strip, &lit, &failure));
		if (lit || !claim_is_held(device.fd, 0, strip->length) || clock_now() > deadline)
			break;
		clock_sleep(CANVAS_LOOK_SECONDS);
	}
	device_discard(&device);
	return lit;
}

bool switch_has_layers(const struct strip *strip)
{
	struct device device;
	bool found;

	must(device_open(&device, strip, O_RDWR | O_NONBLOCK, &failure));
	found = claim_has_layers(device.fd);
	device_discard(&device);
	return found;
}

void switch_warn_forgotten(const struct strip *strip)
{
	warnx("'on' will not bring this picture of %s back: %s", strip->name, failure.message);
}

bool switch_show(const struct strip *strip, const struct snapshot *snapshot)
{
	struct canvas canvas;

	draw_open(&canvas, strip);
	canvas_take(&canvas, NULL, CLAIM_FOR_GOOD);
	if (snapshot_show(snapshot, &canvas, &failure))
		return draw_try_close(&canvas);

	canvas_discard(&canvas);
	return false;
}
