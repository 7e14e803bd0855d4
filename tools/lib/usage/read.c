// SPDX-License-Identifier: GPL-2.0-only
/*
 * Reading a command line by a table of options
 *
 * The rules are those of getopt_long(), which cannot be used: it has state, takes
 * "-10%" for an option, and is upset by capitals and by the CR of a CRLF script.
 */

#include <ctype.h>
#include <strings.h>

#include "text/words.h"
#include "usage/usage.h"

enum match { NO_MATCH, ABBREVIATED, EXACT };

static enum match match_names(const char *names, const char *text, size_t size)
{
	enum match best = NO_MATCH;

	while (*names) {
		size_t length = strcspn(names, " ");

		if (size <= length && !strncasecmp(names, text, size) && best != EXACT)
			best = size == length ? EXACT : ABBREVIATED;
		names += length + !!names[length];
	}
	return best;
}

bool usage_names_have(const char *names, const char *name)
{
	return !names || match_names(names, name, strlen(name)) == EXACT;
}

static bool find_name(struct usage_reader *reader, const char *text, int size, struct error *error)
{
	const struct usage_option *option;
	unsigned int abbreviated = 0;

	for (option = reader->options; size && option->name; option++) {
		enum match match = match_names(option->name, text, size);
		enum match alias = match_names(option->aliases ?: "", text, size);

		if (match == EXACT || alias == EXACT) {
			reader->option = option;
			return true;
		}
		if ((match || alias) && option->help) {
			reader->option = option;
			abbreviated++;
		}
	}

	if (!abbreviated)
		return error_set(error, ERROR_USAGE, "unrecognized option '--%.*s'", size, text);
	return abbreviated == 1 ||
	       error_set(error, ERROR_USAGE, "option '--%.*s' is ambiguous", size, text);
}

static bool join_further_words(struct usage_reader *reader, struct error *error)
{
	char **words = reader->words - 1;
	size_t count = 1;

	*words = reader->value;
	while (words[count])
		count++;
	count = reader->option->count_words(words, count);
	if (count == 1)
		return true;

	reader->words += count - 1;
	reader->value = text_join(words, count);
	return reader->value || error_no_memory(error);
}

/* @attached is what follows the option in its own word, or NULL. */
static bool take_value(struct usage_reader *reader, char *attached, struct error *error)
{
	const struct usage_option *option = reader->option;

	if (!option->value)
		return !attached || error_set(error, ERROR_USAGE, "option '--%s' takes no argument",
					      option->name);
	if (!attached && !*reader->words)
		return error_set(error, ERROR_USAGE, "option '--%s' requires an argument",
				 option->name);

	reader->value = text_trim(attached ?: *reader->words++);
	return !option->count_words || join_further_words(reader, error);
}

static bool take_letter(struct usage_reader *reader, struct error *error)
{
	char letter = *reader->letters, *rest = reader->letters + 1;

	reader->letters = NULL;
	for (reader->option = reader->options; reader->option->letter != letter; reader->option++)
		if (!reader->option->name)
			return error_set(error, ERROR_USAGE, "unrecognized option '-%c'", letter);

	if (reader->option->value || !*rest)
		return take_value(reader, *rest ? rest : NULL, error);
	reader->letters = rest;
	return true;
}

static bool take_name(struct usage_reader *reader, char *text, struct error *error)
{
	char *end = text + strcspn(text, "=: ");

	if (!find_name(reader, text, end - text, error))
		return false;
	if (*end && *end != '=')
		return error_set(error, ERROR_USAGE, "write --%s and its value as two words",
				 reader->option->name);
	return take_value(reader, *end ? end + 1 : NULL, error);
}

bool usage_next(struct usage_reader *reader, struct error *error)
{
	error->code = 0;
	reader->option = NULL;
	reader->value = "";

	while (!reader->letters && *reader->words) {
		char *word = text_trim(*reader->words++);

		/* In a script with CRLF line ends, the last word may be just white space. */
		if (!*word)
			continue;

		/* The -1 in "set -1 red" and the -10% in "brightness -10%" are operands. */
		if (reader->options_have_ended || word[0] != '-' || !word[1] ||
		    isdigit((unsigned char)word[1])) {
			reader->value = word;
			return true;
		}

		if (!strcmp(word, "--"))
			reader->options_have_ended = true;
		else if (word[1] != '-')
			reader->letters = word + 1;
		else
			return take_name(reader, word + 2, error);
	}
	return reader->letters && take_letter(reader, error);
}

void usage_store(const struct usage_option *option, void *into, const char *value)
{
	if (option->read)
		option->read(into, value);
	else if (option->value)
		*(const char **)(into + option->member) = value;
	else
		*(bool *)(into + option->member) = true;
}
