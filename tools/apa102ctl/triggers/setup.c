// SPDX-License-Identifier: GPL-2.0-only
/* Reading a trigger's setup from the command line or from an LED, and joining the two */

#include <stdio.h>
#include <sys/param.h>

#include "base/file.h"
#include "common/fail.h"
#include "common/paths.h"
#include "text/pairs.h"
#include "text/words.h"
#include "triggers/setup.h"

bool setup_is(const struct setup *setup, const char *name)
{
	return !strcmp(setup->name, name);
}

const char *setup_value(const struct setup *setup, const char *file)
{
	return setup->values[kind_find_file(setup->kind, file)];
}

static void begin(struct setup *setup, const char *name)
{
	*setup = (struct setup){ .kind = kind_find(name) };
	snprintf(setup->name, sizeof(setup->name), "%s", name);
}

static void parse_color(struct setup *setup, char *text)
{
	text = text_unquote(text);
	if (kind_find_file(setup->kind, text) >= 0)
		errx(EXIT_USAGE, "'%s' has no value; write %s=VALUE", text, text);
	if (!color_parse(text, &setup->color))
		errx(EXIT_USAGE,
		     "'%.100s' is neither a colour nor FILE=VALUE; try 'apa102ctl trigger --help'",
		     text);
	if (color_equal(color_at_8_bits(setup->color), BLACK) && !setup_is(setup, "none"))
		errx(EXIT_USAGE,
		     "in the colour '%s', %s would never show; to remove a trigger, give none",
		     text, setup->name);
}

static noreturn void fail_file(const struct setup *setup, const char *name)
{
	const struct trigger_file *file = setup->kind->files;

	if (!file->name)
		errx(EXIT_USAGE, "the trigger %s takes only a colour, and no file such as '%.100s'",
		     setup->name, name);

	error_set(&failure, ERROR_USAGE, "the trigger %s takes no file '%.100s'. It takes:\n   ",
		  setup->name, name);
	for (; file->name; file++)
		error_append(&failure, " %s", file->name);
	fail();
}

static noreturn void fail_value(const struct trigger_file *file, const char *text)
{
	const char *last_word = strrchr(text, ' ');
	struct color color;

	error_set(&failure, ERROR_USAGE, "%s cannot be '%.100s'\nIt takes ", file->name, text);
	value_append_rule(file);
	if (last_word && color_parse(last_word, &color))
		error_append(&failure, "\nThe colour goes before the first FILE=VALUE.");
	fail();
}

static void parse_pair(struct setup *setup, char *text)
{
	const char *name = text_unquote(strsep(&text, "="));
	int index = kind_find_file(setup->kind, name);
	char value[VALUE_SIZE];

	text = text_unquote(text);
	if (text_is_name(name, "multi_intensity")) {
		parse_color(setup, text);
	} else if (text_is(name, "brightness") && !setup_is(setup, "none")) {
		if (!text_to_uint(text, &setup->brightness) || !setup->brightness ||
		    setup->brightness > UINT8_MAX)
			errx(EXIT_USAGE,
			     "brightness must be 1 to 255, not '%.100s'; to remove a trigger, give none",
			     text);
	} else if (index < 0) {
		fail_file(setup, name);
	} else if (!value_parse(&setup->kind->files[index], text, value)) {
		fail_value(&setup->kind->files[index], text);
	} else {
		if (setup->values[index] && strcmp(setup->values[index], value))
			warnx("%s is given more than once: %s replaces %s", name, value,
			      setup->values[index]);
		setup->values[index] = xstrdup(value);
	}
}

void setup_parse(struct setup *setup, const char *name, char *const *words, size_t count)
{
	size_t used;

	begin(setup, name);
	for (; count; words += used, count -= used) {
		char *text;

		used = pairs_count_words(words, count);
		text = join_words(words, used);
		if (strchr(text, '='))
			parse_pair(setup, text);
		else
			parse_color(setup, text);
		free(text);
	}
}

/* A dark LED keeps its intensities. A lit one without a trigger may be dimmed as well. */
static void read_color(struct setup *setup, int folder, const char *led)
{
	unsigned int c, intensity, brightness = 0;
	struct led_files files = { };
	const char *at = files.intensity;

	if (led_read(folder, led, &files) && setup_is(setup, "none"))
		text_to_uint(files.brightness, &brightness);
	for (c = 0; c < CHANNELS && text_take_uint(&at, &intensity); c++)
		setup->color.channel[c] = color_widen(MIN(intensity, UINT8_MAX)) *
					  (brightness ?: UINT8_MAX) / UINT8_MAX;
}

