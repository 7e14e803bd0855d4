// SPDX-License-Identifier: GPL-2.0-only
/* Printing what is known of a strip, as text or JSON, for info and list */

#include <ctype.h>

#include "common/describe.h"
#include "common/fail.h"
#include "common/protect.h"
#include "strip/bus.h"
#include "strip/devicetree.h"
#include "strip/layers.h"
#include "strip/owners.h"
#include "text/printable.h"

/* NUMBERS may also be several, which JSON gets as an array. */
enum kind { NUMBERS, WORD };

/* The names are those of the attributes, so that a user can find them in sysfs. */
static const struct field {
	const char *name;
	enum kind kind;
	const char *if_zero;
} fields[] = {
	{ "chain_length", NUMBERS, NULL },
	{ "led_count", NUMBERS, NULL },
	{ "width", NUMBERS, NULL },
	{ "height", NUMBERS, NULL },
	{ "format", WORD, NULL },
	{ "color_order", WORD, NULL },
	{ "brightness", NUMBERS, NULL },
	{ "global_brightness", NUMBERS, NULL },
	{ "gamma", NUMBERS, NULL },
	{ "white_balance", NUMBERS, NULL },
	{ "hdr", NUMBERS, NULL },
	{ "keep_lit", NUMBERS, NULL },
	{ "frame_rate", NUMBERS, "bus speed" },
	{ "refresh_ms", NUMBERS, "never" },
	{ "power_off_ms", NUMBERS, "never" },
	{ "current_limit_ma", NUMBERS, "no limit" },
	{ "current_ma", NUMBERS, NULL },
	{ "frames_sent", NUMBERS, NULL },
	{ "bus_errors", NUMBERS, NULL },
};

static const char *read_field(const struct strip *strip, const struct field *field,
			      char text[STRIP_TEXT_SIZE])
{
	must(strip_read_text(strip, field->name, text, &failure));
	return text;
}

static void print_json_value(enum kind kind, const char *value)
{
	if (kind == NUMBERS && strchr(value, ' ')) {
		putchar('[');
		for (; *value; value++)
			printf(*value == ' ' ? ",%c" : "%c", *value);
		putchar(']');
	} else {
		printf(kind == NUMBERS ? "%s" : "\"%s\"", value);
	}
}

/* Standard output would spell harmful bytes in a way that is no JSON, so they are escaped here. */
static void print_json_string(const char *text)
{
	char copy[PRINTABLE_SIZE(NAME_MAX)];
	bool is_harmless = !strcmp(text, printable_copy(copy, sizeof(copy), text, PRINTABLE_LINE));

	putchar('"');
	for (; *text; text++) {
		unsigned char byte = *text;

		printf(!strchr("\"\\", byte) && (is_harmless || isprint(byte)) ? "%c" : "\\u%04x",
		       byte);
	}
	putchar('"');
}

static void print_json_member(const char *name, const char *text)
{
	printf(", \"%s\": ", name);
	if (text)
		print_json_string(text);
	else
		fputs("null", stdout);
}

/* JSON has every pixel that a trigger owns. The text names a zone once. */
static void print_triggers(const struct leds *leds, bool json)
{
	const struct led_zone *named = NULL;
	struct owner owner = { };
	unsigned int i, count = 0;

	fputs(json ? ", \"triggers\": [" : "triggers           ", stdout);
	for (i = 0; i < leds->strip->length; i++) {
		if (!owner_find(&owner, leds, i) || (!json && owner.zone && owner.zone == named))
			continue;
		if (count++)
			fputs(", ", stdout);

		if (json) {
			printf("{\"pixel\": %u", i);
			print_json_member("trigger", owner.trigger);
			if (owner.zone)
				print_json_member("zone", owner.zone->label);
			putchar('}');
		} else if (owner.zone) {
			printf("%s %s", owner.zone->label, owner.trigger);
			named = owner.zone;
		} else {
			printf("%u %s", i, owner.trigger);
		}
	}
	fputs(json ? "]" : count ? "\n" : "none\n", stdout);
}

static void print_zones(const struct leds *leds, bool json)
{
	char trigger[LED_TEXT_SIZE];
	size_t i;

	fputs(json ? ", \"zones\": [" : "zones              ", stdout);
	for (i = 0; i < leds->zone_count; i++) {
		const struct led_zone *zone = &leds->zones[i];

		if (i)
			fputs(", ", stdout);
		if (!json) {
			printf("%s %u-%u", zone->label, zone->first, zone->last);
			continue;
		}

		printf("{\"first\": %u, \"last\": %u", zone->first, zone->last);
		print_json_member("label", zone->label);
		print_json_member("led", zone->led);
		print_json_member("trigger",
				  led_trigger(leds->folder, zone->led, trigger) ? trigger : NULL);
		putchar('}');
	}
	fputs(json ? "]" : leds->zone_count ? "\n" : "none\n", stdout);
}

