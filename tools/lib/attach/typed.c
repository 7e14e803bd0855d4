// SPDX-License-Identifier: GPL-2.0-only
/* Parameters as people type them */

#include <ctype.h>
#include <math.h>
#include <unistd.h>

#include "attach/typed.h"
#include "text/units.h"
#include "text/words.h"

/* A lower figure was meant in a larger unit. For led_ua, that slip would undo the limit. */
#define LEAST_HZ	1000
#define LEAST_MICROAMP	500

#define LABEL_LETTERS	"abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789-_"
#define LABEL_RULE	"up to 32 letters, digits, '-' and '_', and not all digits"
#define QUOTED		"'%.60s'"

static const char *rule_of(enum parameter p)
{
	switch (p) {
	case PARAMETER_MAX_MA:
	case PARAMETER_ORDER:
	case PARAMETER_GLOBAL_BRIGHTNESS:
		return setting_rule(setting_find(parameter_spec(p)->setting));
	case PARAMETER_ORDER2:
		return setting_rule(SETTING_COLOR_ORDER);
	case PARAMETER_LED_UA:
		return "one colour's draw, from 500 microamps up, as in 20000 or 20mA";
	case PARAMETER_SPEED:
		return "at least 1000 Hz, as in 8000000, 8MHz or 500kHz";
	case PARAMETER_POWER_OFF_MS:
		return "a whole number of ms, a time as in 30s, or 0 for never";
	case PARAMETER_LABEL:
		return LABEL_RULE;
	default:
		return parameter_spec(p)->kind == KIND_NUMBER ? "a whole number" : "on or off";
	}
}

/* A number with decimals, and one of @units, which is @factor times the base unit */
static bool parse_scaled(const char *text, const char *units, double factor, unsigned int *value)
{
	double number;

	if (!text_take_quantity(&text, &number) || !text_is_one_of(text, units) ||
	    number * factor >= UINT_MAX)
		return false;
	*value = round(number * factor);
	return true;
}

static bool parse_number(enum parameter p, const char *text, unsigned int *value)
{
	switch (p) {
	case PARAMETER_SPEED:
		return (text_to_whole(text, "hz", value) ||
			parse_scaled(text, "k khz", 1e3, value) ||
			parse_scaled(text, "m mhz", 1e6, value)) && *value >= LEAST_HZ;
	case PARAMETER_LED_UA:
		return (text_to_whole(text, "ua \302\265a", value) ||
			parse_scaled(text, "ma", 1e3, value)) && *value >= LEAST_MICROAMP;
	case PARAMETER_POWER_OFF_MS:
		*value = 0;
		return text_is_one_of(text, "off never") || text_to_milliseconds(text, value);
	default:
		return text_to_whole(text, "", value);
	}
}

static bool is_label(const char *text)
{
	return !text[strspn(text, LABEL_LETTERS)] && text[strspn(text, "0123456789")] &&
	       strlen(text) <= MOST_LABEL;
}

static bool parse_flag(const char *text, char *value)
{
	/* Any setting that is a flag knows the spellings. */
	return setting_parse(SETTING_HDR, text, value) &&
	       sprintf(value, *value == '1' ? VALUE_ON : VALUE_NONE);
}

static bool parse_value(enum parameter p, const char *text, char *value)
{
	const struct parameter_spec *spec = parameter_spec(p);
	unsigned int number;

	if (text_is_blank(text) || text_is(text, SETTING_DEFAULT))
		return true;
	if (text_is(text, VALUE_NONE))
		return p != PARAMETER_LEDS &&
		       sprintf(value, p == PARAMETER_CLASS_LEDS ? "0" : VALUE_NONE);

	switch (p) {
	case PARAMETER_MAX_MA:
		return setting_parse(SETTING_CURRENT_LIMIT, text, value) &&
		       (strcmp(value, "0") || sprintf(value, VALUE_NONE));
	case PARAMETER_ORDER:
	case PARAMETER_ORDER2:
		return setting_parse(SETTING_COLOR_ORDER, text, value);
	case PARAMETER_GLOBAL_BRIGHTNESS:
		return setting_parse(SETTING_GLOBAL_BRIGHTNESS, text, value);
	case PARAMETER_LABEL:
		return is_label(text) && sprintf(value, "%s", text);
	default:
		if (spec->kind != KIND_NUMBER)
			return parse_flag(text, value);
		return parse_number(p, text, &number) && sprintf(value, "%u", number);
	}
}

/* "FIRST-LAST", or one number for both */
static bool take_range(const char **at, unsigned int *first, unsigned int *last)
{
	if (!text_take_uint(at, first))
		return false;

	*last = *first;
	if ((text_take(at, "-") || text_take(at, "\xe2\x80\x93") || text_take(at, "..")) &&
	    !text_take_uint(at, last))
		return false;
	return *first <= *last && *last < MOST_LEDS;
}

