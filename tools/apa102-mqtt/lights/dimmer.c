// SPDX-License-Identifier: GPL-2.0-only
/* What a command does to a light, and what state a picture amounts to */

#include <math.h>
#include <stdio.h>
#include <sys/param.h>

#include "lights/dimmer.h"

/* One step of an 8-bit channel. A colour is off by less after it was dimmed and scaled up. */
#define CLOSE_ENOUGH	257

static void set_color(struct dimmer *dimmer, struct color color)
{
	unsigned int i;

	dimmer->color = color;
	for (i = 0; i < dimmer->end - dimmer->first; i++)
		dimmer->picture[i] = color;
}

bool dimmer_init(struct dimmer *dimmer, unsigned int first, unsigned int end, struct error *error)
{
	*dimmer = (struct dimmer){
		.first = first,
		.end = end,
		.brightness = FULL_BRIGHTNESS,
		.picture = calloc(end - first, sizeof(*dimmer->picture)),
	};

	if (!dimmer->picture)
		return error_no_memory(error);
	set_color(dimmer, WHITE);
	return true;
}

void dimmer_free(struct dimmer *dimmer)
{
	free(dimmer->picture);
}

static struct color lit_color(const struct dimmer *dimmer, unsigned int index)
{
	return plan_scale(dimmer->picture[index - dimmer->first], dimmer->brightness,
			  FULL_BRIGHTNESS);
}

void dimmer_fill_in(const struct dimmer *dimmer, struct color *frame)
{
	unsigned int i;

	for (i = dimmer->first; i < dimmer->end; i++)
		frame[i] = lit_color(dimmer, i);
}

/* What a dimmer's part of a frame amounts to */
struct summary {
	/* So that a heartbeat does not switch the light on and off. False if all have one. */
	bool skips_triggers;
	unsigned int peak;
	double sum[CHANNELS];
	/* It is the dimmer's own picture, at its own brightness. */
	bool is_own;
};

static bool counts(const struct summary *summary, const struct pixel *pixel)
{
	return !summary->skips_triggers || !pixel->has_trigger;
}

static struct summary summarize(const struct dimmer *dimmer, const struct plan *plan,
				const struct color *frame)
{
	struct summary summary = { .is_own = true };
	unsigned int i, c;

	for (i = dimmer->first; i < dimmer->end; i++)
		summary.skips_triggers |= !plan->pixels[i].has_trigger;

	for (i = dimmer->first; i < dimmer->end; i++) {
		if (!counts(&summary, &plan->pixels[i]))
			continue;
		summary.peak = MAX(summary.peak, plan_peak(frame[i]));
		summary.is_own &= color_equal(frame[i], lit_color(dimmer, i));
		for (c = 0; c < CHANNELS; c++)
			summary.sum[c] += frame[i].channel[c];
	}
	return summary;
}

static bool has_white(const struct dimmer *dimmer, struct color color)
{
	int c;

	for (c = 0; c < CHANNELS; c++)
		if (abs(dimmer->color.channel[c] - color.channel[c]) > CLOSE_ENOUGH)
			return false;
	return dimmer->kelvin;
}

/* Make a picture that is not black its own. Its brightest value becomes the brightness. */
static void adopt(struct dimmer *dimmer, const struct plan *plan, const struct color *frame,
		  const struct summary *summary, const struct dimmer *cause)
{
	double most = fmax(fmax(summary->sum[0], summary->sum[1]), summary->sum[2]);
	struct color average;
	unsigned int i, c;

	for (c = 0; c < CHANNELS; c++)
		average.channel[c] = lround(COLOR_MAX * summary->sum[c] / most);

	if (cause && has_white(cause, average))
		dimmer->kelvin = cause->kelvin;
	else if (!has_white(dimmer, average))
		dimmer->kelvin = 0;

	dimmer->brightness = MAX(color_narrow(summary->peak), 1);
	set_color(dimmer, average);
	for (i = dimmer->first; i < dimmer->end; i++)
		if (counts(summary, &plan->pixels[i]))
			dimmer->picture[i - dimmer->first] = plan_scale(frame[i], COLOR_MAX,
									summary->peak);
}

/* Returns whether anything in the dimmer's part of @frame is lit. */
static bool take_picture(struct dimmer *dimmer, const struct plan *plan, const struct color *frame,
			 const struct dimmer *cause)
{
	struct summary summary = summarize(dimmer, plan, frame);

	if (summary.peak && !summary.is_own)
		adopt(dimmer, plan, frame, &summary, cause);
	return summary.peak;
}

void dimmer_follow(struct dimmer *dimmer, const struct plan *plan, const struct dimmer *cause)
{
	dimmer->is_on = take_picture(dimmer, plan, plan->steady, cause);
}

void dimmer_recall(struct dimmer *dimmer, const struct plan *plan, const struct color *frame)
{
	take_picture(dimmer, plan, frame, NULL);
}

bool dimmer_is_turned_off_by(const struct dimmer *dimmer, const struct command *command)
{
	return command->power == POWER_OFF || (command->power == POWER_TOGGLE && dimmer->is_on);
}

