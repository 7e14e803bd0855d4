// SPDX-License-Identifier: GPL-2.0-only
/* Working out the frame for a given time */

#include "effects/glow.h"
#include "light/plan.h"

bool plan_init(struct plan *plan, const struct strip *strip, struct error *error)
{
	unsigned int i;

	*plan = (struct plan){
		.length = strip->length,
		.stage = {
			.length = strip->length,
			.width = strip->width,
			.height = strip->height,
			.gamma = { 1, 1, 1 },
		},
		.pixels = calloc(strip->length, sizeof(*plan->pixels)),
		.frame = calloc(strip->length, sizeof(*plan->frame)),
		.picture = calloc(strip->length, sizeof(*plan->picture)),
		.effect_frame = calloc(strip->length, sizeof(*plan->effect_frame)),
		.marks = calloc(strip->length, sizeof(*plan->marks)),
	};
	if (!plan->pixels || !plan->frame || !plan->picture || !plan->effect_frame ||
	    !plan->marks)
		return error_no_memory(error);

	plan->stage.pixels = plan->marks;
	for (i = 0; i < plan->length; i++) {
		plan->pixels[i].intent.color = WHITE;
		plan->pixels[i].intent.brightness = FULL_BRIGHTNESS;
	}
	return true;
}

void plan_free(struct plan *plan)
{
	free(plan->pixels);
	free(plan->frame);
	free(plan->picture);
	free(plan->effect_frame);
	free(plan->marks);
}

struct color pixel_steady_color(const struct pixel *pixel)
{
	return pixel->intent.is_on ? intent_lit_color(&pixel->intent) : BLACK;
}

bool pixel_moves(const struct pixel *pixel, double now)
{
	return pixel->intent.effect || now < pixel->transition.end;
}

void pixel_rest(struct pixel *pixel)
{
	pixel->is_busy = false;
	pixel->transition = (struct transition){ };
}

void pixel_adopt(struct pixel *pixel, struct color color)
{
	struct intent *intent = &pixel->intent;

	pixel_rest(pixel);
	intent_end_effect(intent);
	intent->is_on = !color_equal(color, BLACK);
	/* The intent knows more than the colour tells, such as a temperature. */
	if (intent->is_on && !color_equal(color, intent_lit_color(intent)))
		*intent = intent_to_show(color);
}

/* Draw all of the effect that @pixel plays, at full brightness. */
static void draw_effect(struct plan *plan, const struct pixel *pixel, double now)
{
	const struct intent *intent = &pixel->intent;
	struct span layout = intent->layout;

	memset(plan->marks, false, plan->length);
	memset(plan->marks + layout.first, true, layout.end - layout.first);
	effect_draw(intent->effect, &plan->stage, intent_to_show(intent_hue(intent)).color,
		    now - pixel->effect_start, plan->effect_frame);
}

static bool play_together(const struct pixel *a, const struct pixel *b)
{
	return a->effect_start == b->effect_start && intent_equal(&a->intent, &b->intent);
}

static struct color blend(const struct transition *transition, struct color goal,
			  const double *gamma, double now)
{
	double progress = (now - transition->start) / (transition->end - transition->start);
	struct glow from = glow_from_color(transition->from, gamma);
	struct glow to = glow_from_color(goal, gamma);

	return glow_blend(&from, &to, progress, gamma);
}

void plan_draw(struct plan *plan, double now)
{
	const struct pixel *drawn = NULL;
	unsigned int i;

	for (i = 0; i < plan->length; i++) {
		const struct pixel *pixel = &plan->pixels[i];
		struct color color;

		if (!pixel->is_busy) {
			plan->frame[i] = pixel->shown;
			continue;
		}

		color = pixel_steady_color(pixel);
		if (pixel->intent.effect) {
			if (!drawn || !play_together(pixel, drawn))
				draw_effect(plan, pixel, now);
			drawn = pixel;
			color = color_scale(plan->effect_frame[i],
					    (double)color_peak(color) / COLOR_MAX);
		}
		if (now < pixel->transition.end)
			color = blend(&pixel->transition, color, plan->stage.gamma, now);
		plan->frame[i] = color;
	}
}
