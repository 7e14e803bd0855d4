// SPDX-License-Identifier: GPL-2.0-only
/* Reading the words after a command. For the usual slips, the error shows the right line. */

#include <stdio.h>

#include "common/fail.h"
#include "common/strips.h"
#include "help.h"
#include "operands.h"
#include "settings/values.h"
#include "strip/choice.h"
#include "strip/find.h"
#include "text/pixels.h"
#include "text/units.h"
#include "text/words.h"

/* As in: hsla ( 120 deg , 100 % , 50 % , 50 % ) 50 % */
#define MOST_COLOR_WORDS	16
#define HEX_DIGITS		6

/* Returns how many of the first words make the longest colour: all three of "255 136 0". */
static size_t take_color(char *const *words, size_t count, struct color *color)
{
	bool found = false;

	for (count = count < MOST_COLOR_WORDS ? count : MOST_COLOR_WORDS; count; count--) {
		char *text = join_words(words, count);

		found = color_parse(text_unquote(text), color);
		free(text);
		if (found)
			break;
	}
	return count;
}

static bool is_color(char *const *words, size_t count)
{
	struct color color;

	return count && take_color(words, count, &color) == count;
}

/* Whether it has the form of a list of pixels, or names zones of the first strip */
static bool is_pixels(const struct request *request, const char *word)
{
	struct error ignored;
	struct strip strips[MAX_STRIPS];
	bool *chosen, found;

	if (pixels_is_list(word))
		return true;
	if (request->all ? !strips_list_all(strips) :
			   !strip_find(strips, request->devices[0], &ignored))
		return false;

	chosen = xcalloc(strips->length, sizeof(*chosen));
	found = choice_parse(strips, word, chosen, &ignored);
	free(chosen);
	return found;
}

static noreturn void fail_color(char *const *words, size_t count)
{
	if (count)
		warnx("cannot read the colour '%s'", join_words(words, count));
	else
		warnx("the colour is missing (one that starts with # needs quotes)");
	help_print_colors(stderr);
	exit(EXIT_USAGE);
}

void operands_refuse_bare_time(const char *name, char *const *words, size_t before, size_t count)
{
	char *rest = join_words(words + before, count - before);
	double seconds;

	if (text_is_one_of(name, "fade rainbow effect brightness") &&
	    text_to_seconds(rest, &seconds))
		errx(EXIT_USAGE, "a time needs --time, as in: %s %s%s--time %s", name,
		     join_words(words, before), before ? " " : "", rest);
	free(rest);
}

void operands_none(struct request *request, const char *name)
{
	const char *word = request->words[0];

	if (!request->word_count)
		return;

	operands_refuse_bare_time(name, request->words, 0, request->word_count);
	warnx("%s takes no argument, but got '%s'", name, word);
	if (text_is(name, "off") && is_pixels(request, word))
		fprintf(stderr, "For some pixels, write: set %s off\n", word);
	else if (text_is(name, "on") && is_color(request->words, request->word_count))
		fprintf(stderr, "For a colour, write: fill %s\n",
			join_words(request->words, request->word_count));
	else if (text_is(name, "save") && text_is(word, "picture"))
		fputs("For the picture too, write: save --picture\n", stderr);
	else if (text_is(name, "save") || text_is(name, "restore"))
		fprintf(stderr, "For a file, write: %s --file %s\n", name, word);
	else
		fprintf(stderr, "Try 'apa102ctl %s --help'.\n", name);
	exit(EXIT_USAGE);
}

void operands_color(struct request *request, const char *name)
{
	size_t count = request->word_count;
	char **words = request->words;
	size_t used = take_color(words, count, &request->strokes->color);

	if (used && used == count)
		return;

	if (used)
		operands_refuse_bare_time(name, words, used, count);
	if (count && is_pixels(request, words[0]) && is_color(words + 1, count - 1))
		errx(EXIT_USAGE, "%s takes only a colour. For some pixels, write: %s %s", name,
		     text_is(name, "fade") ? "fade --pixels" : "set", join_words(words, count));
	fail_color(words, count);
}

struct color operands_optional_color(const struct request *request, const char *name, size_t skip,
				     struct color otherwise)
{
	size_t used, count = request->word_count;
	char **words = request->words;
	struct color color;

	if (skip == count)
		return otherwise;

	used = take_color(words + skip, count - skip, &color);
	if (skip + used == count)
		return color;
	operands_refuse_bare_time(name, words, skip + used, count);
	fail_color(words + skip, count - skip);
}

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

	if (is_color(words, count))
		errx(EXIT_USAGE,
		     "set needs pixels, such as 0,4,8-11, before the colour. For all, write: fill %s",
		     join_words(words, count));
	if (is_pixels(request, words[count - 1]) && is_color(words, count - 1))
		errx(EXIT_USAGE, "the pixels come first, as in: set %s %s", words[count - 1],
		     join_words(words, count - 1));
	free(name);
	free(value);
}

void operands_strokes(struct request *request, const char *name)
{
	size_t used, count = request->word_count;
	char **words = request->words;

	if (count && !is_pixels(request, words[0]) && pixels_count_words(words, count) == 1)
		refuse_other_command(request, words, count);
	if (!count || pixels_count_words(words, count) == count)
		errx(EXIT_USAGE, "%s needs pixels and a colour, as in: set 0,4,8-11 red", name);

	for (request->stroke_count = 0; count; words += used, count -= used) {
		struct stroke *stroke = &request->strokes[request->stroke_count++];

		used = pixels_count_words(words, count);
		stroke->pixels = used > 1 ? join_words(words, used) : *words;
		words += used;
		count -= used;
		/* In "0 000080 1 000040", the last three words must not be read as one colour. */
		used = take_color(words, count > 2 && strlen(*words) == HEX_DIGITS &&
				  strspn(*words, "0123456789") == HEX_DIGITS ? 2 : count,
				  &stroke->color);
		if (!used && count && is_pixels(request, words[0]) &&
		    is_color(words + 1, count - 1))
			errx(EXIT_USAGE, "join pixels with a comma, as in: set %s,%s",
			     stroke->pixels, join_words(words, count));
		if (!used && !count)
			errx(EXIT_USAGE,
			     "'%s' is no part of the colour before it, and has none after it",
			     stroke->pixels);
		if (!used)
			fail_color(words, count);
	}
}

void operands_file(struct request *request, const char *name)
{
	size_t i;

	for (i = 0; request->loop && request->word_count > 1 && i < request->word_count; i++)
		if (!request->words[i][strspn(request->words[i], "0123456789")])
			errx(EXIT_USAGE,
			     "--loop takes no count, and %s takes one file. To repeat it, write:\n"
			     "    for i in 1 2 3; do apa102ctl %s FILE; done", name, name);
	if (request->word_count > 1)
		errx(EXIT_USAGE,
		     "%s takes one file. Quote a name that has spaces, and for several write:\n"
		     "    for f in FILE...; do apa102ctl %s \"$f\"; done", name, name);
	request->file = request->words[0];
}
