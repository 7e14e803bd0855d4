// SPDX-License-Identifier: GPL-2.0-only
/* Reading the words after a command. For the usual slips, the error shows the right line. */

#include <stdio.h>

#include "common/fail.h"
#include "common/strips.h"
#include "operands.h"
#include "options.h"
#include "strip/choice.h"
#include "strip/find.h"
#include "text/color_names.h"
#include "text/pixels.h"
#include "text/units.h"
#include "text/words.h"

/* As in: hsla ( 120 deg , 100 % , 50 % , 50 % ) 50 % */
#define MOST_COLOR_WORDS	16
#define LINE_WIDTH		78

static void print_names(FILE *file, const struct color_name *entry)
{
	size_t column = 0;

	for (; entry->name; entry++) {
		if (column + 1 + strlen(entry->name) > LINE_WIDTH) {
			fputc('\n', file);
			column = 0;
		}
		column += fprintf(file, "%s%s", column ? " " : "  ", entry->name);
	}
	fputc('\n', file);
}

void operands_explain_colors(FILE *file, bool with_css)
{
	fputs("A colour is ff8800, '#f80', 0xff8800, 255,136,0 or 255 136 0 (each 0-255),\n"
	      "'rgb(255,136,0)', hsv:32,100,100 or 'hsv(32,100,100)' (hue 0-360, saturation\n"
	      "and value 0-100), a white from 1000K to 15000K, a name of CSS (see 'apa102ctl\n"
	      "help colours'), or one of:\n", file);
	print_names(file, led_names);
	fputs("A percentage after it dims it: red 50%\n"
	      "On a layer, '#ff000080' is half transparent, and transparent is clear.\n", file);
	if (with_css) {
		fputs("\nThe other names of CSS:\n", file);
		print_names(file, css_names);
	}
}

size_t words_take_color(char *const *words, size_t count, struct color *color)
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

bool words_are_color(char *const *words, size_t count)
{
	struct color color;

	return count && words_take_color(words, count, &color) == count;
}

bool word_is_pixels(const struct request *request, const char *word)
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

noreturn void words_fail_color(char *const *words, size_t count)
{
	if (count)
		warnx("cannot read the colour '%s'", join_words(words, count));
	else
		warnx("the colour is missing (one that starts with # needs quotes)");
	operands_explain_colors(stderr, false);
	exit(EXIT_USAGE);
}

void operands_refuse_bare_time(const struct request *request, size_t before)
{
	char *rest = join_words(request->words + before, request->word_count - before);
	double seconds;

	if (options_allow(request, "time") && text_to_seconds(rest, &seconds))
		errx(EXIT_USAGE, "a time needs --time, as in: %s %s%s--time %s", request->command,
		     join_words(request->words, before), before ? " " : "", rest);
	free(rest);
}

void operands_none(const struct request *request)
{
	const char *name = request->command, *word = request->words[0];

	if (!request->word_count)
		return;

	operands_refuse_bare_time(request, 0);
	warnx("%s takes no argument, but got '%s'", name, word);
	if (text_is(name, "off") && word_is_pixels(request, word))
		fprintf(stderr, "For some pixels, write: set %s off\n", word);
	else if (text_is(name, "on") && words_are_color(request->words, request->word_count))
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

void operands_color(struct request *request)
{
	const char *name = request->command;
	size_t count = request->word_count;
	char **words = request->words;
	size_t used = words_take_color(words, count, &request->color);

	if (used && used == count)
		return;

	if (used)
		operands_refuse_bare_time(request, used);
	if (count && word_is_pixels(request, words[0]) && words_are_color(words + 1, count - 1))
		errx(EXIT_USAGE, "%s takes only a colour. For some pixels, write: %s %s", name,
		     text_is(name, "fade") ? "fade --pixels" : "set", join_words(words, count));
	words_fail_color(words, count);
}

struct color operands_optional_color(const struct request *request, size_t skip,
				     struct color otherwise)
{
	size_t used, count = request->word_count;
	char **words = request->words;
	struct color color;

	if (skip == count)
		return otherwise;

	used = words_take_color(words + skip, count - skip, &color);
	if (skip + used == count)
		return color;
	operands_refuse_bare_time(request, skip + used);
	words_fail_color(words + skip, count - skip);
}

void operands_file(struct request *request)
{
	const char *name = request->command;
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
