// SPDX-License-Identifier: GPL-2.0-only
/* Working out the frame for a given time */

#include <math.h>
#include <sys/param.h>

#include "effects/light.h"
#include "lights/plan.h"

/* Lit for half of it. More than three flashes a second can cause seizures. */
#define FLASH_CYCLE_SECONDS	0.5

bool plan_init(struct plan *plan, const struct strip *strip, struct error *error)
{
	*plan = (struct plan){
		.length = strip->length,
		.stage = {
			.length = strip->length,
			.width = strip->width,
			.height = strip->height,
			.gamma = { 1, 1, 1 },
		},
		.pixels = calloc(strip->length, sizeof(*plan->pixels)),
		.steady = calloc(strip->length, sizeof(*plan->steady)),
		.frame = calloc(strip->length, sizeof(*plan->frame)),
		.effect_frame = calloc(strip->length, sizeof(*plan->effect_frame)),
		.effect_pixels = calloc(strip->length, sizeof(*plan->effect_pixels)),
	};
	plan->stage.pixels = plan->effect_pixels;

	return (plan->pixels && plan->steady && plan->frame && plan->effect_frame &&
		plan->effect_pixels) || error_no_memory(error);
}

void plan_free(struct plan *plan)
{
	free(plan->pixels);
	free(plan->steady);
	free(plan->frame);
	free(plan->effect_frame);
	free(plan->effect_pixels);
}

unsigned int plan_peak(struct color color)
{
	return MAX(MAX(color.channel[0], color.channel[1]), color.channel[2]);
}

struct color plan_scale(struct color color, unsigned int above, unsigned int below)
{
	int c;

	for (c = 0; c < CHANNELS; c++)
		color.channel[c] = MIN((color.channel[c] * above + below / 2) / below, COLOR_MAX);
	return color;
}

/* It is laid out over all the pixels that it began with, so that losing some moves no other. */
static void draw_effect(struct plan *plan, const struct playing *playing, double now)
{
	memset(plan->effect_pixels, false, plan->length);
	memset(plan->effect_pixels + playing->first, true, playing->end - playing->first);
	effect_draw(playing->effect, &plan->stage, playing->color, now - playing->start,
		    plan->effect_frame);
}

static struct color blend(const struct plan *plan, const struct pixel *pixel, struct color goal,
			  double now)
{
	const struct period *period = &pixel->transition;
	struct light from = light_from_color(pixel->from, plan->stage.gamma);
	struct light to = light_from_color(goal, plan->stage.gamma);

	return light_blend(&from, &to, (now - period->start) / (period->end - period->start),
			   plan->stage.gamma);
}

static struct color flash(const struct pixel *pixel, double now)
{
	double phase = fmod(now - pixel->flash.start, FLASH_CYCLE_SECONDS) / FLASH_CYCLE_SECONDS;

	return phase < 0.5 ? pixel->flash_color : BLACK;
}

void plan_draw(struct plan *plan, double now)
{
	const struct playing *drawn = NULL;
	unsigned int i;

	for (i = 0; i < plan->length; i++) {
		const struct pixel *pixel = &plan->pixels[i];
		struct color color = plan->steady[i];

		if (!pixel->is_busy)
			continue;

		if (pixel->playing) {
			if (pixel->playing != drawn)
				draw_effect(plan, pixel->playing, now);
			drawn = pixel->playing;
			color = plan_scale(plan->effect_frame[i], plan_peak(color), COLOR_MAX);
		}
		if (now < pixel->transition.end)
			color = blend(plan, pixel, color, now);
		plan->frame[i] = now < pixel->flash.end ? flash(pixel, now) : color;
	}
}

bool plan_moves(const struct plan *plan, unsigned int index, double now)
{
	const struct pixel *pixel = &plan->pixels[index];

	return pixel->playing || now < pixel->transition.end || now < pixel->flash.end;
}

void plan_rest(struct plan *plan, unsigned int index)
{
	struct pixel *pixel = &plan->pixels[index];

	*pixel = (struct pixel){ .shown = pixel->shown, .has_trigger = pixel->has_trigger };
	plan->steady[index] = pixel->shown;
}
