// SPDX-License-Identifier: GPL-2.0-only
/*
 * Reading a command: a word, a colour, or Home Assistant's JSON schema
 *
 * One fault refuses the whole message. Otherwise a misspelt "brightness" would
 * turn the light on at full.
 */

#include <cjson/cJSON.h>
#include <math.h>
#include <stdio.h>

#include "lights/command.h"
#include "text/words.h"

struct key {
	const char *name;
	bool (*read)(struct command *command, const cJSON *value, struct error *error);
};

static bool parse_power(const char *text, enum power *power)
{
	if (text_is(text, "on"))
		*power = POWER_ON;
	else if (text_is(text, "off"))
		*power = POWER_OFF;
	else if (text_is(text, "toggle"))
		*power = POWER_TOGGLE;
	else
		return false;
	return true;
}

static bool is_within(const cJSON *value, double least, double most)
{
	return cJSON_IsNumber(value) && value->valuedouble >= least && value->valuedouble <= most;
}

static bool read_state(struct command *command, const cJSON *value, struct error *error)
{
	return (cJSON_IsString(value) && parse_power(value->valuestring, &command->power)) ||
	       error_set(error, ERROR_USAGE, "state must be \"ON\", \"OFF\" or \"TOGGLE\"");
}

static bool read_brightness(struct command *command, const cJSON *value, struct error *error)
{
	if (!is_within(value, 0, FULL_BRIGHTNESS))
		return error_set(error, ERROR_USAGE, "brightness must be a number from 0 to %d",
				 FULL_BRIGHTNESS);

	command->brightness = lround(value->valuedouble);
	if (!command->brightness)
		command->power = POWER_OFF;
	return true;
}

static void set_color(struct command *command, struct color color)
{
	command->color = color;
	command->has_color = !color_equal(color, BLACK);
	if (!command->has_color)
		command->power = POWER_OFF;
}

static bool read_channels(const cJSON *value, struct color *color)
{
	static const char *const names[CHANNELS] = { "r", "g", "b" };
	int c;

	if (!cJSON_IsObject(value) || cJSON_GetArraySize(value) != CHANNELS)
		return false;

	for (c = 0; c < CHANNELS; c++) {
		const cJSON *channel = cJSON_GetObjectItem(value, names[c]);

		if (!is_within(channel, 0, UINT8_MAX))
			return false;
		color->channel[c] = color_widen(lround(channel->valuedouble));
	}
	return true;
}

static bool read_color(struct command *command, const cJSON *value, struct error *error)
{
	struct color color;

	if (cJSON_IsString(value) ? !color_parse(value->valuestring, &color) :
				    !read_channels(value, &color))
		return error_set(error, ERROR_USAGE,
				 "color must have just r, g and b, from 0 to 255, or be a text such as \"orange\"");
	set_color(command, color);
	return true;
}

static bool read_color_temp(struct command *command, const cJSON *value, struct error *error)
{
	char text[sizeof("4294967295K")];

	if (!is_within(value, COMMAND_LOWEST_KELVIN, COMMAND_HIGHEST_KELVIN))
		return error_set(error, ERROR_USAGE,
				 "color_temp must be in kelvin, not in mireds, from %d to %d",
				 COMMAND_LOWEST_KELVIN, COMMAND_HIGHEST_KELVIN);

	command->kelvin = lround(value->valuedouble);
	sprintf(text, "%uK", command->kelvin);
	command->has_color = color_parse(text, &command->color);
	return true;
}

/* It adds nothing to a command, but lets a program send back a state that it has saved. */
static bool read_color_mode(struct command *command, const cJSON *value, struct error *error)
{
	(void)command;
	return (cJSON_IsString(value) && text_is_one_of(value->valuestring, "rgb color_temp")) ||
	       error_set(error, ERROR_USAGE, "color_mode must be \"rgb\" or \"color_temp\"");
}

static bool read_effect(struct command *command, const cJSON *value, struct error *error)
{
	const char *name = cJSON_IsString(value) ? value->valuestring : "";
	const struct effect *effect;

	command->has_effect = true;
	command->effect = effect_find(name);
	if (command->effect || text_is_one_of(name, NO_EFFECT " none"))
		return true;

	error_set(error, ERROR_USAGE, "effect must be one of " NO_EFFECT);
	for (effect = effects; effect->name; effect++)
		error_append(error, ", %s", effect->name);
	return false;
}

