// SPDX-License-Identifier: GPL-2.0-only
/*
 * An overlay's parameters. They come from the installed file, so no list here can go stale.
 *
 * A parameter is a property of __overrides__, and holds a list of overrides. Each is a
 * phandle and a string: a property's name, a character for its type, and perhaps "=LITERAL"
 * or a table "{KEY=VALUE,...}". Where the string ends right after an "=", a cell follows as
 * the value. Raspberry Pi describes this under "Device Trees, overlays, and parameters".
 */

#include <ctype.h>
#include <stdio.h>
#include <sys/param.h>

#include "common/array.h"
#include "pi/overlay.h"
#include "text/spelling.h"

/* Where the override's value comes from */
enum override_source {
	FROM_USER,
	/* A literal of the overlay, or an entry of its table */
	FROM_OVERLAY,
	/* The same, but as a cell, which the firmware may still resolve to a phandle */
	FROM_CELL,
	/* The table has no entry for the user's value. */
	FROM_NOWHERE,
};

struct override {
	enum override_kind kind;
	uint32_t phandle;
	/* Of fragments, a list such as "=1!2" */
	char property[NAME_MAX + 1];
	/* Of a number within the property, in bytes */
	unsigned int offset;

	enum override_source source;
	char value[NAME_MAX + 1];
};

static void set_value(struct override *override, enum override_source source, const char *text,
		      size_t length)
{
	override->source = source;
	snprintf(override->value, sizeof(override->value), "%.*s", (int)length, text);
}

/* Move *@at past the value of a table's entry. @override takes it, unless it is NULL. */
static void take_entry_value(struct override *override, const char **at)
{
	bool quoted = **at == '\'';
	size_t length = strcspn(*at + quoted, quoted ? "'" : ",}");

	if (override)
		set_value(override, **at ? FROM_OVERLAY : FROM_CELL, *at + quoted, length);
	*at += **at ? length + 2 * quoted : 1 + FDT_CELL;
}

/* Returns what follows the table. An empty key is the default; a key alone stands for itself. */
static const char *read_table(struct override *override, const char *at, const char *end,
			      const char *key)
{
	bool matched = false;

	override->source = FROM_NOWHERE;
	while (at < end && *at && *at != '}') {
		size_t length = strcspn(at, "=,}");
		bool is_key = length && length == strlen(key) && !memcmp(at, key, length);
		bool applies = !matched && (is_key || !length);

		matched |= is_key;
		at += length;
		if (*at == '=') {
			at++;
			take_entry_value(applies ? override : NULL, &at);
		} else if (applies) {
			set_value(override, FROM_OVERLAY, key, strlen(key));
		}
		at += at < end && *at == ',';
	}
	return at < end ? at + strlen(at) + 1 : end;
}

static enum override_kind kind_of(char sign)
{
	switch (sign) {
	case ':':
		return OVERRIDE_NUMBER;
	case '?':
		return OVERRIDE_FLAG;
	case '!':
		return OVERRIDE_INVERTED_FLAG;
	case '\0':
	case '=':
	case '{':
		return OVERRIDE_STRING;
	default:
		return OVERRIDE_OTHER;
	}
}

/* Read the one at byte *@at, for the user's @value, and move *@at on. False after the last. */
static bool override_next(struct override *override, const struct fdt_property *parameter,
			  size_t *at, const char *value)
{
	const char *end = parameter->value + parameter->size, *text, *next, *rule;
	size_t length;

	if (*at + FDT_CELL >= parameter->size)
		return false;
	text = parameter->value + *at + FDT_CELL;
	next = text + strlen(text) + 1;

	*override = (struct override){ .phandle = get_be(text - FDT_CELL, FDT_CELL) };
	length = override->phandle ? strcspn(text, ".;:#?![{=") : strlen(text);
	snprintf(override->property, sizeof(override->property), "%.*s", (int)length, text);
	override->kind = override->phandle ? kind_of(text[length]) : OVERRIDE_FRAGMENTS;
	if (override->kind == OVERRIDE_NUMBER)
		override->offset = strtoul(text + length + 1, NULL, 10);

	rule = text + length + strcspn(text + length, "={");
	if (*rule == '{') {
		next = read_table(override, rule + 1, end, value);
	} else if (!*rule) {
		set_value(override, FROM_USER, value, strlen(value));
	} else if (rule[1] || next >= end) {
		set_value(override, FROM_OVERLAY, rule + 1, strlen(rule + 1));
	} else if (override->kind == OVERRIDE_STRING) {
		set_value(override, FROM_OVERLAY, next, strlen(next));
		next += strlen(next) + 1;
	} else {
		override->source = FROM_CELL;
		next += FDT_CELL;
	}
	*at = next - parameter->value;
	return true;
}

