// SPDX-License-Identifier: GPL-2.0-only
/* The names of the parameters, and sets of their values */

#include "attach/parameters.h"
#include "text/words.h"

static const struct parameter_spec specs[PARAMETERS] = {
	[PARAMETER_LEDS] = { "leds", KIND_NUMBER, "chain-length", NULL },
	[PARAMETER_MAX_MA] = {
		"max_ma", KIND_NUMBER, "apa,max-current-milliamp", "current_limit_ma"
	},
	[PARAMETER_LED_UA] = { "led_ua", KIND_NUMBER, "led-max-microamp", NULL },
	[PARAMETER_SPEED] = { "speed", KIND_NUMBER, "spi-max-frequency", NULL },
	[PARAMETER_ORDER] = { "order", KIND_STRING, "apa,color-order", "color_order" },
	[PARAMETER_ORDER2] = { "order2", KIND_STRING, "apa,section-orders", NULL },
	[PARAMETER_ORDER2_FROM] = { "order2_from", KIND_NUMBER, "apa,section-starts", NULL },
	[PARAMETER_LABEL] = { "label", KIND_STRING, "label", NULL },
	[PARAMETER_SK9822] = { "sk9822", KIND_CHIP, "opsco,sk9822", NULL },
	[PARAMETER_HD108] = { "hd108", KIND_CHIP, "newstar,hd108", NULL },
	[PARAMETER_GLOBAL_BRIGHTNESS] = {
		"global_brightness", KIND_NUMBER, "apa,global-brightness", "global_brightness"
	},
	[PARAMETER_SKIP] = { "skip", KIND_NUMBER, "apa,skip", NULL },
	[PARAMETER_OFFSET] = { "offset", KIND_NUMBER, "apa,offset", NULL },
	[PARAMETER_REVERSE] = { "reverse", KIND_FLAG, "apa,reverse", NULL },
	[PARAMETER_GROUP] = { "group", KIND_NUMBER, "apa,group", NULL },
	[PARAMETER_MIRROR] = { "mirror", KIND_FLAG, "apa,mirror", NULL },
	[PARAMETER_WIDTH] = { "width", KIND_NUMBER, "apa,matrix-width", NULL },
	[PARAMETER_HEIGHT] = { "height", KIND_NUMBER, "apa,matrix-height", NULL },
	[PARAMETER_SERPENTINE] = { "serpentine", KIND_FLAG, "apa,serpentine", NULL },
	[PARAMETER_COLUMN_MAJOR] = { "column_major", KIND_FLAG, "apa,column-major", NULL },
	[PARAMETER_FLIP_X] = { "flip_x", KIND_FLAG, "apa,flip-x", NULL },
	[PARAMETER_FLIP_Y] = { "flip_y", KIND_FLAG, "apa,flip-y", NULL },
	[PARAMETER_PANEL_WIDTH] = { "panel_width", KIND_NUMBER, "apa,panel-width", NULL },
	[PARAMETER_PANEL_HEIGHT] = { "panel_height", KIND_NUMBER, "apa,panel-height", NULL },
	[PARAMETER_PANEL_FLIP_X] = { "panel_flip_x", KIND_FLAG, "apa,panel-flip-x", NULL },
	[PARAMETER_PANEL_FLIP_Y] = { "panel_flip_y", KIND_FLAG, "apa,panel-flip-y", NULL },
	[PARAMETER_PANEL_SERPENTINE] = {
		"panel_serpentine", KIND_FLAG, "apa,panel-serpentine", NULL
	},
	[PARAMETER_MAP] = { "map", KIND_MAP, "apa,pixel-map", NULL },
	[PARAMETER_CLASS_LEDS] = { "class_leds", KIND_NUMBER, "apa,class-leds", NULL },
	[PARAMETER_NO_PARTIAL] = { "no_partial", KIND_FLAG, "apa,no-partial-updates", NULL },
	[PARAMETER_RETAIN] = { "retain", KIND_FLAG, "retain-state-shutdown", NULL },
	[PARAMETER_POWER_OFF_MS] = {
		"power_off_ms", KIND_NUMBER, "apa,power-off-delay-ms", "power_off_ms"
	},
	[PARAMETER_ALONE] = { "alone", KIND_FLAG, NULL, NULL },
	[PARAMETER_WHOLE] = { "whole", KIND_FLAG, "apa,whole-zone", NULL },
	[PARAMETER_ZONE] = { "zone", KIND_ZONE, NULL, NULL },
	[PARAMETER_FEED] = { "feed", KIND_FEED, "apa,feeds", NULL },
};