/* A range, or nothing */
static bool parse_span(const char *text, struct zone *zone)
{
	unsigned int last;

	if (text_is_blank(text))
		return true;
	if (!take_range(&text, &zone->first, &last))
		return false;
	zone->count = last - zone->first + 1;
	return text_is_blank(text);
}

static bool take_feed(struct edits *edits, const char *text, struct error *error)
{
	struct feeds *feeds = &edits->values.feeds, one = { .count = 1 };
	struct feed *feed = one.of;
	const char *at = text;

	edits->named[PARAMETER_FEED] = true;
	if (text_is_blank(text) || text_is(text, VALUE_NONE)) {
		edits->clears_feeds = true;
		return true;
	}
	if (!take_range(&at, &feed->first, &feed->last) || !text_take(&at, ":") ||
	    !text_to_milliamps(at, &feed->limit_ma) || !feed->limit_ma)
		return error_set(error, ERROR_USAGE,
				 "feed must be FIRST-LAST:MA, as in feed=0-149:4A, not "
				 QUOTED, text);

	if (feeds_find(feeds, feed) < feeds->count)
		return error_set(error, ERROR_USAGE, "feed=%u-%u is given twice", feed->first,
				 feed->last);
	return feeds_edit(feeds, &one, error);
}

static bool take_zone(struct edits *edits, const char *text, struct error *error)
{
	struct parameters *values = &edits->values;
	const char *colon = strchr(text, ':');
	char copy[STRIP_TEXT_SIZE], *label;
	struct zone zone = { };
	unsigned int i;

	edits->named[PARAMETER_ZONE] = true;
	if (text_is_blank(text) || text_is(text, VALUE_NONE)) {
		edits->clears_zones = true;
		return true;
	}
	if (!colon || !parse_span(colon + 1, &zone))
		return error_set(error, ERROR_USAGE,
				 "zone must be LABEL:FIRST-LAST, as in zone=left:0-29, not " QUOTED,
				 text);

	snprintf(copy, sizeof(copy), "%.*s", (int)(colon - text), text);
	label = text_unquote(copy);
	/* A label stands wherever a list of pixels does, so it must not look like one. */
	if (!is_label(label) || !isalpha((unsigned char)*label))
		return error_set(error, ERROR_USAGE,
				 "a zone's label must be a letter and up to 31 more letters, digits, '-' and '_', not "
				 QUOTED, label);
	if (text_is(label, "all"))
		return error_set(error, ERROR_USAGE,
				 "a zone cannot be labelled 'all'; for a zone of all pixels, write: whole");

	for (i = 0; i < values->zone_count; i++)
		if (!strcasecmp(values->zones[i].label, label))
			return error_set(error, ERROR_USAGE, "the zone '%s' is given twice", label);
	if (values->zone_count == MOST_ZONES)
		return error_set(error, ERROR_USAGE, "there can be at most %d of zone", MOST_ZONES);

	sprintf(zone.label, "%.*s", MOST_LABEL, label);
	values->zones[values->zone_count++] = zone;
	return true;
}

static bool take_map(struct edits *edits, const char *text, struct error *error)
{
	if (edits->named[PARAMETER_MAP])
		return error_set(error, ERROR_USAGE, "map is given twice");
	if (strlen(text) >= sizeof(edits->map_file))
		return error_set(error, ERROR_USAGE, "the name of map's file is too long");

	edits->named[PARAMETER_MAP] = true;
	sprintf(text_is(text, VALUE_NONE) ? edits->values.of[PARAMETER_MAP] : edits->map_file, "%s",
		text_is(text, VALUE_NONE) ? VALUE_NONE : text);
	return true;
}

static bool is_for_pins(const char *name)
{
	static const char *const names[] = {
		"bus", "cs", "keep_pins", "data_pin", "clock_pin", "power_pin", "power_active_low",
		"power_on_ms", "no_power",
	};
	size_t i;

	for (i = 0; i < ARRAY_SIZE(names); i++)
		if (text_is_name(name, names[i]))
			return true;
	return false;
}

static bool refuse_name(const char *name, const char *value, struct error *error)
{
	enum parameter p;

	if (text_is(name, "bus") || text_is(name, "cs"))
		return error_set(error, ERROR_USAGE,
				 "%s is for overlays. Here, name the device, as in: attach spidev0.1 leds=60",
				 name);
	if (is_for_pins(name))
		return error_set(error, ERROR_USAGE,
				 "%s is about pins, which only an overlay can set up; see overlays.rst in the manual",
				 name);
	if (setting_find(name) < SETTINGS)
		return error_set(error, ERROR_USAGE,
				 "%s is a setting. Once the strip is there, write: apa102ctl config %s=%.60s",
				 name, name, value ?: "VALUE");
	if (!value && strchr(name, ':'))
		return error_set(error, ERROR_USAGE,
				 "'%.60s' is no parameter; write NAME=VALUE, and zone= or feed= before each",
				 name);

	error_set(error, ERROR_USAGE, QUOTED " is no parameter. These are:", name);
	for (p = 0; p < PARAMETERS; p++)
		error_append(error, "%s%s", p % 6 ? " " : "\n    ", parameter_spec(p)->name);
	return false;
}

