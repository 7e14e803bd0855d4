/* SPDX-License-Identifier: GPL-2.0-only */
/* The files of one LED class device, which is the folder @led in the open @folder */
#ifndef LIB_STRIP_LED_H
#define LIB_STRIP_LED_H

#include <stdbool.h>

#define LED_TEXT_SIZE		64
/* The list of triggers grows with the number of CPUs and devices. */
#define LED_TRIGGER_LIST_SIZE	65536

/* The two files that make an LED's colour, as text */
struct led_files {
	char intensity[LED_TEXT_SIZE];
	char brightness[LED_TEXT_SIZE];
};

/* These return false if there is no such LED or file. */
bool led_get(int folder, const char *led, const char *file, char text[LED_TEXT_SIZE]);
bool led_read(int folder, const char *led, struct led_files *files);
/* Returns whether the LED has an active trigger, and if so its @name. */
bool led_trigger(int folder, const char *led, char name[LED_TEXT_SIZE]);

/* After a failure, errno has the cause. */
bool led_put(int folder, const char *led, const char *file, const char *value);

bool led_differs(int folder, const char *led, const struct led_files *files,
		 struct led_files *now);
void led_write(int folder, const char *led, const struct led_files *files,
	       const struct led_files *now);

#endif
