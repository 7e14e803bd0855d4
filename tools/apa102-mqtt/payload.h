/* SPDX-License-Identifier: GPL-2.0-only */
/* Commands and states as text */
#ifndef APA102_MQTT_PAYLOAD_H
#define APA102_MQTT_PAYLOAD_H

#include "light/light.h"

#define PAYLOAD_MOST_BYTES	1024
#define PAYLOAD_STATE_SIZE	160
#define LOWEST_KELVIN		1000
#define HIGHEST_KELVIN		10000
/* Home Assistant's name for the absence of an effect */
#define NO_EFFECT		"off"

/* Copy a payload of @size bytes, if it is short enough and has no NUL. */
bool payload_to_text(char text[PAYLOAD_MOST_BYTES + 1], const char *payload, size_t size,
		     struct error *error);
/* If the command is only the nearest to what was asked, @warning tells why. Else its code is 0. */
bool payload_to_command(struct light_command *command, const char *payload, size_t size,
			struct error *warning, struct error *error);
/* In Home Assistant's JSON schema */
void payload_from_state(char text[PAYLOAD_STATE_SIZE], const struct light_state *state);

#endif
