// SPDX-License-Identifier: GPL-2.0-only
/*
 * Commands for a strip and its two zones, with the frames and states that follow
 *
 * Each line is a byte that chooses the light and lets time pass, and a payload.
 */

#include <assert.h>

#include "fuzz.h"
#include "lights/dimmer.h"

#define LENGTH	6
#define LIGHTS	3

static const struct strip strip = { .length = LENGTH, .width = 3, .height = 2 };
static const unsigned int ranges[LIGHTS][2] = { { 0, LENGTH }, { 0, 2 }, { 2, 5 } };

/* A state is JSON that would be taken as a command, and says ON just if a pixel is lit. */
static void check_state(const struct dimmer *dimmer, const struct plan *plan)
{
	char state[DIMMER_STATE_SIZE];
	struct command command;
	struct error error;
	bool is_lit = false;
	unsigned int i;

	for (i = dimmer->first; i < dimmer->end; i++)
		is_lit |= !color_equal(plan->steady[i], BLACK);
	dimmer_print(dimmer, plan, state);
	assert(command_parse(&command, state, strlen(state), &error));
	assert(command.power == (is_lit ? POWER_ON : POWER_OFF));
	assert(command.brightness && command.has_color);
}

static void obey(struct dimmer *dimmers, struct dimmer *dimmer, struct plan *plan,
		 const struct command *command, double now)
{
	struct color before[LENGTH];
	unsigned int i;

	memcpy(before, plan->steady, sizeof(before));
	dimmer_obey(dimmer, plan, command, now);
	for (i = 0; i < LENGTH; i++) {
		if (i < dimmer->first || i >= dimmer->end)
			assert(color_equal(plan->steady[i], before[i]));
		else if (command->power == POWER_OFF)
			assert(color_equal(plan->steady[i], BLACK) && !plan->pixels[i].playing);
	}

	for (i = 0; i < LIGHTS; i++) {
		dimmer_follow(&dimmers[i], plan, dimmer);
		check_state(&dimmers[i], plan);
	}
}

/* As the painter does. A pixel that comes to rest shows its steady colour. */
static void draw(struct plan *plan, double now)
{
	unsigned int i;

	plan_draw(plan, now);
	for (i = 0; i < LENGTH; i++) {
		if (!plan->pixels[i].is_busy)
			continue;
		plan->pixels[i].shown = plan->frame[i];
		if (plan_moves(plan, i, now))
			continue;
		assert(color_equal(plan->frame[i], plan->steady[i]));
		plan_rest(plan, i);
	}
}

int fuzz_one(const uint8_t *data, size_t size)
{
	const uint8_t *line, *end = data + size, *next;
	struct dimmer dimmers[LIGHTS];
	struct command command;
	struct error error;
	struct plan plan;
	double now = 1;
	int i;

	assert(plan_init(&plan, &strip, &error));
	for (i = 0; i < LIGHTS; i++)
		assert(dimmer_init(&dimmers[i], ranges[i][0], ranges[i][1], &error));

	for (line = data; end - line > 1; line = next + (next < end)) {
		next = memchr(line + 1, '\n', end - line - 1) ?: end;
		if (command_parse(&command, (const char *)line + 1, next - line - 1, &error))
			obey(dimmers, &dimmers[*line % LIGHTS], &plan, &command, now);
		else
			assert(error.code == ERROR_USAGE && *error.message);
		now += *line / 100.0;
		draw(&plan, now);
	}

	for (i = 0; i < LIGHTS; i++)
		dimmer_free(&dimmers[i]);
	plan_free(&plan);
	return 0;
}
