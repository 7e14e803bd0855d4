/* SPDX-License-Identifier: GPL-2.0-only */
/* One multicolor LED class device, for a pixel or for a zone */

#ifndef APA102_LED_H
#define APA102_LED_H

#include <linux/led-class-multicolor.h>
#include <uapi/linux/uleds.h>

#include "config.h"

struct apa102_leds;

/**
 * struct apa102_led - a class device
 * @index: its pixel, or the first pixel of its zone
 * @colors: red, green and blue, as the LED core keeps them
 * @mc: the class device itself
 * @leds: all class devices of the strip
 * @child: its description in the device tree, or NULL
 * @name: its name in /sys/class/leds
 */
struct apa102_led {
	unsigned int index;
	struct mc_subled colors[APA102_COLORS];
	struct led_classdev_mc mc;
	struct apa102_leds *leds;
	const struct apa102_child *child;
	char name[LED_MAX_NAME_SIZE];
};

bool apa102_led_init(struct apa102_led *led, const char *strip_name, unsigned int index,
		     const struct apa102_child *child);
int apa102_led_register(struct device *dev, struct apa102_led *led);
void apa102_led_unregister(struct apa102_led *led);
u32 apa102_led_word(const struct apa102_led *led);

static inline bool apa102_led_is_zone(const struct apa102_led *led)
{
	return led->child && led->child->is_zone;
}

/* The index after its last pixel */
static inline unsigned int apa102_led_end(const struct apa102_led *led)
{
	return led->index + (led->child ? led->child->count : 1);
}

static inline bool apa102_led_has_trigger(const struct apa102_led *led)
{
#ifdef CONFIG_LEDS_TRIGGERS
	return READ_ONCE(led->mc.led_cdev.trigger);
#else
	return false;
#endif
}

/* Make the LED read as @word. Returns false, and does not, if it belongs to a trigger. */
static __always_inline bool apa102_led_follow(struct apa102_led *led, u32 word)
{
	if (unlikely(apa102_led_has_trigger(led)))
		return false;

	if (likely(word & APA102_RGB_MASK)) {
		WRITE_ONCE(led->colors[0].intensity, apa102_color8(word, 0));
		WRITE_ONCE(led->colors[1].intensity, apa102_color8(word, 1));
		WRITE_ONCE(led->colors[2].intensity, apa102_color8(word, 2));
		WRITE_ONCE(led->mc.led_cdev.brightness, U8_MAX);
	} else {
		/* The colour stays, for whoever turns it on again. */
		WRITE_ONCE(led->mc.led_cdev.brightness, 0);
	}
	return true;
}

#endif
