// SPDX-License-Identifier: GPL-2.0-only
/*
 * Commands for a strip and its two zones, with the frames and states that follow
 *
 * Each line is a byte that chooses the light and lets time pass, and a payload.
 * After every few, the states from before them are sent back, as a scene does.
 */

#include <assert.h>

#include "fuzz.h"
#include "payload.h"

#define LENGTH		6
#define LIGHTS		3
#define SCENE_LINES	3

static const struct strip strip = { .length = LENGTH, .width = 3, .height = 2 };
static const struct span spans[LIGHTS] = { { 0, LENGTH }, { 0, 2 }, { 2, 5 } };

struct scene {
	char states[LIGHTS][PAYLOAD_STATE_SIZE];
	struct pixel pixels[LENGTH];
};

static void print_state(char *text, struct light *light, double now)
{
	struct light_state state = light_state(light, now);

	payload_from_state(text, &state);
}

/* A state is JSON that would be taken as a command, and says ON just if a pixel is lit. */
static void check_state(struct light *light, double now)
{
	char state[PAYLOAD_STATE_SIZE];
	struct light_command command;
	struct error warning, error;
	bool is_lit = false;
	unsigned int i;

	for (i = light->span.first; i < light->span.end; i++)
		is_lit |= !color_equal(pixel_steady_color(&light->plan->pixels[i]), BLACK);
	print_state(state, light, now);
	assert(payload_to_command(&command, state, strlen(state), &warning, &error));
	assert(command.power == (is_lit ? POWER_ON : POWER_OFF) && !warning.code);
	assert(command.look.brightness && light_command_has_color(&command));
}

static void obey(struct light *lights, struct light *light, const char *payload, size_t size,
		 double now)
{
	const struct pixel *pixels = light->plan->pixels;
	struct light_command command;
	struct error warning, error;
	struct pixel before[LENGTH];
	unsigned int i;

	if (!payload_to_command(&command, payload, size, &warning, &error)) {
		assert(error.code == ERROR_USAGE && *error.message);
		return;
	}

	memcpy(before, pixels, sizeof(before));
	light_reduce(light, &command, now);
	light_obey(light, &command, now);
	for (i = 0; i < LENGTH; i++) {
		struct color color = pixel_steady_color(&pixels[i]);

		if (i < light->span.first || i >= light->span.end)
			assert(color_equal(color, pixel_steady_color(&before[i])));
		else if (command.power == POWER_OFF)
			assert(color_equal(color, BLACK) && !pixels[i].intent.effect);
	}

	for (i = 0; i < LIGHTS; i++)
		check_state(&lights[i], now);
}

/* As the painter does. A pixel that comes to rest shows its steady colour. */
static void draw(struct plan *plan, double now)
{
	unsigned int i;

	plan_draw(plan, now);
	for (i = 0; i < LENGTH; i++) {
		struct pixel *pixel = &plan->pixels[i];

		if (!pixel->is_busy)
			continue;
		pixel->shown = plan->frame[i];
		if (pixel_moves(pixel, now))
			continue;
		assert(color_equal(plan->frame[i], pixel_steady_color(pixel)));
		pixel_rest(pixel);
	}
}

static void store_scene(struct scene *scene, struct light *lights, double now)
{
	int i;

	for (i = 0; i < LIGHTS; i++)
		print_state(scene->states[i], &lights[i], now);
	memcpy(scene->pixels, lights->plan->pixels, sizeof(scene->pixels));
}

/* @choice picks one of the six orders, and whether lights that are right already are skipped. */
static void check_scene(const struct scene *scene, struct light *lights, uint8_t choice, double now)
{
	int i, step = choice & 1 ? 1 : LIGHTS - 1;
	struct scene present;

	store_scene(&present, lights, now);
	for (i = 0; i < LIGHTS; i++) {
		int index = (choice / 4 + i * step) % LIGHTS;
		const char *state = scene->states[index];

		if (choice & 2 || strcmp(state, present.states[index]))
			obey(lights, &lights[index], state, strlen(state), now);
	}

	for (i = 0; i < LENGTH; i++) {
		const struct pixel *was = &scene->pixels[i], *is = &lights->plan->pixels[i];

		assert(is->intent.effect == was->intent.effect);
		assert(!memcmp(&is->intent.layout, &was->intent.layout, sizeof(struct span)));
		if (is->intent.effect)
			assert(color_equal(color_at_8_bits(intent_hue(&is->intent)),
					   color_at_8_bits(intent_hue(&was->intent))) ||
			       color_peak(was->intent.color) < color_widen(1));
		else
			assert(color_equal(color_at_8_bits(pixel_steady_color(is)),
					   color_at_8_bits(pixel_steady_color(was))));
	}
}

int fuzz_one(const uint8_t *data, size_t size)
{
	const uint8_t *line, *end = data + size, *next;
	struct light lights[LIGHTS];
	struct album album = { };
	unsigned int i, count = 0;
	struct error error;
	struct scene scene;
	struct plan plan;
	double now = 1;

	assert(plan_init(&plan, &strip, &error));
	for (i = 0; i < LIGHTS; i++)
		lights[i] = (struct light){ &plan, &album, spans[i], .is_zone = i };
	for (i = 0; i < spans[LIGHTS - 1].end; i++)
		plan.pixels[i].is_in_zone = true;

	for (line = data; end - line > 1; line = next + (next < end)) {
		next = memchr(line + 1, '\n', end - line - 1) ?: end;
		obey(lights, &lights[*line % LIGHTS], (const char *)line + 1, next - line - 1, now);
		now += *line / 100.0;
		draw(&plan, now);

		if (++count % (2 * SCENE_LINES) == SCENE_LINES)
			store_scene(&scene, lights, now);
		else if (!(count % (2 * SCENE_LINES)))
			check_scene(&scene, lights, *line, now);
	}

	album_free(&album);
	plan_free(&plan);
	return 0;
}