static bool read_seconds(double *seconds, const cJSON *value, struct error *error)
{
	if (!is_within(value, 0, COMMAND_MOST_SECONDS))
		return error_set(error, ERROR_USAGE, "%s must be a number of seconds from 0 to %d",
				 value->string, COMMAND_MOST_SECONDS);
	*seconds = value->valuedouble;
	return true;
}

static bool read_transition(struct command *command, const cJSON *value, struct error *error)
{
	return read_seconds(&command->transition, value, error);
}

static bool read_flash(struct command *command, const cJSON *value, struct error *error)
{
	return read_seconds(&command->flash, value, error);
}

/* They are read in this order, so that black or a brightness of 0 overrides the state. */
static const struct key keys[] = {
	{ "state", read_state },
	{ "brightness", read_brightness },
	{ "color", read_color },
	{ "color_temp", read_color_temp },
	{ "color_mode", read_color_mode },
	{ "effect", read_effect },
	{ "transition", read_transition },
	{ "flash", read_flash },
};

static bool check_key(const cJSON *object, const cJSON *value, struct error *error)
{
	size_t i;

	/* cJSON ignores letter case, and finds the first of two keys that are alike. */
	for (i = 0; i < ARRAY_SIZE(keys); i++)
		if (cJSON_GetObjectItem(object, keys[i].name) == value)
			return true;
	return error_set(error, ERROR_USAGE, "the key '%.40s' is %s", value->string,
			 cJSON_GetObjectItem(object, value->string) == value ? "unknown" :
									       "given twice");
}

static bool read_object(struct command *command, const cJSON *object, struct error *error)
{
	const cJSON *value;
	size_t i;

	if (!object->child)
		return error_set(error, ERROR_USAGE, "it asks for nothing");
	for (value = object->child; value; value = value->next)
		if (!check_key(object, value, error))
			return false;
	if (cJSON_HasObjectItem(object, "color") && cJSON_HasObjectItem(object, "color_temp"))
		return error_set(error, ERROR_USAGE, "it has both color and color_temp");

	for (i = 0; i < ARRAY_SIZE(keys); i++) {
		value = cJSON_GetObjectItem(object, keys[i].name);
		if (value && !keys[i].read(command, value, error))
			return false;
	}
	return !(command->flash && command->effect) ||
	       error_set(error, ERROR_USAGE, "it has both flash and an effect");
}

static bool parse_json(struct command *command, const char *text, struct error *error)
{
	/* cJSON would end a string at a NUL, and so hide the rest of it. */
	cJSON *object = strstr(text, "\\u0000") ? NULL : cJSON_ParseWithOpts(text, NULL, true);
	bool ok;

	if (cJSON_IsObject(object))
		ok = read_object(command, object, error);
	else
		ok = error_set(error, ERROR_USAGE,
			       "'%.60s' is not ON, OFF, TOGGLE, a colour or a valid JSON object",
			       text);
	cJSON_Delete(object);
	return ok;
}

bool command_copy_text(char text[COMMAND_MOST_BYTES + 1], const char *payload, size_t size,
		       struct error *error)
{
	if (size > COMMAND_MOST_BYTES)
		return error_set(error, ERROR_USAGE, "it has %zu bytes, and the most is %d", size,
				 COMMAND_MOST_BYTES);
	if (memchr(payload, '\0', size))
		return error_set(error, ERROR_USAGE, "it is not text");

	memcpy(text, payload, size);
	text[size] = '\0';
	return true;
}

bool command_parse(struct command *command, const char *payload, size_t size, struct error *error)
{
	char copy[COMMAND_MOST_BYTES + 1];
	struct color color;
	const char *text;

	*command = (struct command){ .power = POWER_ON };
	if (!command_copy_text(copy, payload, size, error))
		return false;

	text = text_unquote(copy);
	if (parse_power(text, &command->power))
		return true;
	if (!color_parse(text, &color))
		return parse_json(command, text, error);

	/* A plain colour is drawn just as apa102ctl would draw it. */
	set_color(command, color);
	if (command->has_color)
		command->brightness = FULL_BRIGHTNESS;
	return true;
}

static bool only_sets_the_look(const struct command *command)
{
	return command->power == POWER_ON && !command->flash && !command->has_effect &&
	       (command->has_color || command->brightness);
}

bool command_outdates(const struct command *later, const struct command *earlier)
{
	return only_sets_the_look(later) && only_sets_the_look(earlier) &&
	       (later->has_color || !earlier->has_color) &&
	       (later->brightness || !earlier->brightness) &&
	       (!later->transition || earlier->transition);
}