static void print_leds(const struct strip *strip, bool json)
{
	struct leds leds;

	must(leds_open(&leds, strip, &failure));
	print_zones(&leds, json);
	print_triggers(&leds, json);
	leds_close(&leds);
}

static void print_layers(const struct strip *strip, bool json)
{
	char text[LAYER_TEXT_SIZE];
	struct layers layers;
	unsigned int i;

	must(layers_list(&layers, strip, &failure));
	fputs(json ? ", \"layers\": [" : "layers             ", stdout);
	for (i = 0; i < layers.count; i++) {
		const struct layer *layer = &layers.of[i];

		if (i)
			fputs(", ", stdout);
		if (!json) {
			fputs(layer_describe(layer, text), stdout);
			continue;
		}

		printf("{\"priority\": %u", layer->priority);
		printf(layer->pid ? ", \"pid\": %d" : ", \"pid\": null", layer->pid);
		print_json_member("program", layer->pid ? layer->program : NULL);
		putchar('}');
	}
	fputs(json ? "]" : layers.count ? "\n" : "none\n", stdout);
}

/* Even dark LEDs draw current, so the estimate is 0 only without power. */
static const char *supply_state(const struct strip *strip)
{
	double milliamps;

	if (!dt_has_supply(strip))
		return "unswitched";
	must(strip_read_number(strip, "current_ma", &milliamps, &failure));
	return milliamps ? "on" : "off";
}

static void print_feeds(const struct strip *strip, bool json)
{
	struct feeds feeds = protect_now(strip).feeds;
	unsigned int i, milliamps[ARRAY_SIZE(feeds.of)];

	if (!feeds.count)
		return;

	must(protection_read_feed_ma(milliamps, strip, &failure));
	fputs(json ? ", \"feeds\": [" : "", stdout);
	for (i = 0; i < feeds.count; i++) {
		const struct feed *feed = &feeds.of[i];

		fputs(!json ? "feed               " : i ? ", " : "", stdout);
		printf(json ? "{\"first\": %u, \"last\": %u, " : "%u-%u, ", feed->first,
		       feed->last);
		printf(json ? "\"limit_ma\": %u, \"current_ma\": %u}" : "at most %u mA, now %u\n",
		       feed->limit_ma, milliamps[i]);
	}
	fputs(json ? "]" : "", stdout);
}

/* The chips have no chip select, so they take another device's bytes for colours. */
static void print_neighbors(const struct strip *strip, bool json)
{
	struct bus_neighbor *neighbors;
	size_t i, count;

	must(bus_list_neighbors(strip, &neighbors, &count, &failure));
	if (count)
		fputs(json ? ", \"bus_shared_with\": [" : "bus_shared_with    ", stdout);
	for (i = 0; i < count; i++)
		printf(json ? "%s{\"device\": \"%s\", \"driver\": \"%s\"}" : "%s%s (%s)",
		       i ? ", " : "", neighbors[i].name,
		       json || *neighbors[i].driver ? neighbors[i].driver : "no driver");
	if (count)
		fputs(json ? "]" : ": its data can reach the LEDs, past the current limit\n",
		      stdout);
	free(neighbors);
}

/* The driver allows no character in a strip's name or settings that JSON would escape. */
void describe_json(const struct strip *strip)
{
	char text[STRIP_TEXT_SIZE];
	size_t i;

	printf("{\"name\": \"%s\", \"device\": \"/dev/%s\"", strip->name, strip->name);
	for (i = 0; i < ARRAY_SIZE(fields); i++) {
		if (!strip_has(strip, fields[i].name))
			continue;
		printf(", \"%s\": ", fields[i].name);
		print_json_value(fields[i].kind, read_field(strip, &fields[i], text));
	}
	print_feeds(strip, true);
	print_json_member("supply", supply_state(strip));
	print_neighbors(strip, true);
	print_layers(strip, true);
	print_leds(strip, true);
	putchar('}');
}

void describe_text(const struct strip *strip)
{
	char text[STRIP_TEXT_SIZE];
	size_t i;

	printf("%-18s %s\n%-18s /dev/%s\n", "name", strip->name, "device", strip->name);
	for (i = 0; i < ARRAY_SIZE(fields); i++) {
		const char *value;

		if (!strip_has(strip, fields[i].name))
			continue;
		value = read_field(strip, &fields[i], text);
		printf("%-18s %s", fields[i].name, value);
		if (fields[i].if_zero && !strcmp(value, "0"))
			printf(" (%s)", fields[i].if_zero);
		putchar('\n');
	}
	print_feeds(strip, false);
	printf("%-18s %s\n", "supply", supply_state(strip));
	print_neighbors(strip, false);
	print_layers(strip, false);
	print_leds(strip, false);
}

void describe_json_array(const struct strip *strips, size_t count)
{
	size_t i;

	putchar('[');
	for (i = 0; i < count; i++) {
		if (i)
			fputs(",\n ", stdout);
		describe_json(&strips[i]);
	}
	puts("]");
}