const struct parameter_spec *parameter_spec(enum parameter parameter)
{
	return &specs[parameter];
}

enum parameter parameter_find(const char *name)
{
	enum parameter p;

	if (text_is_name(name, "brightness"))
		return PARAMETER_GLOBAL_BRIGHTNESS;
	if (text_is_name(name, "colour_order"))
		return PARAMETER_ORDER;
	for (p = 0; p < PARAMETERS; p++)
		if (text_is_name(name, specs[p].name) ||
		    (specs[p].setting && text_is_name(name, specs[p].setting)))
			break;
	return p;
}

bool parameters_has(const struct parameters *set, enum parameter parameter)
{
	return *set->of[parameter] && strcmp(set->of[parameter], VALUE_NONE);
}

unsigned int parameters_number(const struct parameters *set, enum parameter parameter)
{
	return strtoul(set->of[parameter], NULL, 10);
}

unsigned long long parameters_led_count(const struct parameters *set)
{
	return (unsigned long long)parameters_number(set, PARAMETER_LEDS) +
	       parameters_number(set, PARAMETER_SKIP);
}

bool parameters_are_empty(const struct parameters *set)
{
	enum parameter p = 0;

	while (p < PARAMETERS && !*set->of[p])
		p++;
	return p == PARAMETERS && !set->zone_count && !set->feeds.count;
}

static bool is_same(const struct parameters *a, const struct parameters *b, enum parameter p)
{
	unsigned int i;

	if (p == PARAMETER_MAP && (a->map_length != b->map_length ||
				   memcmp(a->map, b->map, a->map_length * sizeof(*a->map))))
		return false;
	if (p == PARAMETER_FEED)
		return a->feeds.count == b->feeds.count &&
		       !memcmp(a->feeds.of, b->feeds.of, a->feeds.count * sizeof(*a->feeds.of));
	if (p != PARAMETER_ZONE)
		return !strcmp(a->of[p], b->of[p]);

	for (i = 0; i < a->zone_count; i++)
		if (strcmp(a->zones[i].label, b->zones[i].label) ||
		    a->zones[i].first != b->zones[i].first ||
		    a->zones[i].count != b->zones[i].count)
			return false;
	return a->zone_count == b->zone_count;
}

bool parameters_are_same(const struct parameters *a, const struct parameters *b)
{
	enum parameter p;

	for (p = 0; p < PARAMETERS; p++)
		if (p != PARAMETER_ALONE && !is_same(a, b, p))
			return false;
	return true;
}

static void copy_zones(struct parameters *to, const struct parameters *from)
{
	to->zone_count = from->zone_count;
	memcpy(to->zones, from->zones, from->zone_count * sizeof(*from->zones));
}

static void copy_value(struct parameters *to, const struct parameters *from, enum parameter p)
{
	/* A chain has one kind of chip. */
	if (specs[p].kind == KIND_CHIP && parameters_has(from, p)) {
		*to->of[PARAMETER_SK9822] = '\0';
		*to->of[PARAMETER_HD108] = '\0';
	}
	if (p == PARAMETER_MAP) {
		to->map_length = from->map_length;
		memcpy(to->map, from->map, from->map_length * sizeof(*from->map));
	}
	memcpy(to->of[p], from->of[p], STRIP_TEXT_SIZE);
}

