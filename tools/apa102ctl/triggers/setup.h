/* SPDX-License-Identifier: GPL-2.0-only */
/* A trigger with its colour and files: what the user asks for, or what an LED has */
#ifndef APA102CTL_TRIGGERS_SETUP_H
#define APA102CTL_TRIGGERS_SETUP_H

#include <stddef.h>

#include "strip/led.h"
#include "text/color.h"
#include "triggers/kinds.h"

struct setup {
	char name[LED_TEXT_SIZE];
	const struct trigger_kind *kind;
	/* Black if the user gives none */
	struct color color;
	/* The user's brightness=N, which dims the colour, or else 0 */
	unsigned int brightness;
	/* For each of @kind->files; NULL to leave it alone */
	const char *values[MOST_TRIGGER_FILES];
};

/* Those that can fail exit. What they allocate lasts as long as the command. */
void setup_parse(struct setup *setup, const char *name, char *const *words, size_t count);
void setup_read(struct setup *setup, int folder, const char *led);
/* Fill the gaps in @given from what the LED has @now, or else with the usual values. */
void setup_complete(struct setup *setup, const struct setup *given, const struct setup *now);

bool setup_is(const struct setup *setup, const char *name);
/* Whether a switch is on that works only once the LED has blinked */
bool setup_needs_blink(const struct setup *setup);
/* Whether it is for a device, and has every switch off */
bool setup_shows_nothing(const struct setup *setup);
/* The value of a file that its trigger has. It may be NULL. */
const char *setup_value(const struct setup *setup, const char *file);

#endif