bool overlay_names_chip(const char *list, size_t size)
{
	static const char *const chips[] = { "apa,apa102", "opsco,sk9822", "newstar,hd108" };
	size_t i;

	for (i = 0; i < ARRAY_SIZE(chips); i++)
		if (memmem(list, size, chips[i], strlen(chips[i]) + 1))
			return true;
	return false;
}

void outcome_format(const struct outcome *outcome, const char *bytes, ssize_t size,
		    char value[NAME_MAX + 1])
{
	*value = '\0';
	if (size < 0)
		return;
	if (outcome->kind == OVERRIDE_STRING)
		snprintf(value, NAME_MAX + 1, "%.*s", (int)size, bytes);
	else if (outcome->kind != OVERRIDE_NUMBER)
		sprintf(value, "on");
	else if ((size_t)size >= FDT_CELL && size - FDT_CELL >= outcome->offset)
		sprintf(value, "%u", get_be(bytes + outcome->offset, FDT_CELL));
}

/* Returns NULL unless the override is a property of the strip or of its bus. */
static struct outcome *find_outcome(struct overlay *o, const char *parameter,
				    const struct override *override)
{
	int bus = o->fdt.nodes[o->strip].parent;
	bool of_bus = override->phandle == fdt_number(&o->fdt, bus, "phandle");
	const struct fdt_property *start;
	struct outcome *outcome;
	size_t i;

	if (override->kind >= OVERRIDE_FRAGMENTS ||
	    (!of_bus && override->phandle != fdt_number(&o->fdt, o->strip, "phandle")))
		return NULL;

	for (i = 0; i < o->outcome_count; i++) {
		outcome = &o->outcomes[i];
		if (outcome->of_bus == of_bus && outcome->offset == override->offset &&
		    !strcmp(outcome->property, override->property))
			return outcome;
	}

	/*
	 * Two properties cannot be foreseen if this overlay lacks them: one of the bus, which
	 * another overlay may add, and "reg", for which the firmware only renames the node.
	 */
	start = fdt_find(&o->fdt, of_bus ? bus : o->strip, override->property);
	if (!start && (of_bus || !strcmp(override->property, "reg")))
		return NULL;

	outcome = array_add(&o->outcomes, &o->outcome_count, sizeof(*outcome));
	*outcome = (struct outcome){
		.parameter = parameter,
		.of_bus = of_bus,
		.kind = override->kind,
		.offset = override->offset,
	};
	memcpy(outcome->property, override->property, sizeof(outcome->property));
	if (start)
		outcome_format(outcome, start->value, start->size, outcome->value);
	return outcome;
}

bool overlay_parse(struct overlay *o, char *data, size_t size)
{
	const struct fdt_property *property;
	struct override override;
	size_t i, at;

	*o = (struct overlay){ .data = data, .strip = FDT_NO_NODE, .parameters = FDT_NO_NODE };
	if (!fdt_parse(&o->fdt, data, size))
		return false;
	o->parameters = fdt_child(&o->fdt, 0, "__overrides__");

	for (i = 0; i < o->fdt.count && o->strip == FDT_NO_NODE; i++) {
		property = &o->fdt.properties[i];
		if (!strcmp(property->name, "compatible") &&
		    overlay_names_chip(property->value, property->size) &&
		    fdt_find(&o->fdt, property->node, "chain-length"))
			o->strip = property->node;
	}

	for (i = 0; i < o->fdt.count && o->strip != FDT_NO_NODE; i++) {
		property = &o->fdt.properties[i];
		for (at = 0; property->node == o->parameters &&
		     override_next(&override, property, &at, "");)
			find_outcome(o, property->name, &override);
	}
	return true;
}

void overlay_free(struct overlay *o)
{
	fdt_free(&o->fdt);
	free(o->outcomes);
	free(o->data);
}

