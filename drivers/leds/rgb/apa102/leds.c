// SPDX-License-Identifier: GPL-2.0-only
/*
 * Keeping the LED class devices and the strip's picture in step
 *
 * A class write or a trigger only marks its LED as changed. Whoever next calls
 * apa102_strip_begin() reads the colour from the LED core's own fields. So this
 * file needs no lock, and after any race the strip shows what sysfs shows.
 *
 * A zone is one class device for a range of pixels, which keep their own. A
 * pixel's colour comes from its own trigger, else from its zone's trigger, and
 * else from whatever wrote to it last. A write to one of a pixel's files builds
 * on the other, so a write to a zone sets its pixels' files before it returns.
 */

#include <linux/bitmap.h>
#include <linux/rcupdate.h>
#include <linux/sched.h>

#include "alloc.h"
#include "compat.h"
#include "led.h"
#include "leds.h"

/**
 * struct apa102_leds - the class devices of a strip
 * @hooks: for the strip
 * @strip: the strip
 * @changed: a bitmap of the entries of @led that the strip has yet to pick up
 * @zones: how many entries are zones
 * @count: how many entries there are
 * @registered: how many of them are registered
 * @led: first the zones and then the pixels, each sorted by index
 */
struct apa102_leds {
	struct apa102_led_hooks hooks;
	struct apa102_strip *strip;
	unsigned long *changed;
	unsigned int zones;
	unsigned int count;
	unsigned int registered;
	struct apa102_led led[];
};

/* The first of @count sorted LEDs that ends after pixel @index, or the end of the array */
static struct apa102_led *apa102_search(struct apa102_led *led, unsigned int count,
					unsigned int index)
{
	unsigned int low = 0, high = min(index, count);

	/* Usually every pixel has an LED. Then @high is the answer, and the loop does not run. */
	while (low < high && apa102_led_end(&led[high - 1]) > index) {
		unsigned int middle = (low + high) / 2;

		if (apa102_led_end(&led[middle]) <= index)
			low = middle + 1;
		else
			high = middle;
	}
	return &led[high];
}

/* The LED of the first pixel from @index on that has one */
static struct apa102_led *apa102_pixel_from(struct apa102_leds *leds, unsigned int index)
{
	return apa102_search(leds->led + leds->zones, leds->count - leds->zones, index);
}

/* The first zone with a pixel from @first to before @end, or NULL */
static struct apa102_led *apa102_find_zone(struct apa102_leds *leds, unsigned int first,
					   unsigned int end)
{
	struct apa102_led *zone = apa102_search(leds->led, leds->zones, first);

	return zone < leds->led + leds->zones && zone->index < end && first < end ? zone : NULL;
}

/* Let the pixels of @zone read as it does, unless they have a trigger. */
static void apa102_follow_zone(struct apa102_leds *leds, const struct apa102_led *zone)
{
	struct apa102_led *led, *first = apa102_pixel_from(leds, zone->index);
	struct apa102_led *end = apa102_pixel_from(leds, apa102_led_end(zone));
	u32 word;

	/* A trigger's last colour must not land after the darkness that its removal brings. */
	do {
		word = apa102_led_word(zone);
		/* See apa102_leds_follow(). */
		rcu_read_lock();
		for (led = first; led < end; led++)
			apa102_led_follow(led, word);
		rcu_read_unlock();
		/* Pairs with smp_mb() in apa102_leds_set(). */
		smp_mb();
	} while (!apa102_led_has_trigger(zone) && word != apa102_led_word(zone));
}

/* May run in any context, and before registration has returned. */
static void apa102_leds_set(struct led_classdev *cdev, enum led_brightness value)
{
	struct apa102_led *led = container_of(cdev, struct apa102_led, mc.led_cdev);
	bool triggered = apa102_led_has_trigger(led);
	struct apa102_leds *leds = led->leds;

	/* The LED core has not stored the value if it calls from its work item. */
	WRITE_ONCE(cdev->brightness, min_t(u32, value, U8_MAX));

	/* A trigger may call from an interrupt, so it leaves this to apa102_zone_changed(). */
	if (apa102_led_is_zone(led) && !triggered) {
		/* Whoever overwrites these pixels afterwards must see the new value. */
		smp_mb();
		apa102_follow_zone(leds, led);
	}

	/* Pairs with test_and_clear_bit() in apa102_leds_next(). */
	smp_mb__before_atomic();
	set_bit(led - leds->led, leds->changed);
	/* The sender must see the mark when it acts on the kick. */
	smp_mb__after_atomic();
	apa102_sender_kick(apa102_strip_sender(leds->strip), triggered);
}