/* As apa102ctl does, round it for 8-bit chips, but never to black. */
static struct color color_of(const struct command *command, const struct plan *plan)
{
	struct color rounded = color_at_8_bits(command->color);

	return plan->is_deep || !plan_peak(rounded) ? command->color : rounded;
}

/* A flash lies over whatever the pixels were doing, and they go on with that afterwards. */
static void start_flash(const struct dimmer *dimmer, struct plan *plan,
			const struct command *command, double now)
{
	struct color color = command->has_color ? color_of(command, plan) : dimmer->color;
	unsigned int i;

	color = plan_scale(color, command->brightness ?: dimmer->brightness, FULL_BRIGHTNESS);
	for (i = dimmer->first; i < dimmer->end; i++) {
		plan->pixels[i].is_busy = true;
		plan->pixels[i].flash = (struct period){ now, now + command->flash };
		plan->pixels[i].flash_color = color;
	}
}

static void start_effect(struct dimmer *dimmer, const struct command *command, double now)
{
	struct color color = plan_scale(dimmer->color, COLOR_MAX, plan_peak(dimmer->color));
	const struct effect *effect = command->effect;

	/* Whoever picks "fire" on a white light expects it to be orange. */
	if (!command->has_color && (dimmer->kelvin || color_equal(color, WHITE)) &&
	    !color_equal(effect->color, WHITE))
		color = effect->color;

	dimmer->playing = (struct playing){ effect, color, now, dimmer->first, dimmer->end };
	/* Each pixel plays at its own brightness, so none may stay dark. */
	set_color(dimmer, dimmer->color);
}

static void change(struct dimmer *dimmer, struct plan *plan, const struct command *command,
		   bool turns_on, double now)
{
	bool keeps_effect = turns_on && !command->has_effect && !command->has_color;
	const struct playing *playing = turns_on && command->effect ? &dimmer->playing : NULL;
	unsigned int i;

	/* A transition starts from the command before it, which may not be drawn yet. */
	if (command->transition)
		plan_draw(plan, now);

	dimmer->is_on = turns_on;
	dimmer->brightness = command->brightness ?: dimmer->brightness;
	if (command->has_color) {
		set_color(dimmer, color_of(command, plan));
		dimmer->kelvin = command->kelvin;
	}
	if (playing)
		start_effect(dimmer, command, now);

	for (i = dimmer->first; i < dimmer->end; i++) {
		struct pixel *pixel = &plan->pixels[i];

		plan->steady[i] = turns_on ? lit_color(dimmer, i) : BLACK;
		pixel->from = command->transition && pixel->is_busy ? plan->frame[i] : pixel->shown;
		pixel->is_busy = true;
		pixel->playing = keeps_effect ? pixel->playing : playing;
		pixel->transition = (struct period){ now, now + command->transition };
		pixel->flash = (struct period){ };
	}
}

void dimmer_obey(struct dimmer *dimmer, struct plan *plan, const struct command *command,
		 double now)
{
	bool has_more = command->brightness || command->has_color || command->has_effect;

	/* Home Assistant sends ON with every flash, though it is not meant to last. */
	if (dimmer_is_turned_off_by(dimmer, command))
		change(dimmer, plan, command, false, now);
	else if (!command->flash && (!dimmer->is_on || has_more))
		change(dimmer, plan, command, true, now);

	if (command->flash)
		start_flash(dimmer, plan, command, now);
}

/* A zone shows the effect of its strip, but a strip not that of one zone. */
static const char *effect_name(const struct dimmer *dimmer, const struct plan *plan)
{
	unsigned int i;

	for (i = dimmer->first; i < dimmer->end; i++) {
		const struct playing *playing = plan->pixels[i].playing;

		if (playing && playing->first <= dimmer->first && playing->end >= dimmer->end)
			return playing->effect->name;
	}
	return NO_EFFECT;
}

void dimmer_print(const struct dimmer *dimmer, const struct plan *plan,
		  char state[DIMMER_STATE_SIZE])
{
	/* A colour of 16 bits may be too faint for 8, and black would mean OFF. */
	unsigned int peak = plan_peak(dimmer->color);
	struct color told = plan_scale(dimmer->color, MAX(peak, color_widen(1)), peak);
	const uint16_t *channel = told.channel;
	char color[DIMMER_STATE_SIZE / 2];

	if (dimmer->kelvin)
		sprintf(color, "\"color_temp\",\"color_temp\":%u", dimmer->kelvin);
	else
		sprintf(color, "\"rgb\",\"color\":{\"r\":%u,\"g\":%u,\"b\":%u}",
			color_narrow(channel[0]), color_narrow(channel[1]),
			color_narrow(channel[2]));

	snprintf(state, DIMMER_STATE_SIZE,
		 "{\"state\":\"%s\",\"brightness\":%u,\"color_mode\":%s,\"effect\":\"%s\"}",
		 dimmer->is_on ? "ON" : "OFF", dimmer->brightness, color,
		 effect_name(dimmer, plan));
}