bool overlay_knows(const struct overlay *o, const char *name)
{
	return fdt_find(&o->fdt, o->parameters, name);
}

const char *overlay_similar(const struct overlay *o, const char *name)
{
	size_t i, most = strlen(name) / 3;
	const char *best = NULL;

	for (i = 0; i < o->fdt.count; i++) {
		const struct fdt_property *parameter = &o->fdt.properties[i];
		size_t errors = spelling_errors(parameter->name, name);

		if (parameter->node == o->parameters && errors <= MIN(most, SPELLING_LONGEST - 1)) {
			most = errors;
			best = parameter->name;
		}
	}
	return best;
}

/* The firmware reads a number as C does, and knows a few words, in lower case only. */
static bool read_number(const char *text, uint64_t *number)
{
	static const struct {
		const char *word;
		unsigned int number;
	} words[] = {
		{ "n", 0 }, { "no", 0 }, { "off", 0 }, { "false", 0 }, { "y", 1 }, { "yes", 1 },
		{ "on", 1 }, { "true", 1 }, { "down", 1 }, { "up", 2 },
	};
	char *end;
	size_t i;

	*number = strtoull(text, &end, 0);
	for (i = 0; *end && i < ARRAY_SIZE(words); i++) {
		if (!strcmp(text, words[i].word)) {
			*number = words[i].number;
			return true;
		}
	}
	return !*end;
}

static void set_outcome(struct outcome *outcome, const struct override *override)
{
	uint64_t number;

	read_number(override->value, &number);
	outcome->unknown = override->source == FROM_CELL;
	if (override->kind == OVERRIDE_STRING)
		memcpy(outcome->value, override->value, sizeof(outcome->value));
	else if (override->kind == OVERRIDE_NUMBER)
		sprintf(outcome->value, "%u", (uint32_t)number);
	else
		sprintf(outcome->value, "%s",
			!number == (override->kind == OVERRIDE_FLAG) ? "" : "on");
}

static bool is_accepted(const struct override *override, struct error *error)
{
	uint64_t number;

	if (override->source == FROM_NOWHERE)
		return error_set(error, EINVAL,
				 "is ignored, since the overlay has no such choice. Take one from overlays.rst in the manual");
	if (override->source != FROM_USER || override->kind == OVERRIDE_STRING ||
	    override->kind >= OVERRIDE_FRAGMENTS || read_number(override->value, &number))
		return true;
	return error_set(error, EINVAL, "is ignored. %s", override->kind == OVERRIDE_NUMBER ?
			 "Write a plain whole number, with no unit" :
			 "Write the name alone, or with =on or =off");
}

/*
 * Octal, a sign, a word or too many digits give a number that the user did not mean.
 * Outside the strip's node a word is fine, since a cell may hold a flag, as a GPIO's does.
 */
static bool means_what_it_says(const struct override *override, bool of_strip, struct error *error)
{
	const char *text = override->value;
	uint64_t number;

	if (override->source != FROM_USER || override->kind != OVERRIDE_NUMBER ||
	    (!of_strip && isalpha((unsigned char)*text)))
		return true;
	read_number(text, &number);
	if (number <= UINT32_MAX && (isdigit((unsigned char)*text) || *text == '+') &&
	    (strpbrk(text, "xX") || number == strtoull(text, NULL, 10)))
		return true;
	return error_set(error, EINVAL,
			 "is read as %u. Write a plain whole number, with no 0 before it",
			 (uint32_t)number);
}

bool overlay_apply(struct overlay *o, const char *name, const char *value, struct error *error)
{
	const struct fdt_property *parameter = fdt_find(&o->fdt, o->parameters, name);
	bool faithful = true, only_fragments = true;
	struct outcome *outcome;
	struct override override;
	uint64_t number;
	size_t at = 0;

	value = value ?: "true";
	while (override_next(&override, parameter, &at, value)) {
		if (!is_accepted(&override, error))
			return false;

		outcome = find_outcome(o, parameter->name, &override);
		if (outcome)
			set_outcome(outcome, &override);
		faithful = faithful && means_what_it_says(&override, outcome, error);
		only_fragments &= override.kind == OVERRIDE_FRAGMENTS;
	}

	if (only_fragments && !read_number(value, &number))
		return error_set(error, EINVAL,
				 "may be taken as on. Write the name alone, or with =on or =off");
	return faithful;
}
