// SPDX-License-Identifier: GPL-2.0-only
/* The command effect: an animation, and then the earlier picture again */

#include <stdio.h>

#include "commands/commands.h"
#include "common/fail.h"
#include "draw/perform.h"
#include "operands.h"
#include "text/words.h"

static noreturn void fail_name(const char *name)
{
	const struct effect *effect;
	struct color color;

	if (name && text_is_one_of(name, "off stop none end"))
		errx(EXIT_USAGE, "to end an effect, press Ctrl-C or write: apa102ctl off");

	if (!name)
		warnx("effect needs a name, as in: effect spin blue");
	else if (color_parse(name, &color))
		warnx("the effect comes before its colour, as in: effect spin %s", name);
	else
		warnx("there is no effect '%s'", name);

	fputs("The effects are:", stderr);
	for (effect = effects; effect->name; effect++)
		fprintf(stderr, " %s", effect->name);
	fputc('\n', stderr);
	exit(EXIT_USAGE);
}

void command_effect(const struct request *request)
{
	const struct effect *effect = request->word_count ? effect_find(*request->words) : NULL;
	struct color color;

	if (!effect)
		fail_name(*request->words);

	color = operands_optional_color(request, 1, effect->color);
	if (request->word_count > 1 && !effect_takes_color(effect))
		errx(EXIT_USAGE, "%s takes no colour. To dim it, write: brightness 50%%",
		     effect->name);
	if (effect_takes_color(effect) && color_equal(color, BLACK))
		errx(EXIT_USAGE, "in black, %s would show nothing. To end an effect, write: off",
		     effect->name);
	perform(request, effect, color);
}
