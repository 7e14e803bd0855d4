// SPDX-License-Identifier: GPL-2.0-only
/* Cutting config.txt into lines, and following its headings and includes */

#include <ctype.h>
#include <stdio.h>

#include "check/boot_lines.h"
#include "check/report.h"
#include "common/array.h"
#include "common/paths.h"
#include "text/unicode.h"
#include "text/words.h"

#define MOST_BYTES	(256 * 1024)
/* This also ends a file that includes itself. */
#define MOST_FILES	16
#define BLANKS		" \t"

struct reader {
	struct boot_lines *lines;
	const char *folder;
	/* The board's, as the device tree names it */
	const char *model;
	/* A heading replaces the last of its own kind. Both kinds must hold. */
	struct heading of_model, other;
};

/* The first whose name begins the model counts. Mainline Linux writes "+" for " Plus". */
static const struct {
	const char *name;
	const char *headings;
} models[] = {
	{ "Model", "[pi1]" },
	{ "2 Model", "[pi2]" },
	{ "3 Model A", "[pi3][pi3+]" },
	{ "3 Model B Plus", "[pi3][pi3+]" },
	{ "3 Model B+", "[pi3][pi3+]" },
	{ "3 Model B", "[pi3]" },
	{ "4 Model", "[pi4]" },
	{ "400", "[pi4][pi400]" },
	{ "5 Model", "[pi5]" },
	{ "500", "[pi5][pi500]" },
	{ "Zero 2", "[pi0][pi0w][pi02]" },
	{ "Zero W", "[pi0][pi0w]" },
	{ "Zero", "[pi0]" },
	{ "Compute Module Rev", "[pi1][cm1]" },
	{ "Compute Module 0", "[pi0][pi0w][pi02][cm0]" },
	{ "Compute Module 3 Plus", "[pi3][pi3+][cm3][cm3+]" },
	{ "Compute Module 3", "[pi3][cm3]" },
	{ "Compute Module 4S", "[pi4][cm4s]" },
	{ "Compute Module 4", "[pi4][cm4]" },
	{ "Compute Module 5", "[pi5][cm5]" },
};

static bool is_model_heading(const char *text)
{
	size_t i;

	for (i = 0; i < ARRAY_SIZE(models); i++)
		if (strcasestr(models[i].headings, text))
			return true;
	return false;
}

static enum verdict judge_model(const char *text, const char *model)
{
	size_t i;

	text_take(&model, "Raspberry Pi");
	model = text_skip_space(model);
	for (i = 0; i < ARRAY_SIZE(models); i++)
		if (!strncmp(model, models[i].name, strlen(models[i].name)))
			return strcasestr(models[i].headings, text) ? APPLIED : SKIPPED;
	return UNCERTAIN;
}

/* The rules are those of "Conditional filters" in Raspberry Pi's documentation. */
static void take_heading(struct reader *r, const char *line)
{
	struct heading heading = { .verdict = UNCERTAIN };

	snprintf(heading.text, sizeof(heading.text), "%.*s]", (int)strcspn(line, "]"), line);
	if (text_is(heading.text, "[all]")) {
		r->of_model.verdict = APPLIED;
		r->other.verdict = APPLIED;
	} else if (is_model_heading(heading.text)) {
		heading.verdict = judge_model(heading.text, r->model);
		r->of_model = heading;
		/* The documentation does not say whether a model ends [none]. */
		if (r->other.verdict == SKIPPED)
			r->other.verdict = UNCERTAIN;
	} else {
		if (text_is(heading.text, "[none]"))
			heading.verdict = SKIPPED;
		r->other = heading;
	}
}

static void close_up_equals(char *text)
{
	const char *from = text;
	char *to = text;

	while (*from) {
		size_t blanks = strspn(from, BLANKS);

		if (blanks && (from[blanks] == '=' || (to > text && to[-1] == '=')))
			from += blanks;
		else
			*to++ = *from++;
	}
	*to = '\0';
}

/* The documentation has comments only on lines of their own, and no spaces within a line. */
static void split_line(struct boot_line *line, char *text)
{
	size_t length = strcspn(text, "#");
	char *words, *at;

	if (text[length])
		line->oddity = "a comment at its end";
	while (length && isspace((unsigned char)text[length - 1]))
		length--;
	text[length] = '\0';

	line->text = xstrdup(text);
	words = xstrdup(text_skip_space(text));
	if (strpbrk(words, BLANKS))
		line->oddity = "spaces in it";
	close_up_equals(words);

	for (at = words; *at && !strchr("=" BLANKS, *at); at++) {
		if (isupper((unsigned char)*at))
			line->oddity = "capitals before its =";
		*at = tolower((unsigned char)*at);
	}
	line->key = words;
	line->value = text_skip_space(at + !!*at);
	*at = '\0';
}

static struct boot_line *add_line(struct reader *r, const char *path, unsigned int number)
{
	struct boot_line *line = array_add(&r->lines->lines, &r->lines->count, sizeof(*line));

	line->heading = r->of_model.verdict < r->other.verdict ? r->of_model : r->other;
	line->place = xstrdup(PATH("%s, line %u", path, number));
	return line;
}

static char *load_text(struct reader *r, const char *path)
{
	char *data, *text;
	size_t size;

	if (r->lines->files++ == MOST_FILES)
		report(NOT_CHECKED, "%s: more than %d files are included.", path, MOST_FILES);
	if (r->lines->files > MOST_FILES)
		return NULL;

	/* Systems ship with includes of files that the user may add. */
	data = path_load(path, MOST_BYTES, &size);
	if (!data && errno != ENOENT)
		report_unreadable(path);
	if (!data)
		return NULL;

	r->lines->is_utf16 |= !strncmp(data, "\xff\xfe", 2) || !strncmp(data, "\xfe\xff", 2);
	text = unicode_to_utf8(data, size);
	must(text || error_no_memory(&failure));
	free(data);
	return text;
}

static void read_file(struct reader *r, const char *name)
{
	const char *path = PATH("%s/%s", r->folder, name);
	char *whole = load_text(r, path), *rest;
	unsigned int number;

	for (rest = whole, number = 1; rest; number++) {
		char *text = strsep(&rest, "\n");
		const char *start = text_skip_space(text);
		struct boot_line *line;

		if (*start == '[')
			take_heading(r, start);
		if (!*start || *start == '#' || *start == '[')
			continue;

		line = add_line(r, path, number);
		split_line(line, text);
		if (!strcmp(line->key, "include") && line->heading.verdict != SKIPPED)
			read_file(r, line->value);
	}
	free(whole);
}

void boot_lines_read(struct boot_lines *lines, const char *folder, const char *name,
		     const char *model)
{
	struct reader r = { .lines = lines, .folder = folder, .model = model };

	*lines = (struct boot_lines){ };
	take_heading(&r, "[all]");
	read_file(&r, name);
}

const char *boot_lines_option(const struct boot_lines *lines, const char *key,
			      const char *otherwise)
{
	size_t i = lines->count;

	while (i--)
		if (lines->lines[i].heading.verdict == APPLIED && !strcmp(lines->lines[i].key, key))
			return lines->lines[i].value;
	return otherwise;
}
