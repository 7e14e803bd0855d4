// SPDX-License-Identifier: GPL-2.0-only
/*
 * Words and numbers as people type them
 *
 * strtoul() and strtod() are not used, as they also take signs, hexadecimal and "nan".
 */

#include <ctype.h>
#include <limits.h>
#include <string.h>
#include <strings.h>

#include "base/util.h"
#include "text/words.h"

/* A no-break space comes from web pages, a byte-order mark from Windows files. */
static size_t space_length(const char *text)
{
	if (!strncmp(text, "\xc2\xa0", 2))
		return 2;
	if (!strncmp(text, "\xef\xbb\xbf", 3))
		return 3;
	return isspace((unsigned char)*text) ? 1 : 0;
}

const char *text_skip_space(const char *text)
{
	while (space_length(text))
		text += space_length(text);
	return text;
}

bool text_is_blank(const char *text)
{
	return !*text_skip_space(text);
}

char *text_trim(char *text)
{
	char *end;

	text += text_skip_space(text) - text;
	for (end = text; !text_is_blank(end); end++)
		end += text_skip_space(end) - end;
	*end = '\0';
	return text;
}

/* Also trims. Word processors and phones make the quotes curly. */
char *text_unquote(char *text)
{
	static const char *const pairs[][2] = {
		{ "\"", "\"" },
		{ "'", "'" },
		{ "\xe2\x80\x9c", "\xe2\x80\x9d" },
		{ "\xe2\x80\x98", "\xe2\x80\x99" },
		{ "\xe2\x80\x9e", "\xe2\x80\x9c" },
	};
	size_t i, length;

	text = text_trim(text);
	length = strlen(text);
	for (i = 0; i < ARRAY_SIZE(pairs); i++) {
		size_t size = strlen(pairs[i][0]);

		if (length >= 2 * size && !strncmp(text, pairs[i][0], size) &&
		    !strcmp(text + length - size, pairs[i][1])) {
			text[length - size] = '\0';
			return text_trim(text + size);
		}
	}
	return text;
}

char *text_join(char *const *words, size_t count)
{
	size_t i, size = 1;
	char *text, *end;

	for (i = 0; i < count; i++)
		size += strlen(words[i]) + 1;
	text = calloc(size, 1);
	for (i = 0, end = text; text && i < count; i++)
		end = stpcpy(stpcpy(end, i ? " " : ""), words[i]);
	return text;
}

bool text_take(const char **at, const char *word)
{
	const char *text = text_skip_space(*at);

	if (strncasecmp(text, word, strlen(word)))
		return false;
	*at = text + strlen(word);
	return true;
}

bool text_is(const char *text, const char *word)
{
	return text_take(&text, word) && text_is_blank(text);
}

/* @words has spaces between them. Only a whole word counts: "m" does not match "ms". */
bool text_take_one_of(const char **at, const char *words)
{
	const char *text = text_skip_space(*at);

	while (*words) {
		size_t length = strcspn(words, " ");

		if (!strncasecmp(text, words, length) && !isalpha((unsigned char)text[length])) {
			*at = text + length;
			return true;
		}
		words += length + !!words[length];
	}
	return false;
}

bool text_is_one_of(const char *text, const char *words)
{
	return text_take_one_of(&text, words) && text_is_blank(text);
}

/* "Warm White" and "warm-white" are "warmwhite"; "Frame Rate" is "frame_rate". */
bool text_take_name(const char **at, const char *name)
{
	const char *text = *at;

	for (; *name; name++) {
		const char letter[] = { *name, '\0' };

		if (*name == '_')
			continue;
		if (!text_take(&text, letter))
			return false;
		if (name[1] && (*text == '-' || *text == '_'))
			text++;
	}
	*at = text;
	return true;
}

bool text_is_name(const char *text, const char *name)
{
	return text_take_name(&text, name) && text_is_blank(text);
}

/* A number that is too large gives UINT_MAX, which is out of every range. */
bool text_take_uint(const char **at, unsigned int *value)
{
	const char *text = text_skip_space(*at);
	unsigned long long sum = 0;

	if (!isdigit((unsigned char)*text))
		return false;

	for (; isdigit((unsigned char)*text); text++) {
		sum = sum * 10 + (*text - '0');
		if (sum > UINT_MAX)
			sum = UINT_MAX;
	}
	*value = sum;
	*at = text;
	return true;
}

/* @points has the characters that may come before the decimals. */
static bool take_decimal(const char **at, const char *points, double *value)
{
	const char *text = text_skip_space(*at);
	unsigned int whole = 0;
	bool found = text_take_uint(&text, &whole);
	double weight = 1;

	*value = whole;
	if (*text && strchr(points, *text) && isdigit((unsigned char)text[1])) {
		for (text++; isdigit((unsigned char)*text); text++) {
			weight /= 10;
			*value += weight * (*text - '0');
		}
		found = true;
	}
	if (found)
		*at = text;
	return found;
}

bool text_take_decimal(const char **at, double *value)
{
	return take_decimal(at, ".", value);
}

/* A decimal that is in no list, so that a comma in it can only be a decimal comma */
bool text_take_quantity(const char **at, double *value)
{
	return take_decimal(at, ".,", value);
}

bool text_to_uint(const char *text, unsigned int *value)
{
	return text_take_uint(&text, value) && text_is_blank(text);
}

bool text_to_decimal(const char *text, double *value)
{
	return text_take_quantity(&text, value) && text_is_blank(text);
}
