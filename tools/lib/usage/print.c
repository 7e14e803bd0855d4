// SPDX-License-Identifier: GPL-2.0-only
/* A table of options as --help, and as roff for a manual page */

#include <ctype.h>

#include "usage/usage.h"

#define HELP_COLUMN	25

static void print_option(FILE *file, const struct usage_option *option)
{
	const char *line = option->help;
	int length, column;

	column = option->letter ? fprintf(file, "  -%c, ", option->letter) :
				  fprintf(file, "%6s", "");
	column += fprintf(file, "--%s %s", option->name, option->value ?: "");
	for (; *line; line += length + !!line[length], column = 0) {
		length = strcspn(line, "\n");
		fprintf(file, "%*s%.*s\n", HELP_COLUMN - column, "", length, line);
	}
	if (option->otherwise)
		fprintf(file, "%*sThe default is %s.\n", HELP_COLUMN, "", option->otherwise);
}

void usage_print_options(FILE *file, const struct usage_option *options, const char *names)
{
	for (; options->name; options++)
		if (options->help && usage_names_have(names, options->name))
			print_option(file, options);
}

void usage_roff_words(FILE *file, const char *text, size_t size)
{
	bool in_option = false;
	size_t i;

	for (i = 0; i < size; i++) {
		if (!in_option && !strncmp(text + i, "--", 2)) {
			fputs("\\fB", file);
			in_option = true;
		} else if (in_option && text[i] != '-' && !isalpha((unsigned char)text[i])) {
			fputs("\\fR", file);
			in_option = false;
		}

		/* roff would print these as a typesetter does, and no shell would take them. */
		if (text[i] == '-')
			fputs("\\-", file);
		else if (text[i] == '\'')
			fputs("\\(aq", file);
		else
			fputc(text[i], file);
	}
	fputs(in_option ? "\\fR" : "", file);
}

void usage_roff_text(FILE *file, const char *text)
{
	bool in_example = false;
	size_t length;

	for (; *text; text += length + !!text[length]) {
		length = strcspn(text, "\n");
		if (in_example != (*text == ' '))
			fputs(in_example ? ".EE\n" : ".EX\n", file);
		in_example = *text == ' ';

		/* A line that began with a full stop would be a request. */
		fputs(*text == '.' ? "\\&" : "", file);
		usage_roff_words(file, text, length);
		fputc('\n', file);
	}
	fputs(in_example ? ".EE\n" : "", file);
}

void usage_roff_options(FILE *file, const struct usage_option *options)
{
	for (; options->name; options++) {
		if (!options->help)
			continue;

		fputs(".TP\n", file);
		if (options->letter)
			fprintf(file, "\\fB\\-%c\\fR, ", options->letter);
		fputs("\\fB\\-\\-", file);
		usage_roff_words(file, options->name, strlen(options->name));
		fprintf(file, options->value ? "\\fR \\fI%s\\fR\n" : "\\fR\n", options->value);
		usage_roff_text(file, options->help);
		if (options->otherwise)
			fprintf(file, "The default is %s.\n", options->otherwise);
	}
}
