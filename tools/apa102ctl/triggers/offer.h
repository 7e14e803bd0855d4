/* SPDX-License-Identifier: GPL-2.0-only */
/* The triggers that a user can choose: those in the kernel, and those in modules */
#ifndef APA102CTL_TRIGGERS_OFFER_H
#define APA102CTL_TRIGGERS_OFFER_H

#include <stddef.h>

#include "strip/led.h"

struct offered {
	char name[LED_TEXT_SIZE];
	/* The module that must be loaded first, or empty */
	char module[LED_TEXT_SIZE];
	bool is_active;
};

struct offer {
	struct offered *triggers;
	size_t count;
};

/* It asks the LED @led in the open @folder. */
void offer_read(struct offer *offer, int folder, const char *led);
void offer_mark_active(struct offer *offer, int folder, const char *led);
void offer_print(const struct offer *offer);
/* These two exit on a failure. */
const struct offered *offer_find(const struct offer *offer, const char *typed);
void offer_load(const struct offered *trigger);

#endif
