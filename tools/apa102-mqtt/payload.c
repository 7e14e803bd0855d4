// SPDX-License-Identifier: GPL-2.0-only
/*
 * A command is a word, a colour, or Home Assistant's JSON schema
 *
 * Home Assistant shows no error for a command that we refuse. So what is understood
 * is obeyed, as nearly as the light can. What is not understood refuses the whole
 * message: otherwise a misspelt "brightness" would turn the light on at full.
 */

#include <cjson/cJSON.h>
#include <math.h>
#include <stdio.h>

#include "payload.h"
#include "text/words.h"

/* Home Assistant asks for no longer transition. */
#define MOST_SECONDS	6553
/* A picture's id follows this in place of an effect, the only text that scenes send back. */
#define PICTURE		"picture "
#define PICTURE_DIGITS	14

struct reader {
	struct light_command *command;
	struct error *warning;
	struct error *error;
};

struct key {
	const char *name;
	bool (*read)(const struct reader *r, const cJSON *value);
};

static const char *text_of(const cJSON *value)
{
	return cJSON_IsString(value) ? value->valuestring : "";
}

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

/* A number outside its range counts as the nearest one inside. */
static bool read_number(const struct reader *r, const cJSON *value, int least, int most,
			const char *unit, double *number)
{
	if (!cJSON_IsNumber(value) || !isfinite(value->valuedouble))
		return error_set(r->error, ERROR_USAGE, "%s must be a number from %d to %d%s",
				 value->string, least, most, unit);

	*number = fmin(fmax(value->valuedouble, least), most);
	if (*number != value->valuedouble)
		error_set(r->warning, ERANGE, "%s goes from %d to %d%s, so %g counts as %g",
			  value->string, least, most, unit, value->valuedouble, *number);
	return true;
}

static bool read_state(const struct reader *r, const cJSON *value)
{
	return parse_power(text_of(value), &r->command->power) ||
	       error_set(r->error, ERROR_USAGE, "state must be \"ON\", \"OFF\" or \"TOGGLE\"");
}

static bool read_brightness(const struct reader *r, const cJSON *value)
{
	double brightness = 0;

	if (!read_number(r, value, 0, FULL_BRIGHTNESS, "", &brightness))
		return false;

	r->command->look.brightness = lround(brightness);
	if (!r->command->look.brightness)
		r->command->power = POWER_OFF;
	return true;
}

static void set_color(struct light_command *command, struct color color)
{
	command->look.color = color;
	if (!light_command_has_color(command))
		command->power = POWER_OFF;
}

static bool read_channels(const struct reader *r, const cJSON *value, struct color *color)
{
	static const char *const names[CHANNELS] = { "r", "g", "b" };
	double number = 0;
	int c;

	if (!cJSON_IsObject(value) || cJSON_GetArraySize(value) != CHANNELS)
		return false;

	for (c = 0; c < CHANNELS; c++) {
		const cJSON *channel = cJSON_GetObjectItem(value, names[c]);

		if (!channel || !read_number(r, channel, 0, UINT8_MAX, "", &number))
			return false;
		color->channel[c] = color_widen(lround(number));
	}
	return true;
}

static bool read_color(const struct reader *r, const cJSON *value)
{
	struct color color;

	if (!color_parse(text_of(value), &color) && !read_channels(r, value, &color))
		return error_set(r->error, ERROR_USAGE,
				 "color must have just r, g and b, from 0 to 255, or be a text such as \"orange\"");
	set_color(r->command, color);
	return true;
}

static bool read_color_temp(const struct reader *r, const cJSON *value)
{
	struct look *look = &r->command->look;
	char text[sizeof("4294967295K")];
	double kelvin = 0;

	if (!read_number(r, value, LOWEST_KELVIN, HIGHEST_KELVIN, " kelvin (not mireds)", &kelvin))
		return false;

	look->kelvin = lround(kelvin);
	sprintf(text, "%uK", look->kelvin);
	return color_parse(text, &look->color);
}

static bool read_color_mode(const struct reader *r, const cJSON *value)
{
	return text_is_one_of(text_of(value), "rgb color_temp") ||
	       error_set(r->error, ERROR_USAGE, "color_mode must be \"rgb\" or \"color_temp\"");
}

static bool parse_picture(const char *text, uint64_t *id)
{
	if (!text_take(&text, PICTURE) || strspn(text, "0123456789abcdefABCDEF") != PICTURE_DIGITS)
		return false;

	*id = strtoull(text, NULL, 16);
	return *id && text_is_blank(text + PICTURE_DIGITS);
}

