// SPDX-License-Identifier: GPL-2.0-only
/* Switching strips off and on, for off, on and toggle */

#include <fcntl.h>

#include "base/clock.h"
#include "common/fail.h"
#include "draw/draw.h"
#include "draw/hint.h"
#include "draw/paint.h"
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

static void check_access(const struct strip *strips, size_t count)
{
	while (count--)
		must(device_check_access(strips++, &failure));
}

void switch_warn_forgotten(const struct strip *strip)
{
	warnx("'on' will not bring this picture of %s back: %s", strip->name, failure.message);
}

void switch_off(const struct strip *strips, size_t count)
{
	size_t i;

	check_access(strips, count);
	for (i = 0; i < count; i++)
		if (!lamp_remember(&strips[i], &failure))
			switch_warn_forgotten(&strips[i]);
	paint(strips, count, &(struct stroke){ .color = BLACK }, 1);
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

static bool bring_back(const struct strip *strip)
{
	struct snapshot snapshot;
	struct error warning;
	bool ok, lit = true;

	if (!lamp_recall(strip, &snapshot, &warning, &failure))
		return false;
	if (warning.code)
		warnx("%s gets white in place of its picture: %s", strip->name, warning.message);

	ok = switch_show(strip, &snapshot) && lamp_is_lit(strip, &lit, &failure);
	snapshot_free(&snapshot);
	if (!lit) {
		bool *all = paint_choose(strip, NULL);

		hint_triggers(strip, all);
		free(all);
	}
	return ok;
}

/* A failing bus must not keep the other strips dark. */
void switch_on(const struct strip *strips, size_t count)
{
	bool failed = false;
	size_t i;

	check_access(strips, count);
	for (i = 0; i < count; i++) {
		const struct strip *strip = &strips[i];

		if ((!lamp_is_faded(strip) && switch_is_on(strip)) || bring_back(strip)) {
			hint_dimmed(strip);
		} else {
			warnx("%s", failure.message);
			failed = true;
		}
	}
	if (failed)
		exit(EXIT_FAILURE);
}
