// SPDX-License-Identifier: GPL-2.0-only
/* The planes and the settings that all interfaces share, and their lock */

#include <linux/kref.h>
#include <linux/mutex.h>
#include <linux/slab.h>
#include <linux/spi/spi.h>

#include "strip.h"

/*
 * Open files keep this structure and the sender alive after unbind, but nothing
 * else that it points to. apa102_strip_begin() fails then.
 */
struct apa102_strip {
	struct kref ref;
	const struct apa102_supply *supply;
	struct apa102_sender *sender;
	struct apa102_source source;

	/*
	 * Guards the rest, and each holder's pixels. Never held across a render,
	 * a transfer, or a copy from or to user space.
	 */
	struct mutex lock;
	struct apa102_stack stack;
	u32 settings[APA102_SETTINGS];	/* also read without the lock */
	bool gone;			/* also read without the lock */
};

static u64 apa102_fetch(struct apa102_source *source, bool whole_chain)
{
	struct apa102_strip *strip = container_of(source, struct apa102_strip, source);
	u64 update;

	mutex_lock(&strip->lock);
	apa102_stack_collect(&strip->stack);
	update = apa102_stack_close_update(&strip->stack, whole_chain);
	mutex_unlock(&strip->lock);

	apa102_stack_compose(&strip->stack, true);
	return update;
}

/* Take the lock and bring the picture up to date. Fails once the strip is gone. */
int apa102_strip_begin(struct apa102_strip *strip)
{
	mutex_lock(&strip->lock);
	if (strip->gone) {
		mutex_unlock(&strip->lock);
		return -ENODEV;
	}
	apa102_stack_collect(&strip->stack);
	return 0;
}

void apa102_strip_end(struct apa102_strip *strip)
{
	mutex_unlock(&strip->lock);
}

/* Like apa102_strip_begin(), for a caller that stages a plane or changes the layers */
int apa102_strip_begin_update(struct apa102_strip *strip)
{
	int ret;

	apa102_sender_begin(strip->sender);
	ret = apa102_strip_begin(strip);
	if (ret)
		apa102_sender_end(strip->sender);
	return ret;
}

/* Compose and render what was staged, in the caller's time, and have it sent. */
void apa102_strip_end_update(struct apa102_strip *strip)
{
	apa102_strip_end(strip);
	apa102_stack_compose(&strip->stack, false);
	apa102_sender_end(strip->sender);
}

void apa102_strip_remove_holder(struct apa102_strip *strip, struct apa102_holder *holder)
{
	mutex_lock(&strip->lock);
	list_del_init(&holder->node);
	mutex_unlock(&strip->lock);
}

void apa102_strip_set(struct apa102_strip *strip, enum apa102_setting setting, u32 value)
{
	lockdep_assert_held(&strip->lock);

	WRITE_ONCE(strip->settings[setting], value);
	apa102_sender_set(strip->sender, setting, value);
	if (setting < APA102_RENDER_SETTINGS) {
		apa102_stack_resend(&strip->stack, &strip->stack.base);
		apa102_stack_kick(&strip->stack);
	} else if (setting == APA102_FRAME_RATE) {
		apa102_stack_set_rate(&strip->stack, value);
	}
}

u32 apa102_strip_setting(const struct apa102_strip *strip, enum apa102_setting setting)
{
	return READ_ONCE(strip->settings[setting]);
}

/* Woken when there may be room, or the strip is gone */
wait_queue_head_t *apa102_strip_room(struct apa102_strip *strip)
{
	return &strip->source.room;
}

bool apa102_strip_is_gone(const struct apa102_strip *strip)
{
	return READ_ONCE(strip->gone);
}

/*
 * Stop for good: from now on apa102_strip_begin() and every wait fail. The last
 * update is as apa102_sender_finish() describes, and shows no layer.
 */
void apa102_strip_stop(struct apa102_strip *strip, bool dark, const unsigned long *keep)
{
	mutex_lock(&strip->lock);
	WRITE_ONCE(strip->gone, true);
	/* This stops the timers, and wakes those who wait for room. */
	apa102_stack_set_rate(&strip->stack, 0);
	mutex_unlock(&strip->lock);
	apa102_ledger_revoke(&strip->source.ledger);

	apa102_sender_stop(strip->sender);

	/* Only now, so that a strip that is to go dark never shows what they have covered. */
	mutex_lock(&strip->lock);
	apa102_stack_dismiss_layers(&strip->stack);
	mutex_unlock(&strip->lock);

	apa102_sender_finish(strip->sender, dark, keep);
}

/* Its functions say which locks they need. */
struct apa102_stack *apa102_strip_stack(struct apa102_strip *strip)
{
	return &strip->stack;
}

struct apa102_sender *apa102_strip_sender(const struct apa102_strip *strip)
{
	return strip->sender;
}

const struct apa102_supply *apa102_strip_supply(const struct apa102_strip *strip)
{
	return strip->supply;
}

struct apa102_ledger *apa102_strip_ledger(struct apa102_strip *strip)
{
	return &strip->source.ledger;
}

/* Call this before the first apa102_strip_begin(), and before the sender starts. */
void apa102_strip_set_hooks(struct apa102_strip *strip, struct apa102_led_hooks *hooks)
{
	strip->stack.hooks = hooks;
}

void apa102_strip_get(struct apa102_strip *strip)
{
	kref_get(&strip->ref);
}

static void apa102_free(struct kref *ref)
{
	struct apa102_strip *strip = container_of(ref, struct apa102_strip, ref);

	apa102_sender_free(strip->sender);
	mutex_destroy(&strip->lock);
	kfree(strip);
}

void apa102_strip_put(struct apa102_strip *strip)
{
	kref_put(&strip->ref, apa102_free);
}

static void apa102_put_action(void *strip)
{
	apa102_strip_put(strip);
}

struct apa102_strip *devm_apa102_strip_alloc(struct spi_device *spi,
					     const struct apa102_config *config,
					     struct apa102_supply *supply)
{
	struct apa102_strip *strip = kzalloc(sizeof(*strip), GFP_KERNEL);
	struct device *dev = &spi->dev;
	unsigned int i;

	if (strip)
		strip->sender = apa102_sender_alloc(&strip->source);
	if (!strip || !strip->sender) {
		kfree(strip);
		return NULL;
	}

	kref_init(&strip->ref);
	strip->supply = supply;
	strip->source.fetch = apa102_fetch;
	apa102_ledger_init(&strip->source.ledger);
	init_waitqueue_head(&strip->source.room);
	mutex_init(&strip->lock);
	for (i = 0; i < APA102_SETTINGS; i++) {
		strip->settings[i] = config->settings[i];
		apa102_sender_set(strip->sender, i, config->settings[i]);
	}

	if (devm_add_action_or_reset(dev, apa102_put_action, strip) ||
	    devm_apa102_stack_init(dev, &strip->stack, config, strip->sender,
				   &strip->source.room) ||
	    devm_apa102_sender_bind(strip->sender, spi, &config->chain, config->speed_hz, supply))
		return NULL;
	return strip;
}