/* Give the pixels from @first to before @end that are in @zone its colour. */
static void apa102_paint(const struct apa102_led *zone, const struct apa102_picture *picture,
			 unsigned int first, unsigned int end)
{
	u32 word = apa102_led_word(zone);

	end = min(end, apa102_led_end(zone));
	for (first = max(first, zone->index); first < end; first++)
		apa102_picture_set(picture, first, word);
}

static void apa102_zone_changed(struct apa102_leds *leds, const struct apa102_led *zone,
				const struct apa102_picture *picture)
{
	struct apa102_led *end = apa102_pixel_from(leds, apa102_led_end(zone));
	struct apa102_led *led = apa102_pixel_from(leds, zone->index);

	if (apa102_led_has_trigger(zone))
		apa102_follow_zone(leds, zone);
	apa102_paint(zone, picture, 0, picture->length);

	/* A pixel's files differ from the zone's if it was written since, or has a trigger. */
	for (; led < end; led++)
		apa102_picture_set(picture, led->index, apa102_led_word(led));
}

static void apa102_pixel_changed(struct apa102_leds *leds, struct apa102_led *led,
				 const struct apa102_picture *picture)
{
	struct apa102_led *zone = apa102_find_zone(leds, led->index, led->index + 1);

	if (zone && apa102_led_has_trigger(zone))
		apa102_led_follow(led, apa102_led_word(zone));
	apa102_picture_set(picture, led->index, apa102_led_word(led));
}

static bool apa102_leds_next(struct apa102_led_hooks *hooks, const struct apa102_picture *picture,
			     unsigned int *slot, struct apa102_run *run)
{
	struct apa102_leds *leds = container_of(hooks, struct apa102_leds, hooks);
	unsigned int i = find_next_bit(leds->changed, leds->count, *slot);
	struct apa102_led *led = leds->led + i;

	if (i >= leds->count || !test_and_clear_bit(i, leds->changed))
		return false;

	/* See apa102_leds_follow(). */
	rcu_read_lock();
	if (apa102_led_is_zone(led))
		apa102_zone_changed(leds, led, picture);
	else
		apa102_pixel_changed(leds, led, picture);
	rcu_read_unlock();

	*slot = i + 1;
	run->first = led->index;
	run->count = apa102_led_end(led) - led->index;
	return true;
}

static void apa102_pixels_follow(struct apa102_leds *leds, const struct apa102_picture *picture,
				 unsigned int first, unsigned int count)
{
	struct apa102_led *end = apa102_pixel_from(leds, first + count);
	struct apa102_led *led = apa102_pixel_from(leds, first);
	const u32 *word = picture->words + first;
	unsigned int i;

	/* The fast path is for pixels that all have an LED, and no trigger. */
	if (led < end && end[-1].index - first == end - led - 1) {
		for (; led + APA102_UNROLL <= end; led += APA102_UNROLL, word += APA102_UNROLL) {
			unrolled_count(APA102_UNROLL)
			for (i = 0; i < APA102_UNROLL; i++)
				if (!apa102_led_follow(&led[i], word[i]))
					goto one_by_one;
		}
	}
one_by_one:
	for (; led < end; led++)
		if (!apa102_led_follow(led, picture->words[led->index]))
			apa102_picture_set(picture, led->index, apa102_led_word(led));
}

/*
 * Pixels have been overwritten: let their LEDs read the same, and restore those
 * that belong to a trigger. A class write at the same moment may leave a mix of
 * the two colours. Taking a mutex for each pixel of each frame would cost too much.
 */
static void apa102_leds_follow(struct apa102_led_hooks *hooks, const struct apa102_picture *picture,
			       unsigned int first, unsigned int count)
{
	struct apa102_leds *leds = container_of(hooks, struct apa102_leds, hooks);
	unsigned int at, end = first + count;
	struct apa102_led *zone;

	/* The LED core waits for a grace period, and so for us, before it starts a trigger. */
	rcu_read_lock();

	for (at = first; (zone = apa102_find_zone(leds, at, end)); at = apa102_led_end(zone))
		if (apa102_led_has_trigger(zone))
			apa102_paint(zone, picture, first, end);

	apa102_pixels_follow(leds, picture, first, count);

	for (at = first; (zone = apa102_find_zone(leds, at, end)); at = apa102_led_end(zone))
		if (zone->index >= first)
			apa102_led_follow(zone, picture->words[zone->index]);

	rcu_read_unlock();
}

static void apa102_leds_find_triggers(struct apa102_led_hooks *hooks, unsigned long *pixels)
{
	struct apa102_leds *leds = container_of(hooks, struct apa102_leds, hooks);
	struct apa102_led *led = leds->led;
	unsigned int left;

	unrolled_count(APA102_UNROLL)
	for (left = leds->count; left; left--, led++)
		if (unlikely(apa102_led_has_trigger(led)))
			bitmap_set(pixels, led->index, apa102_led_end(led) - led->index);
}

