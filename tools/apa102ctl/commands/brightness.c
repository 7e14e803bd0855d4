// SPDX-License-Identifier: GPL-2.0-only
/* The command brightness: print that setting, set it, or move it by a step */

#include <math.h>
#include <stdio.h>

#include "commands/commands.h"
#include "common/fail.h"
#include "draw/draw.h"
#include "draw/ramp.h"
#include "operands.h"
#include "settings/apply.h"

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
		ramp_close(&ramps[i]);
}
