// SPDX-License-Identifier: GPL-2.0-only
/* The command set: pairs of pixels and a colour, all in one update */

#include "commands/commands.h"
#include "common/fail.h"
#include "common/strips.h"
#include "draw/hint.h"
#include "draw/paint.h"
#include "operands.h"
#include "settings/values.h"
#include "text/pixels.h"

#define HEX_DIGITS	6

static void refuse_other_command(const struct request *request, char *const *words, size_t count)
{
	char *rest = xstrdup(words[0]), *value = join_words(words + 1, count - 1), *name = rest;
	enum setting setting = setting_find(strsep(&rest, "="));
	const char *given = rest ?: *value ? value : "VALUE";

	if (setting == SETTING_BRIGHTNESS)
		errx(EXIT_USAGE,
		     "set is for pixels. For the brightness, write: apa102ctl brightness %s",
		     given);
	if (setting < SETTINGS)
		errx(EXIT_USAGE, "set is for pixels. For a setting, write: apa102ctl config %s=%s",
		     setting_name(setting), given);

	if (words_are_color(words, count))
		errx(EXIT_USAGE,
		     "set needs pixels, such as 0,4,8-11, before the colour. For all, write: fill %s",
		     join_words(words, count));
	if (word_is_pixels(request, words[count - 1]) && words_are_color(words, count - 1))
		errx(EXIT_USAGE, "the pixels come first, as in: set %s %s", words[count - 1],
		     join_words(words, count - 1));
	free(name);
	free(value);
}

/* Returns how many of @words make the colour that follows @pixels. */
static size_t take_color(const struct request *request, const char *pixels, char *const *words,
			 size_t count, struct color *color)
{
	bool is_hex;
	size_t used;

	if (!count)
		errx(EXIT_USAGE, "'%s' is no part of the colour before it, and has none after it",
		     pixels);

	/* In "0 000080 1 000040", the last three words must not be read as one colour. */
	is_hex = strlen(*words) == HEX_DIGITS && strspn(*words, "0123456789") == HEX_DIGITS;
	used = words_take_color(words, is_hex && count > 2 ? 2 : count, color);
	if (used)
		return used;

	if (word_is_pixels(request, *words) && words_are_color(words + 1, count - 1))
		errx(EXIT_USAGE, "join pixels with a comma, as in: set %s,%s", pixels,
		     join_words(words, count));
	words_fail_color(words, count);
}

/* Returns how many strokes there are. The caller frees the pixels of each. */
static size_t read_strokes(const struct request *request, struct stroke *strokes)
{
	size_t used, count = request->word_count;
	struct stroke *stroke = strokes;
	char **words = request->words;

	if (count && !word_is_pixels(request, *words) && pixels_count_words(words, count) == 1)
		refuse_other_command(request, words, count);
	if (!count || pixels_count_words(words, count) == count)
		errx(EXIT_USAGE, "set needs pixels and a colour, as in: set 0,4,8-11 red");

	for (; count; words += used, count -= used, stroke++) {
		used = pixels_count_words(words, count);
		stroke->pixels = join_words(words, used);
		used += take_color(request, stroke->pixels, words + used, count - used,
				   &stroke->color);
	}
	return stroke - strokes;
}

void command_set(const struct request *given)
{
	struct stroke *strokes = xcalloc(given->word_count + 1, sizeof(*strokes));
	size_t i, count = read_strokes(given, strokes);
	struct request request = *given;

	strips_find(&request);
	for (i = 0; i < count; i++)
		hint_rectangle(request.strips, request.strip_count, strokes[i].pixels);
	paint_request(&request, strokes, count);

	for (i = 0; i < count; i++)
		free((char *)strokes[i].pixels);
	free(strokes);
}