static bool read_effect(const struct reader *r, const cJSON *value)
{
	struct look *look = &r->command->look;
	const char *name = text_of(value);
	const struct effect *effect;

	r->command->has_effect = true;
	look->effect = effect_find(name);
	if (look->effect || text_is_one_of(name, NO_EFFECT " none") ||
	    parse_picture(name, &look->picture))
		return true;

	error_set(r->error, ERROR_USAGE, "effect must be one of " NO_EFFECT);
	for (effect = effects; effect->name; effect++)
		error_append(r->error, ", %s", effect->name);
	return false;
}

static bool read_transition(const struct reader *r, const cJSON *value)
{
	return read_number(r, value, 0, MOST_SECONDS, " seconds", &r->command->transition);
}

static bool read_flash(const struct reader *r, const cJSON *value)
{
	return read_number(r, value, 0, MOST_SECONDS, " seconds", &r->command->flash);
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

/* Of two colours, the one counts that color_mode names. */
static void choose_color(const struct reader *r, cJSON *object)
{
	bool is_white = text_is(text_of(cJSON_GetObjectItem(object, "color_mode")), "color_temp");
	const char *other = is_white ? "color" : "color_temp";

	if (!cJSON_HasObjectItem(object, "color") || !cJSON_HasObjectItem(object, "color_temp"))
		return;
	cJSON_DeleteItemFromObject(object, other);
	error_set(r->warning, ERANGE, "it has both color and color_temp, so %s is left out", other);
}

static bool read_object(const struct reader *r, cJSON *object)
{
	const cJSON *value;
	size_t i;

	if (!object->child)
		return error_set(r->error, ERROR_USAGE, "it asks for nothing");
	for (value = object->child; value; value = value->next)
		if (!check_key(object, value, r->error))
			return false;

	choose_color(r, object);
	for (i = 0; i < ARRAY_SIZE(keys); i++) {
		value = cJSON_GetObjectItem(object, keys[i].name);
		if (value && !keys[i].read(r, value))
			return false;
	}
	return true;
}

static bool parse_json(const struct reader *r, const char *text)
{
	/* cJSON would end a string at a NUL, and so hide the rest of it. */
	cJSON *object = strstr(text, "\\u0000") ? NULL : cJSON_ParseWithOpts(text, NULL, true);
	bool ok;

	if (cJSON_IsObject(object))
		ok = read_object(r, object);
	else
		ok = error_set(r->error, ERROR_USAGE,
			       "'%.60s' is not ON, OFF, TOGGLE, a colour or a valid JSON object",
			       text);
	cJSON_Delete(object);
	return ok;
}

bool payload_to_text(char text[PAYLOAD_MOST_BYTES + 1], const char *payload, size_t size,
		     struct error *error)
{
	if (size > PAYLOAD_MOST_BYTES)
		return error_set(error, ERROR_USAGE, "it has %zu bytes, and the most is %d", size,
				 PAYLOAD_MOST_BYTES);
	if (memchr(payload, '\0', size))
		return error_set(error, ERROR_USAGE, "it is not text");

	memcpy(text, payload, size);
	text[size] = '\0';
	return true;
}

bool payload_to_command(struct light_command *command, const char *payload, size_t size,
			struct error *warning, struct error *error)
{
	char copy[PAYLOAD_MOST_BYTES + 1];
	struct color color;
	const char *text;

	*command = (struct light_command){ .power = POWER_ON };
	warning->code = 0;
	if (!payload_to_text(copy, payload, size, error))
		return false;

	text = text_unquote(copy);
	if (parse_power(text, &command->power))
		return true;
	if (!color_parse(text, &color))
		return parse_json(&(struct reader){ command, warning, error }, text);

	/* A plain colour is drawn just as apa102ctl would draw it. */
	set_color(command, color);
	if (light_command_has_color(command))
		command->look.brightness = FULL_BRIGHTNESS;
	return true;
}

void payload_from_state(char text[PAYLOAD_STATE_SIZE], const struct light_state *state)
{
	const struct look *look = &state->look;
	const uint16_t *channel = look->color.channel;

	text += sprintf(text, "{\"state\":\"%s\",\"brightness\":%u,\"color_mode\":",
			state->is_on ? "ON" : "OFF", look->brightness);
	if (look->kelvin)
		text += sprintf(text, "\"color_temp\",\"color_temp\":%u", look->kelvin);
	else
		text += sprintf(text, "\"rgb\",\"color\":{\"r\":%u,\"g\":%u,\"b\":%u}",
				color_narrow(channel[0]), color_narrow(channel[1]),
				color_narrow(channel[2]));

	if (look->picture)
		sprintf(text, ",\"effect\":\"" PICTURE "%0*llx\"}", PICTURE_DIGITS,
			(unsigned long long)look->picture);
	else
		sprintf(text, ",\"effect\":\"%s\"}", look->effect ? look->effect->name : NO_EFFECT);
}