static void remove_zone(struct parameters *set, const char *label)
{
	unsigned int i, kept = 0;

	for (i = 0; i < set->zone_count; i++)
		if (strcasecmp(set->zones[i].label, label))
			set->zones[kept++] = set->zones[i];
	set->zone_count = kept;
}

static bool add_zone(struct parameters *set, const struct zone *zone, struct error *error)
{
	unsigned int end = zone->first + zone->count;
	const struct zone *other;

	for (other = set->zones; other < set->zones + set->zone_count; other++)
		if (other->first < end && zone->first < other->first + other->count)
			return error_set(error, ERROR_USAGE,
					 "zone=%s:%u-%u overlaps zone=%s:%u-%u; 'zone=%s:' takes that one back",
					 zone->label, zone->first, end - 1, other->label,
					 other->first, other->first + other->count - 1,
					 other->label);
	if (set->zone_count == MOST_ZONES)
		return error_set(error, ERROR_USAGE, "there can be at most %d of zone", MOST_ZONES);

	set->zones[set->zone_count++] = *zone;
	return true;
}

bool parameters_edit(struct parameters *set, const struct edits *edits, struct error *error)
{
	const struct parameters *values = &edits->values;
	enum parameter p;
	unsigned int i;

	for (p = 0; p < PARAMETERS; p++)
		if (edits->named[p])
			copy_value(set, values, p);

	if (edits->clears_feeds)
		set->feeds.count = 0;
	if (!feeds_edit(&set->feeds, &values->feeds, error))
		return false;

	if (edits->clears_zones)
		set->zone_count = 0;
	/* All go before any comes, so that one command can move the border of two zones. */
	for (i = 0; i < values->zone_count; i++) {
		unsigned int before = set->zone_count;

		remove_zone(set, values->zones[i].label);
		if (!values->zones[i].count && set->zone_count == before)
			return error_set(error, ERROR_USAGE,
					 "there is no attached zone '%s' to take back",
					 values->zones[i].label);
	}
	for (i = 0; i < values->zone_count; i++)
		if (values->zones[i].count && !add_zone(set, &values->zones[i], error))
			return false;
	return true;
}

void parameters_overlay(struct parameters *base, const struct parameters *set)
{
	enum parameter p;
	unsigned int i;

	for (p = 0; p < PARAMETERS; p++)
		if (*set->of[p])
			copy_value(base, set, p);
	copy_zones(base, set);
	for (i = 0; i < set->feeds.count; i++)
		feeds_append(&base->feeds, set->feeds.of[i]);
}

void parameters_merge(struct parameters *set, const struct parameters *old,
		      const struct parameters *new)
{
	enum parameter p;

	for (p = 0; p < PARAMETERS; p++)
		if (!is_same(old, new, p))
			copy_value(set, new, p);
	if (!is_same(old, new, PARAMETER_ZONE))
		copy_zones(set, new);
	if (!is_same(old, new, PARAMETER_FEED))
		set->feeds = new->feeds;
}

void parameters_write(FILE *file, const struct parameters *set)
{
	const struct zone *zone;
	enum parameter p;
	unsigned int i;

	for (p = 0; p < PARAMETERS; p++) {
		if (!*set->of[p])
			continue;
		if (p == PARAMETER_MAP && parameters_has(set, p))
			fprintf(file, " map=(%u places)", set->map_length);
		else if (specs[p].kind != KIND_STRING && !strcmp(set->of[p], VALUE_ON))
			fprintf(file, " %s", specs[p].name);
		else
			fprintf(file, " %s=%s", specs[p].name, set->of[p]);
	}
	for (zone = set->zones; zone < set->zones + set->zone_count; zone++)
		fprintf(file, " zone=%s:%u-%u", zone->label, zone->first,
			zone->first + zone->count - 1);
	for (i = 0; i < set->feeds.count; i++)
		fprintf(file, " feed=%s", FEED_TEXT(&set->feeds.of[i]));
}
