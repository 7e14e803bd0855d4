// SPDX-License-Identifier: GPL-2.0-only
/* Describing a strip's entities to Home Assistant */

#include <cjson/cJSON.h>
#include <stdio.h>

#include "discovery.h"
#include "payload.h"

static void add_topic(cJSON *object, const char *key, const char *start, const char *end)
{
	char topic[TOPIC_SIZE];

	cJSON_AddStringToObject(object, key, names_join(topic, start, end));
}

static void append_text(cJSON *array, const char *text)
{
	cJSON_AddItemToArray(array, cJSON_CreateString(text));
}

static void append_topic(cJSON *array, const char *topic)
{
	cJSON *entry = cJSON_CreateObject();

	cJSON_AddStringToObject(entry, "topic", topic);
	cJSON_AddItemToArray(array, entry);
}

/* The keys that all entities have. An entity is available while its @owner is. */
static cJSON *begin(const struct discovery *discovery, const struct address *owner)
{
	cJSON *config = cJSON_CreateObject();
	cJSON *availability = cJSON_AddArrayToObject(config, "availability");
	cJSON *device = cJSON_AddObjectToObject(config, "device");
	char topic[TOPIC_SIZE];

	append_topic(availability, broker_status_topic(discovery->broker));
	append_topic(availability, names_availability(topic, discovery->board, owner->id));
	cJSON_AddStringToObject(config, "availability_mode", "all");

	append_text(cJSON_AddArrayToObject(device, "identifiers"), discovery->strip->id);
	cJSON_AddStringToObject(device, "name", discovery->strip->name);
	cJSON_AddStringToObject(device, "model", "LED strip");
	cJSON_AddStringToObject(cJSON_AddObjectToObject(config, "origin"), "name", "apa102-mqtt");
	return config;
}

/* Publish and free @config. The entity's id is that of its @owner with an @ending. */
static void finish(const struct discovery *discovery, cJSON *config, const char *component,
		   const struct address *owner, const char *ending)
{
	char id[2 * ID_SIZE], topic[TOPIC_SIZE], *text;

	snprintf(id, sizeof(id), "%s%s", owner->id, ending);
	cJSON_AddStringToObject(config, "unique_id", id);

	text = cJSON_PrintUnformatted(config);
	if (text)
		broker_publish(discovery->broker,
			       names_discovery(topic, discovery->board, component, id), text, true);
	cJSON_free(text);
	cJSON_Delete(config);
}

void discovery_announce_light(const struct discovery *discovery, const struct address *light)
{
	cJSON *config = begin(discovery, light), *list;
	const struct effect *effect;

	/* An entity without a name of its own takes that of its device. */
	if (light == discovery->strip)
		cJSON_AddNullToObject(config, "name");
	else
		cJSON_AddStringToObject(config, "name", light->name);
	cJSON_AddStringToObject(config, "schema", "json");
	add_topic(config, "command_topic", light->topic, TOPIC_SET);
	add_topic(config, "state_topic", light->topic, TOPIC_STATE);

	/* Without this key, Home Assistant would multiply the brightness into the colour. */
	cJSON_AddTrueToObject(config, "brightness");
	list = cJSON_AddArrayToObject(config, "supported_color_modes");
	append_text(list, "rgb");
	append_text(list, "color_temp");
	cJSON_AddTrueToObject(config, "color_temp_kelvin");
	cJSON_AddNumberToObject(config, "min_kelvin", LOWEST_KELVIN);
	cJSON_AddNumberToObject(config, "max_kelvin", HIGHEST_KELVIN);

	cJSON_AddTrueToObject(config, "transition");
	cJSON_AddTrueToObject(config, "flash");
	cJSON_AddTrueToObject(config, "effect");
	list = cJSON_AddArrayToObject(config, "effect_list");
	append_text(list, NO_EFFECT);
	for (effect = effects; effect->name; effect++)
		append_text(list, effect->name);

	finish(discovery, config, "light", light, "");
}

void discovery_announce_current(const struct discovery *discovery)
{
	const struct address *strip = discovery->strip;
	cJSON *config = begin(discovery, strip);

	cJSON_AddStringToObject(config, "name", "Estimated current");
	add_topic(config, "state_topic", strip->topic, TOPIC_CURRENT TOPIC_STATE);
	cJSON_AddStringToObject(config, "device_class", "current");
	cJSON_AddStringToObject(config, "unit_of_measurement", "mA");
	cJSON_AddStringToObject(config, "state_class", "measurement");
	cJSON_AddStringToObject(config, "entity_category", "diagnostic");
	finish(discovery, config, "sensor", strip, "_current_ma");
}

void discovery_announce_brightness(const struct discovery *discovery)
{
	const struct address *strip = discovery->strip;
	cJSON *config = begin(discovery, strip);

	cJSON_AddStringToObject(config, "name", "Brightness setting");
	add_topic(config, "command_topic", strip->topic, TOPIC_BRIGHTNESS TOPIC_SET);
	add_topic(config, "state_topic", strip->topic, TOPIC_BRIGHTNESS TOPIC_STATE);
	cJSON_AddNumberToObject(config, "min", 0);
	cJSON_AddNumberToObject(config, "max", UINT8_MAX);
	cJSON_AddNumberToObject(config, "step", 1);
	cJSON_AddStringToObject(config, "mode", "slider");
	cJSON_AddStringToObject(config, "entity_category", "config");
	finish(discovery, config, "number", strip, "_brightness");
}
