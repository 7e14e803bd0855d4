/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef APA102_MQTT_PROMPT_H
#define APA102_MQTT_PROMPT_H

#include "base/error.h"

/* It leaves room in a line of mqtt.conf for the quotes. */
#define PROMPT_ANSWER_SIZE	4000

/* Both give the line without its ending, and fail at the end of the input. */
bool prompt_ask(const char *question, char answer[PROMPT_ANSWER_SIZE], struct error *error);
bool prompt_ask_secret(const char *question, char answer[PROMPT_ANSWER_SIZE], struct error *error);

#endif