static int apa102_refuse_name(struct device *dev, const struct apa102_led *led, const char *why)
{
	return dev_err_probe(dev, -EINVAL, "%s of %s %u gives the LED a name that %s\n",
			     led->child->label ? "label" : "function",
			     apa102_led_is_zone(led) ? "zone" : "pixel", led->index, why);
}

static int apa102_leds_add(struct device *dev, struct apa102_leds *leds, const char *name,
			   unsigned int index, const struct apa102_child *child)
{
	struct apa102_led *led = &leds->led[leds->count];

	if (!apa102_led_init(led, name, index, child))
		return apa102_refuse_name(dev, led, "is too long");
	led->leds = leds;
	led->mc.led_cdev.brightness_set = apa102_leds_set;

	if (child && child->brightness)
		__set_bit(leds->count, leds->changed);
	leds->zones += apa102_led_is_zone(led);
	leds->count++;
	return 0;
}

/* The LED core would rename the second of two equal names, and scripts would miss it. */
static int apa102_leds_check_names(struct device *dev, struct apa102_leds *leds)
{
	struct apa102_led *led, *other, *end = leds->led + leds->count;

	for (led = leds->led; led < end; led++) {
		if (!led->child || !(led->child->label || led->child->function))
			continue;
		for (other = leds->led; other < end; other++)
			if (other != led && !strcmp(other->name, led->name))
				return apa102_refuse_name(dev, led, "is taken");
	}
	return 0;
}

static int apa102_leds_add_all(struct device *dev, struct apa102_leds *leds, const char *name,
			       const struct apa102_config *config)
{
	const struct apa102_child *child = config->children.list;
	const struct apa102_child *end = child + config->children.count;
	unsigned int i;
	int ret = 0;

	for (; child < end && child->is_zone && !ret; child++)
		ret = apa102_leds_add(dev, leds, name, child->index, child);

	for (i = 0; i < config->shape.pixels && !ret; i++) {
		if (child < end && child->index == i)
			ret = apa102_leds_add(dev, leds, name, i, child++);
		else if (i < config->class_leds && apa102_shape_reach(&config->shape, i, 1))
			ret = apa102_leds_add(dev, leds, name, i, NULL);
	}
	return ret ?: apa102_leds_check_names(dev, leds);
}

static void apa102_leds_unregister(void *data)
{
	struct apa102_leds *leds = data;

	while (leds->registered) {
		apa102_led_unregister(&leds->led[--leds->registered]);
		cond_resched();
	}
}

/* A pixel starts as its zone does, unless it starts lit itself or has a trigger. */
static void apa102_leds_start_zones(struct apa102_leds *leds)
{
	struct apa102_led *led, *zone;

	rcu_read_lock();
	for (led = leds->led + leds->zones; led < leds->led + leds->count; led++) {
		zone = apa102_find_zone(leds, led->index, led->index + 1);
		if (zone && !READ_ONCE(led->mc.led_cdev.brightness))
			apa102_led_follow(led, apa102_led_word(zone));
	}
	rcu_read_unlock();
}

int devm_apa102_leds_register(struct device *dev, const char *name, struct apa102_strip *strip,
			      const struct apa102_config *config)
{
	unsigned int i, count = config->class_leds;
	struct apa102_leds *leds;
	int ret;

	for (i = 0; i < config->children.count; i++)
		count += config->children.list[i].is_zone ||
			 config->children.list[i].index >= config->class_leds;

	leds = devm_apa102_array(dev, 1, struct_size(leds, led, count));
	if (leds)
		leds->changed = devm_bitmap_zalloc(dev, count, GFP_KERNEL);
	if (!leds || !leds->changed)
		return -ENOMEM;

	leds->hooks.next_change = apa102_leds_next;
	leds->hooks.follow = apa102_leds_follow;
	leds->hooks.find_triggers = apa102_leds_find_triggers;
	leds->strip = strip;
	apa102_strip_set_hooks(strip, &leds->hooks);

	ret = apa102_leds_add_all(dev, leds, name, config) ?:
	      devm_add_action(dev, apa102_leds_unregister, leds);
	if (ret)
		return ret;

	for (; leds->registered < leds->count; leds->registered++) {
		struct apa102_led *led = &leds->led[leds->registered];

		ret = apa102_led_register(dev, led);
		if (ret)
			return dev_err_probe(dev, ret, "cannot register %s\n", led->name);
		cond_resched();
	}
	apa102_leds_start_zones(leds);
	return 0;
}
