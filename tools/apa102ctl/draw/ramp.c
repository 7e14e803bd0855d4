// SPDX-License-Identifier: GPL-2.0-only
/*
 * Changing the setting brightness gradually
 *
 * Whatever sets the brightness later wins. A ramp ends when it finds a value that
 * it did not write. That cannot decide between two ramps, so the command
 * brightness also claims the setting, as other commands claim pixels.
 */

#include <fcntl.h>
#include <stdio.h>

#include "base/event.h"
#include "common/fail.h"
#include "draw/animation.h"
#include "draw/draw.h"
#include "draw/ramp.h"
#include "effects/light.h"
#include "settings/apply.h"

void ramp_open(struct ramp *ramp, const struct strip *strip)
{
	struct error ignored;

	*ramp = (struct ramp){ .strip = strip };
	/* The right to write the attribute is enough, even without the right to claim. */
	if (device_open(&ramp->device, strip, O_RDWR | O_NONBLOCK, &ignored))
		claim_take_brightness(ramp->device.fd);
	ramp->from = read_number(strip, "brightness");
	ramp->shown = ramp->from;
}

void ramp_close(struct ramp *ramp)
{
	device_discard(&ramp->device);
}

/* The brightness scales the light, so equal steps of it would look like a jump and a crawl. */
static int value_at(const struct ramp *ramp, double progress)
{
	double from = light_to_lightness((double)ramp->from / UINT8_MAX);
	double to = light_to_lightness((double)ramp->to / UINT8_MAX);

	return lround(UINT8_MAX * light_from_lightness(from + progress * (to - from)));
}

static bool step(struct ramp *ramp, double progress)
{
	int value = value_at(ramp, progress);
	struct values values = { };
	double found;

	if (!strip_read_number(ramp->strip, "brightness", &found, &failure))
		return false;
	if (found != ramp->shown || claim_wants_brightness(ramp->device.fd)) {
		ramp->ended = true;
		return true;
	}

	ramp->ended = progress == 1;
	if (value == ramp->shown)
		return true;
	ramp->shown = value;
	sprintf(values.of[SETTING_BRIGHTNESS], "%d", value);
	return settings_apply(ramp->strip, &values, 1, &failure);
}

void ramp_run(struct ramp *ramps, size_t count, double duration)
{
	double start = clock_now(), progress = 0;
	size_t i, running = count;
	bool failed = false;

	/* The first step may be minutes away, so a lack of rights must show now. */
	for (i = 0; i < count; i++)
		must(setting_check_access(ramps[i].strip, SETTING_BRIGHTNESS, &failure));

	event_catch_stop();
	do {
		for (i = 0; i < count; i++) {
			if (ramps[i].ended)
				continue;
			if (!step(&ramps[i], progress)) {
				warnx("%s", failure.message);
				ramps[i].ended = true;
				failed = true;
			}
			if (ramps[i].ended) {
				ramp_close(&ramps[i]);
				running--;
			}
		}
		progress = fmin((clock_now() + ANIMATION_FRAME_SECONDS - start) / duration, 1);
	} while (running && event_wait(NULL, 0, start + progress * duration));

	if (failed)
		exit(EXIT_FAILURE);
	event_die_if_stopped();
}