bool typed_pair(struct edits *edits, const char *name, const char *value, struct error *error)
{
	enum parameter p = parameter_find(name);
	struct parameters *values = &edits->values;
	char parsed[STRIP_TEXT_SIZE] = "";
	enum parameter_kind kind;

	if (p == PARAMETERS)
		return refuse_name(name, value, error);

	kind = parameter_spec(p)->kind;
	if (!value && kind != KIND_FLAG && kind != KIND_CHIP)
		return error_set(error, ERROR_USAGE, "%s needs '=' and a value, as in %s=VALUE",
				 name, name);
	if (kind == KIND_ZONE)
		return take_zone(edits, value, error);
	if (kind == KIND_FEED)
		return take_feed(edits, value, error);
	if (kind == KIND_MAP)
		return take_map(edits, value, error);

	if (!parse_value(p, value ?: VALUE_ON, parsed))
		return error_set(error, ERROR_USAGE, "%s must be %s, not " QUOTED "%s", name,
				 rule_of(p), value, text_is(name, "brightness") ?
				 "; for 0 to 255, use 'apa102ctl brightness'" : "");
	if (edits->named[p] && strcmp(values->of[p], parsed))
		return error_set(error, ERROR_USAGE, "%s is given twice, with different values",
				 name);

	edits->named[p] = true;
	memcpy(values->of[p], parsed, sizeof(parsed));
	if (parameters_has(values, PARAMETER_SK9822) && parameters_has(values, PARAMETER_HD108))
		return error_set(error, ERROR_USAGE, "a chain cannot be both sk9822 and hd108");
	return true;
}

static char *skip_separators(char *text)
{
	while (*text_skip_space(text) == ',')
		text += text_skip_space(text) - text + 1;
	return text + (text_skip_space(text) - text);
}

/* A word ends at a separator, and also before any of @stops. */
static char *word_end(char *text, const char *stops)
{
	while (*text && *text != ',' && text_skip_space(text) == text && !strchr(stops, *text))
		text++;
	return text;
}

/*
 * Whether @word goes on with the value between @value and @end, as in "2 A",
 * "1,5A" or "leds= 60". A word that could be a parameter never does, so a
 * misspelt one is reported by its own name.
 */
static bool continues_value(const char *value, const char *end, char *word)
{
	char copy[STRIP_TEXT_SIZE], *after = word_end(word, "=");

	if (!*word || *text_skip_space(after) == '=')
		return false;
	if (isdigit((unsigned char)*word))
		return true;
	if (memchr(end, ',', word - end))
		return false;

	snprintf(copy, sizeof(copy), "%.*s", (int)(after - word), word);
	if (value == end)
		return parameter_find(copy) == PARAMETERS;
	return strchr(":-", *word) ||
	       text_is_one_of(copy, "% a amp amps ma ua hz khz mhz ms s sec min h");
}

/* Read the parameter at *@at, and move on to the next. */
static bool take_parameter(struct edits *edits, char **at, struct error *error)
{
	char *name = *at, *name_end = word_end(name, "="), *value = NULL, *end = name_end;

	if (*text_skip_space(end) == '=') {
		value = strchr(end, '=') + 1;
		for (end = word_end(value, ""); continues_value(value, end, skip_separators(end));)
			end = word_end(skip_separators(end), "");
	}
	*at = skip_separators(end);
	*end = '\0';
	*name_end = '\0';

	value = value ? text_unquote(value) : NULL;
	/* People paste the line of config.txt. */
	if (value && text_is(name, "dtoverlay") && text_is(value, STRIP_STEM))
		return true;
	return typed_pair(edits, text_unquote(name), value, error);
}

/* The name of a file may have commas and spaces, if the shell has kept it in one word. */
static const char *whole_map_file(const char *word)
{
	return text_take(&word, "map=") && !access(word, F_OK) ? word : NULL;
}

bool typed_words(struct edits *edits, char *const *words, size_t count, struct error *error)
{
	size_t i, size = 1;
	char *text, *at;
	bool ok = true;

	for (i = 0; i < count; i++)
		size += strlen(words[i]) + 1;
	text = calloc(size, 1);
	if (!text)
		return error_no_memory(error);

	for (i = 0, at = text; ok && i < count; i++) {
		if (whole_map_file(words[i]))
			ok = take_map(edits, whole_map_file(words[i]), error);
		else
			at = stpcpy(stpcpy(at, words[i]), " ");
	}
	for (at = skip_separators(text_unquote(text)); ok && *at;)
		ok = take_parameter(edits, &at, error);
	free(text);
	return ok;
}