void setup_read(struct setup *setup, int folder, const char *led)
{
	char name[LED_TEXT_SIZE], text[VALUE_SIZE], value[VALUE_SIZE];
	const struct trigger_file *file;

	led_trigger(folder, led, name);
	begin(setup, name);
	read_color(setup, folder, led);

	for (file = setup->kind->files; file->name; file++) {
		ssize_t size = file_read(folder, PATH("%s/%s", led, file->name), text,
					 sizeof(text) - 1);

		text[MAX(size, 0)] = '\0';
		if (file->type != FILE_ACTION && value_parse(file, text_trim(text), value))
			setup->values[file - setup->kind->files] = xstrdup(value);
	}
}

static void complete_color(struct setup *setup, const struct setup *given, const struct setup *now)
{
	unsigned int c;

	setup->color = color_equal(given->color, BLACK) ? now->color : given->color;
	if (color_equal(color_at_8_bits(setup->color), BLACK))
		setup->color = WHITE;

	/* Most triggers set the file brightness themselves, so the colour is dimmed instead. */
	for (c = 0; given->brightness && c < CHANNELS; c++)
		setup->color.channel[c] = setup->color.channel[c] * given->brightness / UINT8_MAX;
}

static bool has_type(const struct setup *setup, enum file_type type, const char *value)
{
	int i;

	for (i = 0; setup->kind->files[i].name; i++)
		if (setup->kind->files[i].type == type && setup->values[i] &&
		    (!value || !strcmp(setup->values[i], value)))
			return true;
	return false;
}

/* Without these files, the kernel takes the trigger and leaves the LED dark. */
static void check_needs(const struct setup *setup)
{
	const struct trigger_file *first = setup->kind->files;

	if (!first->name || (first->type != FILE_DEVICE && first->type != FILE_PATTERN) ||
	    has_type(setup, first->type, NULL))
		return;

	error_set(&failure, ERROR_USAGE, "the trigger %s needs %s=VALUE\nIt takes ", setup->name,
		  first->name);
	value_append_rule(first);
	fail();
}

bool setup_needs_blink(const struct setup *setup)
{
	int i;

	for (i = 0; setup->kind->files[i].name; i++)
		if (setup->kind->files[i].needs_blink && !strcmp(setup->values[i] ?: "", "1"))
			return true;
	return false;
}

bool setup_shows_nothing(const struct setup *setup)
{
	return has_type(setup, FILE_DEVICE, NULL) && has_type(setup, FILE_SWITCH, "0") &&
	       !has_type(setup, FILE_SWITCH, "1");
}

void setup_complete(struct setup *setup, const struct setup *given, const struct setup *now)
{
	const struct trigger_file *files = given->kind->files;
	bool has_new_pattern = has_type(given, FILE_PATTERN, NULL);
	int i;

	begin(setup, given->name);
	complete_color(setup, given, now);
	for (i = 0; files[i].name; i++) {
		bool keeps = setup_is(now, given->name) &&
			     !(files[i].type == FILE_PATTERN && has_new_pattern);

		setup->values[i] = given->values[i] ?:
				   keeps && now->values[i] ? now->values[i] : files[i].usual;
	}
	check_needs(setup);

	if (setup_is(setup, "netdev") && !has_type(given, FILE_SWITCH, NULL) &&
	    !has_type(setup, FILE_SWITCH, "1")) {
		setup->values[kind_find_file(setup->kind, "link")] = "1";
		setup->values[kind_find_file(setup->kind, "rx")] = "1";
		setup->values[kind_find_file(setup->kind, "tx")] = "1";
	}
	if (setup_is(setup, "timer") && !strcmp(setup->values[0], "0") &&
	    !strcmp(setup->values[1], "0")) {
		if (given->values[0] || given->values[1])
			errx(EXIT_USAGE, "delay_on and delay_off cannot both be 0");
		for (i = 0; files[i].name; i++)
			setup->values[i] = files[i].usual;
	}
}
