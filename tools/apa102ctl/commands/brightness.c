// SPDX-License-Identifier: GPL-2.0-only
/*
 * The command brightness: print that setting, set it, or ramp it to a value
 *
 * Whatever sets the brightness later wins. A ramp ends when it finds a value that
 * it did not write. That cannot decide between two ramps, so this command also
 * claims the setting, as other commands claim pixels. If the strip is switched
 * off, a ramp goes straight to its end, so that the next picture is not left dim.
 */

#include <fcntl.h>

#include "base/event.h"
#include "commands/commands.h"
#include "common/fail.h"
#include "draw/draw.h"
#include "draw/tracks.h"
#include "effects/glow.h"
#include "operands.h"
#include "settings/apply.h"

/* One strip's brightness, on its way to another value */
struct ramp {
	const struct strip *strip;
	/* Open only to hold the claim */
	struct device device;
	int from;
	int to;
	/* The value that the strip has, unless someone else has changed it */
	int shown;
	bool ended;
};

/* This ends any earlier ramp on the strip. */
static void ramp_open(struct ramp *ramp, const struct strip *strip)
{
	struct error ignored;

	*ramp = (struct ramp){ .strip = strip };
	/* The right to write the attribute is enough, even without the right to claim. */
	if (device_open(&ramp->device, strip, O_RDWR | O_NONBLOCK, &ignored))
		claim_take_brightness(ramp->device.fd);
	ramp->from = read_number(strip, "brightness");
	ramp->shown = ramp->from;
}

/* The brightness scales the light, so equal steps of it would look like a jump and a crawl. */
static int value_at(const struct ramp *ramp, double progress)
{
	double from = glow_to_lightness((double)ramp->from / UINT8_MAX);
	double to = glow_to_lightness((double)ramp->to / UINT8_MAX);

	return lround(UINT8_MAX * glow_from_lightness(from + progress * (to - from)));
}

static bool step(struct ramp *ramp, double progress)
{
	struct values values = { };
	double found;
	int value;

	if (!strip_read_number(ramp->strip, "brightness", &found, &failure))
		return false;
	if (found != ramp->shown || claim_wants_brightness(ramp->device.fd)) {
		ramp->ended = true;
		return true;
	}

	if (claim_hurries_brightness(ramp->device.fd))
		progress = 1;
	ramp->ended = progress == 1;
	value = value_at(ramp, progress);
	if (value == ramp->shown)
		return true;
	ramp->shown = value;
	sprintf(values.of[SETTING_BRIGHTNESS], "%d", value);
	return settings_apply(ramp->strip, &values, 1, &failure);
}

static void ramp_run(struct ramp *ramps, size_t count, double duration)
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
				device_discard(&ramps[i].device);
				running--;
			}
		}
		progress = fmin((clock_now() + ANIMATION_FRAME_SECONDS - start) / duration, 1);
	} while (running && event_wait(NULL, 0, start + progress * duration));

	if (failed)
		exit(EXIT_FAILURE);
	event_die_if_stopped();
}

static void print_brightness(const struct request *request)
{
	size_t i;

	for (i = 0; i < request->strip_count; i++) {
		if (request->strip_count > 1)
			printf("%s ", request->strips[i].name);
		printf("%.0f\n", read_number(&request->strips[i], "brightness"));
	}
}

/* Cut off a + or - at either end. Returns 1 or -1 for them, and otherwise 0. */
static int take_sign(char *text)
{
	char *sign = strpbrk(text, "+-");
	int direction;

	if (!sign || (sign != text && sign[1]))
		return 0;
	direction = *sign == '+' ? 1 : -1;
	*sign = ' ';
	return direction;
}

/* Read the value into @given, and return the direction of a step, or 0 if it is none. */
static int read_value(const struct request *request, char given[STRIP_TEXT_SIZE])
{
	char *text = join_words(request->words, request->word_count);
	int direction = take_sign(text);

	if (!setting_parse(SETTING_BRIGHTNESS, text, given) ||
	    (direction && !strcmp(given, SETTING_DEFAULT))) {
		operands_refuse_bare_time(request, 1);
		errx(EXIT_USAGE,
		     "cannot read the brightness '%s'; write 0 to 255, 0%% to 100%%, or a step like +10%% or 10%%-",
		     join_words(request->words, request->word_count));
	}
	free(text);
	return direction;
}

void command_brightness(const struct request *request)
{
	struct values values[MAX_STRIPS] = { };
	struct ramp ramps[MAX_STRIPS];
	char given[STRIP_TEXT_SIZE];
	int direction;
	size_t i;

	if (!request->word_count && request->time >= 0)
		errx(EXIT_USAGE, "--time needs a value, as in: brightness 50%% --time 10");
	if (!request->word_count) {
		print_brightness(request);
		return;
	}

	direction = read_value(request, given);
	for (i = 0; i < request->strip_count; i++) {
		char *value = values[i].of[SETTING_BRIGHTNESS];

		ramp_open(&ramps[i], &request->strips[i]);
		if (direction)
			sprintf(value, "%.0f",
				fmin(fmax(ramps[i].shown + direction * atoi(given), 0), UINT8_MAX));
		else
			memcpy(value, given, sizeof(given));
		must(settings_resolve(&request->strips[i], &values[i], &failure));
		ramps[i].to = atoi(value);
	}

	if (request->time > 0)
		ramp_run(ramps, request->strip_count, request->time);
	else
		must(settings_apply(request->strips, values, request->strip_count, &failure));
	for (i = 0; i < request->strip_count; i++)
		device_discard(&ramps[i].device);
}
