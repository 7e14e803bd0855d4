// SPDX-License-Identifier: GPL-2.0-only
/*
 * Reading the pixels, the layers and the current, without holding up the writers
 *
 * Any user may read these attributes, at any priority. A low-priority reader that
 * is preempted while it holds the strip's lock would block all writers. So a work
 * item takes the lock and makes a copy, and the reader uses the copy.
 */

#include <linux/mutex.h>
#include <linux/workqueue.h>

#include "alloc.h"
#include "meter.h"

/* What a reader wants. @copy runs under the strip's lock, and gives the reader's result. */
struct apa102_reading {
	int (*copy)(struct apa102_meter *meter, const struct apa102_reading *reading);
	u8 *data;
	size_t offset;
	size_t len;
};

struct apa102_meter {
	struct apa102_strip *strip;
	struct apa102_stack *stack;
	const struct apa102_chain *chain;
	struct work_struct work;

	/* Lets one reader in at a time, and guards the fields below. */
	struct mutex lock;
	const struct apa102_reading *reading;
	int result;

	/* Allocated at the first read of the current, since many strips never have one. */
	struct apa102_renderer *renderer;
	u32 settings[APA102_RENDER_SETTINGS];
	/* The last estimate, and the stack's count of changes that it is for */
	u64 changes;
	u64 milliamp;
};

static void apa102_meter_work(struct work_struct *work)
{
	struct apa102_meter *meter = container_of(work, struct apa102_meter, work);

	meter->result = apa102_strip_begin(meter->strip);
	if (meter->result)
		return;

	meter->result = meter->reading->copy(meter, meter->reading);
	apa102_strip_end(meter->strip);
}

static int apa102_read_locked(struct apa102_meter *meter, const struct apa102_reading *reading)
{
	meter->reading = reading;
	schedule_work(&meter->work);
	flush_work(&meter->work);
	return meter->result;
}

static int apa102_read(struct apa102_meter *meter, const struct apa102_reading *reading)
{
	int ret = mutex_lock_killable(&meter->lock);

	if (ret)
		return ret;

	ret = apa102_read_locked(meter, reading);
	mutex_unlock(&meter->lock);
	return ret;
}

static int apa102_copy_frame(struct apa102_meter *meter, const struct apa102_reading *r)
{
	apa102_pack(&meter->stack->base.picture, r->offset, r->len, APA102_RGB24, r->data);
	return 0;
}

/* Get part of the picture as rgb24. */
int apa102_meter_frame(struct apa102_meter *meter, size_t offset, size_t len, u8 *data)
{
	struct apa102_reading reading = { apa102_copy_frame, data, offset, len };

	return apa102_read(meter, &reading);
}

static int apa102_copy_shown(struct apa102_meter *meter, const struct apa102_reading *r)
{
	unsigned int first = r->offset / APA102_COLORS;
	unsigned int end = DIV_ROUND_UP(r->offset + r->len, APA102_COLORS);

	apa102_pack(apa102_stack_shown(meter->stack, first, end), r->offset, r->len,
		    APA102_RGB24, r->data);
	return 0;
}

/* The same, with the layers over it */
int apa102_meter_shown(struct apa102_meter *meter, size_t offset, size_t len, u8 *data)
{
	struct apa102_reading reading = { apa102_copy_shown, data, offset, len };

	return apa102_read(meter, &reading);
}

static int apa102_copy_layers(struct apa102_meter *meter, const struct apa102_reading *r)
{
	return apa102_stack_priorities(meter->stack, r->data);
}

/* Get up to APA102_MAX_LAYERS @priorities, lowest first. Returns their number, or an error. */
int apa102_meter_layers(struct apa102_meter *meter, u8 *priorities)
{
	struct apa102_reading reading = { apa102_copy_layers, priorities };

	return apa102_read(meter, &reading);
}

static int apa102_copy_to_renderer(struct apa102_meter *meter, const struct apa102_reading *r)
{
	struct apa102_stack *stack = meter->stack;
	unsigned int i;

	if (meter->changes == stack->changes)
		return 0;

	meter->changes = stack->changes;
	apa102_renderer_copy(meter->renderer,
			     apa102_stack_shown(stack, 0, stack->base.picture.length),
			     meter->chain->leds);
	for (i = 0; i < APA102_RENDER_SETTINGS; i++)
		meter->settings[i] = apa102_strip_setting(meter->strip, i);
	return 0;
}

/* Get the estimated draw of the chain and of each feed, with every change so far. */
int apa102_meter_current(struct apa102_meter *meter, u64 *milliamp, u64 *feed_ma)
{
	struct apa102_reading reading = { apa102_copy_to_renderer };
	int ret = mutex_lock_killable(&meter->lock);
	unsigned int i;
	u64 before;

	if (ret)
		return ret;

	if (!meter->renderer) {
		meter->renderer = apa102_zalloc(apa102_renderer_size(meter->chain), GFP_KERNEL);
		if (meter->renderer)
			apa102_renderer_init(meter->renderer, meter->chain);
	}

	before = meter->changes;
	ret = meter->renderer ? apa102_read_locked(meter, &reading) : -ENOMEM;
	if (meter->changes != before)
		meter->milliamp = apa102_render_current(meter->renderer, meter->settings);
	*milliamp = meter->milliamp;
	for (i = 0; !ret && i < meter->chain->feed_count; i++)
		feed_ma[i] = apa102_render_feed_current(meter->renderer, i);
	mutex_unlock(&meter->lock);
	return ret;
}

static void apa102_meter_free(void *data)
{
	struct apa102_meter *meter = data;

	kvfree(meter->renderer);
	mutex_destroy(&meter->lock);
}

struct apa102_meter *devm_apa102_meter_alloc(struct device *dev, struct apa102_strip *strip,
					     const struct apa102_chain *chain)
{
	struct apa102_meter *meter = devm_kzalloc(dev, sizeof(*meter), GFP_KERNEL);

	if (!meter)
		return NULL;

	meter->strip = strip;
	meter->stack = apa102_strip_stack(strip);
	meter->chain = chain;
	INIT_WORK(&meter->work, apa102_meter_work);
	mutex_init(&meter->lock);
	return devm_add_action_or_reset(dev, apa102_meter_free, meter) ? NULL : meter;
}
