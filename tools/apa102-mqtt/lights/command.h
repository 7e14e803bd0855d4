/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef APA102_MQTT_COMMAND_H
#define APA102_MQTT_COMMAND_H

#include "base/error.h"
#include "effects/effect.h"

#define COMMAND_MOST_BYTES	1024
#define COMMAND_LOWEST_KELVIN	1000
#define COMMAND_HIGHEST_KELVIN	10000
/* Home Assistant asks for no longer transition. */
#define COMMAND_MOST_SECONDS	6553
#define FULL_BRIGHTNESS		255
/* Home Assistant's name for the absence of an effect */
#define NO_EFFECT		"off"

enum power {
	POWER_ON,
	POWER_OFF,
	POWER_TOGGLE,
};

/* What one message asks of a light. Black and a brightness of 0 have become POWER_OFF. */
struct command {
	enum power power;
	/* 0 leaves it as it is. */
	unsigned int brightness;
	bool has_color;
	struct color color;
	/* Not 0 if @color is the white of this temperature */
	unsigned int kelvin;
	bool has_effect;
	/* NULL ends the effect. */
	const struct effect *effect;
	/* In seconds */
	double transition;
	double flash;
};

/* Copy a payload of @size bytes, if it is short enough and has no NUL. */
bool command_copy_text(char text[COMMAND_MOST_BYTES + 1], const char *payload, size_t size,
		       struct error *error);
bool command_parse(struct command *command, const char *payload, size_t size, struct error *error);
/* Whether a light looks the same if it obeys only the @later of the two */
bool command_outdates(const struct command *later, const struct command *earlier);

#endif
