/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * Giving one LED a trigger. Each step is done on all LEDs before the next, so
 * that they wait for udev together, and start together.
 */
#ifndef APA102CTL_TRIGGERS_STEPS_H
#define APA102CTL_TRIGGERS_STEPS_H

#include "triggers/setup.h"

struct trigger_led {
	/* The open folder that holds the LED, and its name there */
	int folder;
	char *name;
	struct setup before;
	struct setup after;
};

/* These go from @led->before to @led->after. They leave an error in @failure. */
bool step_check_access(const struct trigger_led *led);
/* It may be repeated, and does nothing if the LED has the trigger already. */
bool step_choose(const struct trigger_led *led);
bool step_wait_for_udev(const struct trigger_led *led);
bool step_prepare(const struct trigger_led *led);
bool step_start(const struct trigger_led *led);

#endif
