// SPDX-License-Identifier: GPL-2.0-only
/*
 * Which current limit the lines of a file give
 *
 * A line with an unknown name is normally ignored. But people trust the limit
 * against fire, so a misspelt one must not be.
 */

#include <ctype.h>
#include <stdio.h>

#include "limit/lines.h"
#include "limit/protection.h"
#include "text/spelling.h"
#include "text/words.h"

/* Only so much of a line is looked at. */
#define LINE_ROOM		256
/* A name counts if it has no more than one typing error in so many letters. */
#define LETTERS_PER_ERROR	5

/* All without their underscores. With one of these, even a line without a number counts. */
static const char *const sure_names[] = { "currentlimitma", "currentlimit", "maxma", NULL };
static const char *const likely_names[] = {
	"ma", "max", "maxa", "mamax", "limit", "limitma", "malimit",
	"current", "currentma", "maxcurrent", "amps", "maxamps", "ampere", "amplimit", "power",
	"maxpower", "powerlimit", "powerlimitma", "watts", "maxwatts", "psu", "supply", NULL
};

/* Copy the letters among the first @length bytes of @text, in lower case. */
static void copy_letters(char letters[LINE_ROOM], const char *text, size_t length)
{
	size_t i, count = 0;

	for (i = 0; i < length && count < LINE_ROOM - 1; i++)
		if (isalpha((unsigned char)text[i]))
			letters[count++] = tolower((unsigned char)text[i]);
	letters[count] = '\0';
}

/* Returns where the value begins, also in "max_ma: 500" and "max_ma 500". */
static const char *skip_name(const char *text)
{
	const char *sign = strpbrk(text, "=:");

	return sign ? sign + 1 : text + strcspn(text, "0123456789");
}

static bool is_nearly_one_of(const char *name, const char *const *names)
{
	for (; *names; names++)
		if (spelling_errors(name, *names) <= strlen(*names) / LETTERS_PER_ERROR)
			return true;
	return false;
}

/* Is @word in @name, with one typing error at most? */
static bool nearly_contains(const char *name, const char *word)
{
	char part[LINE_ROOM];
	size_t length;

	for (; *name; name++) {
		for (length = strlen(word) - 1; length <= strlen(word) + 1; length++) {
			snprintf(part, sizeof(part), "%.*s", (int)length, name);
			if (spelling_errors(part, word) <= 1)
				return true;
		}
	}
	return false;
}

static bool has_likely_name(const char *text)
{
	char name[LINE_ROOM];

	copy_letters(name, text, skip_name(text) - text);
	if (is_nearly_one_of(name, sure_names))
		return true;
	return strpbrk(text, "0123456789") &&
	       (is_nearly_one_of(name, likely_names) || nearly_contains(name, "current") ||
		nearly_contains(name, "milliamp"));
}

/* The number must begin a word: "pizero2w" has no watts. */
static bool has_unit_of_current(const char *value)
{
	size_t before = strcspn(value, "0123456789");
	double number;

	value += before;
	return (!before || !isalpha((unsigned char)value[-1])) &&
	       text_take_quantity(&value, &number) &&
	       text_take_one_of(&value, "ma milliamps a amp amps ampere w watt watts") &&
	       !isdigit((unsigned char)*value);
}

/* A feed is a limit too, but only attach can give one. */
static bool looks_like_feed(const char *text)
{
	const char *at = skip_name(text);
	unsigned int led;

	return text_take(&text, "feed") || (text_take_uint(&at, &led) && text_take(&at, "-") &&
					    text_take_uint(&at, &led) && text_take(&at, ":"));
}

/* The right name may stand late in a line, as in a line copied from config.txt. */
static const char *find_right_name(const char *text)
{
	return strcasestr(text, "max_ma") ?: strcasestr(text, "current_limit");
}

bool line_is_for_mqtt(const struct line *line)
{
	return line->kind == LINE_UNKNOWN &&
	       text_is_one_of(line->name, "broker username password ca_file discovery_prefix host");
}

static bool is_exact(const struct line *line)
{
	return line->kind == LINE_SETTING && line->setting == SETTING_CURRENT_LIMIT;
}

static bool means_limit(const struct line *line)
{
	if (line->kind == LINE_COMMENT || line_is_for_mqtt(line))
		return false;
	if (is_exact(line))
		return true;
	if (strpbrk(line->text, "0123456789") && find_right_name(line->text))
		return true;
	return (line->kind == LINE_UNKNOWN || line->kind == LINE_BROKEN) &&
	       (has_likely_name(line->text) || has_unit_of_current(skip_name(line->text)) ||
		looks_like_feed(line->text));
}

static bool guess_value(const struct line *line, char value[STRIP_TEXT_SIZE])
{
	char copy[LINE_ROOM], *at;

	snprintf(copy, sizeof(copy), "%s", skip_name(find_right_name(line->text) ?: line->text));

	/* Cut off a comment, or the next parameter of an overlay's line. */
	copy[strcspn(copy, "#;")] = '\0';
	for (at = copy; *at; at++)
		if (at[0] == ',' && !isdigit((unsigned char)*text_skip_space(at + 1)))
			break;
	*at = '\0';
	return setting_parse(SETTING_CURRENT_LIMIT, text_unquote(copy), value);
}

struct written_limit line_limit(const struct line *line)
{
	struct written_limit limit = { .ma = LIMIT_NONE };

	if (!means_limit(line))
		return limit;

	if ((is_exact(line) && setting_parse(line->setting, line->value, limit.value)) ||
	    guess_value(line, limit.value))
		limit.ma = limit_from_value(limit.value);
	else
		limit.ma = LIMIT_UNREADABLE;

	/* A guess may set a limit, but never end one. */
	if (is_exact(line) || limit.ma != LIMIT_NONE)
		limit.line = line;
	return limit;
}

/*
 * The lowest wins, but a new figure replaces the earlier ones under the same name.
 * So a max_ma that was added to a saved file counts wherever it stands.
 */
struct written_limit lines_limit(const struct lines *lines)
{
	struct written_limit best = { .ma = LIMIT_NONE };
	bool has_later_max_ma = false, has_later_setting = false;
	size_t i = lines->count;

	while (i--) {
		struct written_limit limit = line_limit(&lines->first[i]);
		bool *has_later;

		if (!limit.line)
			continue;
		if (is_exact(limit.line) && limit.ma != LIMIT_UNREADABLE) {
			has_later = text_is_name(limit.line->name, "max_ma") ? &has_later_max_ma :
									       &has_later_setting;
			if (*has_later)
				continue;
			*has_later = limit.ma != LIMIT_NONE;
		}
		if (!best.line || limit.ma < best.ma)
			best = limit;
	}
	return best;
}
