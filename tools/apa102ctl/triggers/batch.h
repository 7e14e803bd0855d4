/* SPDX-License-Identifier: GPL-2.0-only */
/* The LEDs, of any number of strips, that get their triggers together */
#ifndef APA102CTL_TRIGGERS_BATCH_H
#define APA102CTL_TRIGGERS_BATCH_H

#include "triggers/setup.h"

/* It gives an LED its first blink, in black. It must be loaded if setup_needs_blink(). */
#define BLINK_TRIGGER	"timer"

struct trigger_led {
	/* The open folder that holds the LED, and its name there */
	int folder;
	const char *name;
	struct setup before;
	struct setup after;
};

struct batch {
	struct trigger_led *leds;
	size_t count;
};

/* Add an LED that is to get the trigger @given. Exits if it cannot get it. */
void batch_add(struct batch *batch, int folder, const char *name, const struct setup *given);
/* After a failure, the LEDs have their earlier triggers, and @failure has the message. */
bool batch_apply(struct batch *batch);

#endif
