// SPDX-License-Identifier: GPL-2.0-only
/* Lists of pixels from text: "0,4,8-11", "0..3", "5-", "all", or the rectangle "0,0:3,7" */

#include <ctype.h>
#include <string.h>
#include <sys/param.h>

#include "text/pixels.h"
#include "text/words.h"

/* Word processors and phones turn a hyphen into an en dash or an em dash. */
static bool take_dash(const char **at)
{
	return text_take(at, "-") || text_take(at, "...") || text_take(at, "..") ||
	       text_take(at, "\xe2\x80\x93") || text_take(at, "\xe2\x80\x94");
}

static bool take_range(const char **at, unsigned int length, unsigned int *first,
		       unsigned int *last)
{
	*first = 0;
	*last = length - 1;
	if (text_take(at, "all"))
		return true;
	if (!text_take_uint(at, first))
		return false;

	if (text_take(at, "to"))
		return text_take_uint(at, last);
	if (take_dash(at))
		text_take_uint(at, last);
	else
		*last = *first;
	return true;
}

static bool take_point(const char **at, unsigned int *x, unsigned int *y)
{
	return text_take_uint(at, x) && text_take(at, ",") && text_take_uint(at, y);
}

/* Any two opposite corners will do. If there is no rectangle, *@at stays. */
bool pixels_take_rectangle(const char **at, struct rectangle *rectangle)
{
	unsigned int x1, y1, x2, y2;
	const char *text = *at;

	if (!take_point(&text, &x1, &y1) || !text_take(&text, ":") || !take_point(&text, &x2, &y2))
		return false;

	*rectangle = (struct rectangle){ MIN(x1, x2), MIN(y1, y2), MAX(x1, x2), MAX(y1, y2) };
	*at = text;
	return true;
}

/* Whether it has the form of a list, on a strip of any length */
bool pixels_is_list(const char *text)
{
	struct rectangle rectangle;
	unsigned int first, last;

	do {
		if (!pixels_take_rectangle(&text, &rectangle) &&
		    !take_range(&text, 1, &first, &last))
			return false;
	} while (text_take(&text, ","));
	return text_is_blank(text);
}

static bool is_joiner(const char *word)
{
	return text_is(word, "to") || (take_dash(&word) && text_is_blank(word));
}

static bool continues_list(const char *before, const char *word, bool is_last)
{
	bool is_number = isdigit((unsigned char)*word);
	char end = *before ? before[strlen(before) - 1] : '\0';

	if (*word == ',' || *word == ':' || is_joiner(word))
		return true;
	/* After a comma there may be a zone's label, but the last word is the colour. */
	if (end == ',')
		return is_number || !is_last;
	/* After "5-", a number is the start of a colour. After "5 -" it ends the range. */
	return is_number && (is_joiner(before) || end == ':');
}

/* The shell cuts "0, 1" and "0 - 3" apart. Returns how many of @words make the first list. */
size_t pixels_count_words(char *const *words, size_t count)
{
	size_t used = 1;

	while (used < count && continues_list(words[used - 1], words[used], used == count - 1))
		used++;
	return used;
}

/* Mark the pixels in @chosen, which has @length entries. It takes no rectangles. */
enum pixels_result pixels_parse(const char *text, unsigned int length, bool *chosen)
{
	do {
		unsigned int first, last;

		if (!take_range(&text, length, &first, &last))
			return PIXELS_UNREADABLE;

		if (first >= length || last >= length)
			return PIXELS_OUTSIDE;
		if (first > last)
			return PIXELS_BACKWARDS;

		while (first <= last)
			chosen[first++] = true;
	} while (text_take(&text, ","));

	return text_is_blank(text) ? PIXELS_OK : PIXELS_UNREADABLE;
}

/* Find the next run of marked pixels, from *@first to before *@end. Start with *@end at 0. */
bool pixels_next_run(const bool *chosen, unsigned int length, unsigned int *first,
		     unsigned int *end)
{
	for (*first = *end; *first < length && !chosen[*first]; ++*first)
		;
	for (*end = *first; *end < length && chosen[*end]; ++*end)
		;
	return *end > *first;
}
