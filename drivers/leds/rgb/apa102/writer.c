// SPDX-License-Identifier: GPL-2.0-only
/*
 * When one open file's bytes go to the strip
 *
 * A whole frame goes as soon as its last byte is written. Part of a frame stays
 * in the file's draft, in case the rest follows, until the file is synced or
 * closed or a timer runs out. Both go to the file's plane, which is the picture
 * until the file asks for a layer.
 */

#include <linux/ktime.h>
#include <linux/sched/signal.h>
#include <linux/slab.h>
#include <linux/uio.h>
#include <linux/workqueue.h>

#include "draft.h"
#include "writer.h"

/* How long part of a frame waits for the rest */
#define APA102_LINGER_MS	50
/* Unsent pixels of this age are a step of an animation, and not a first attempt. */
#define APA102_SEEN_MS		10

/* The strip's lock guards the fields that change, and the draft. */
struct apa102_writer {
	struct apa102_strip *strip;
	struct apa102_stack *stack;
	struct apa102_ledger *ledger;
	unsigned int length;
	struct apa102_receipt receipt;

	/* Only a write, an ioctl or the last close changes these, so they read them without it. */
	struct apa102_plane *plane;
	struct apa102_draft *draft;
	size_t size;
	ktime_t since;		/* when the oldest unsent pixel was written */
	bool streaming;		/* the rest of this frame is sure to come: no timer */

	struct apa102_holder holder;
	struct delayed_work linger;
	bool lingering;		/* @linger has not been cancelled */
	bool syncs;		/* the program uses fsync() to show its pixels */
};

static void apa102_discard(struct apa102_holder *holder, const struct apa102_run *run)
{
	apa102_draft_discard(container_of(holder, struct apa102_writer, holder)->draft, run);
}

static void apa102_stop_lingering(struct apa102_writer *w)
{
	if (w->lingering)
		cancel_delayed_work(&w->linger);
	w->lingering = false;
}

/* Have all changes sent, and do apa102_ledger_track() for this @update. */
static bool apa102_track(struct apa102_writer *w, u64 update)
{
	apa102_stack_kick(w->stack);
	return apa102_ledger_track(w->ledger, &w->receipt, update);
}

/* Have the whole chain sent again, for this file. */
static void apa102_send_again(struct apa102_writer *w)
{
	apa102_stack_resend(w->stack, w->plane);
	apa102_track(w, w->plane->update);
}

/* Pass on the draft's unsent pixels, as one update. */
static void apa102_send_part(struct apa102_writer *w)
{
	struct apa102_run run = {};

	apa102_stop_lingering(w);
	list_del_init(&w->holder.node);
	while (apa102_draft_pop_unsent(w->draft, &run))
		apa102_stack_write(w->stack, w->plane, &run);
	if (run.count)
		apa102_track(w, w->plane->update);
}

static void apa102_linger_work(struct work_struct *work)
{
	struct apa102_writer *w = container_of(work, struct apa102_writer, linger.work);

	if (apa102_strip_begin(w->strip))
		return;

	/* If it is pending again, this run was meant for an earlier frame. */
	if (w->lingering && !delayed_work_pending(&w->linger))
		apa102_send_part(w);
	apa102_strip_end(w->strip);
}

/* Show a step of an animation before these bytes overwrite it. */
static void apa102_send_before_overwrite(struct apa102_writer *w, size_t offset, size_t len)
{
	if (!w->since || ktime_ms_delta(ktime_get(), w->since) < APA102_SEEN_MS ||
	    apa102_strip_begin_update(w->strip))
		return;

	if (!w->syncs && apa102_draft_has_unsent(w->draft, offset, len)) {
		apa102_send_part(w);
		apa102_stack_submit(w->stack, w->plane);
	}
	apa102_strip_end_update(w->strip);
}

/* Take @len incoming bytes that leave the frame incomplete. */
static int apa102_accept_part(struct apa102_writer *w, size_t offset, size_t len,
			      bool follows_frame)
{
	int ret = apa102_strip_begin(w->strip);

	if (ret)
		return ret;

	if (!apa102_draft_continues(w->draft, offset))
		w->streaming = follows_frame;
	if (!apa102_draft_has_unsent(w->draft, 0, w->size)) {
		apa102_stop_lingering(w);
		w->since = ktime_get();
	}
	apa102_draft_add(w->draft, offset, len, apa102_plane_stamp(w->plane, &w->holder));

	if (!w->streaming && !w->lingering) {
		w->lingering = true;
		schedule_delayed_work(&w->linger, msecs_to_jiffies(APA102_LINGER_MS));
	}
	apa102_strip_end(w->strip);
	return 0;
}

/* Take @len incoming bytes that complete a frame, if there is room for it. */
static int apa102_offer_frame(struct apa102_writer *w, size_t len)
{
	int ret = apa102_strip_begin_update(w->strip);
	struct apa102_run run;

	if (ret)
		return ret;

	if (apa102_plane_has_room(w->plane)) {
		apa102_stop_lingering(w);
		list_del_init(&w->holder.node);
		w->since = 0;
		run = apa102_draft_finish(w->draft, len);
		apa102_stack_submit_frame(w->stack, w->plane, &run);
		apa102_ledger_track(w->ledger, &w->receipt, w->plane->update);
	} else {
		ret = -EAGAIN;
		/* The rest is ready, and sending the first part alone would tear the frame. */
		if (len < w->size) {
			apa102_stop_lingering(w);
			w->streaming = true;
		}
	}
	apa102_strip_end_update(w->strip);
	return ret;
}

static int apa102_accept_frame(struct apa102_writer *w, size_t len, bool nonblock)
{
	struct apa102_strip *strip = w->strip;
	int ret = -EAGAIN;

	/* A steady stream seldom finds room at once, so look before taking the locks. */
	if (nonblock || len < w->size || apa102_plane_has_room(w->plane))
		ret = apa102_offer_frame(w, len);

	while (ret == -EAGAIN && !nonblock)
		ret = wait_event_interruptible(*apa102_strip_room(strip),
					       apa102_plane_has_room(w->plane) ||
					       apa102_strip_is_gone(strip)) ?:
		      apa102_offer_frame(w, len);
	return ret;
}

static ssize_t apa102_write_stream(struct apa102_writer *w, loff_t *pos,
				   struct iov_iter *from, bool nonblock)
{
	int ret = apa102_draft_check(w->draft, *pos);
	bool completed = false;
	size_t done = 0;

	while (!ret && iov_iter_count(from)) {
		size_t offset = *pos, len = min(iov_iter_count(from), w->size - offset);

		/*
		 * A signal ends the write before another frame. A trailing part
		 * is still taken: in a write of its own, it would start the timer.
		 */
		if (done && offset + len == w->size && signal_pending(current))
			break;
		if (!copy_from_iter_full(apa102_draft_incoming(w->draft), len, from))
			return done ?: -EFAULT;

		apa102_send_before_overwrite(w, offset, len);
		if (apa102_draft_completes(w->draft, offset, len)) {
			ret = apa102_accept_frame(w, len, nonblock);
			completed = true;
		} else {
			ret = apa102_accept_part(w, offset, len, completed);
		}

		if (ret) {
			iov_iter_revert(from, len);
		} else {
			done += len;
			*pos = offset + len < w->size ? offset + len : 0;
		}
	}
	return done ?: ret;
}

/* Send the draft's whole pixels and make them final. Retry if this file's data was lost. */
static int apa102_push(struct apa102_writer *w)
{
	int ret = apa102_strip_begin(w->strip);

	if (ret)
		return ret;

	apa102_send_part(w);
	apa102_draft_finalize(w->draft);
	if (apa102_ledger_has_lost(w->ledger, &w->receipt))
		apa102_send_again(w);
	apa102_strip_end(w->strip);
	return 0;
}

static ssize_t apa102_write_sync(struct apa102_writer *w, loff_t *pos,
				 struct iov_iter *from, bool nonblock)
{
	struct apa102_cursor before = apa102_draft_cursor(w->draft);
	ssize_t written = apa102_write_stream(w, pos, from, nonblock);
	int ret;

	if (written <= 0 || apa102_push(w) || nonblock)
		return written;

	/* The bytes have been taken, so restarting the call would send them twice. */
	ret = apa102_ledger_wait(w->ledger, &w->receipt, MAX_SCHEDULE_TIMEOUT, false);
	if (!ret || ret == -ERESTARTSYS)
		return written;

	/* The file position stays after an error, so the draft's must too. */
	if (!apa102_strip_begin(w->strip)) {
		apa102_draft_rewind(w->draft, &before);
		apa102_strip_end(w->strip);
	}
	return ret;
}

ssize_t apa102_writer_write(struct apa102_writer *w, loff_t *pos, struct iov_iter *from,
			    unsigned int flags)
{
	if (flags & APA102_SYNC)
		return apa102_write_sync(w, pos, from, flags & APA102_NONBLOCK);
	return apa102_write_stream(w, pos, from, flags & APA102_NONBLOCK);
}

/* Returns 1 if a frame would be taken now, and otherwise 0 or -ENODEV. */
int apa102_writer_has_room(struct apa102_writer *w)
{
	int ret = apa102_strip_begin(w->strip);

	if (ret)
		return ret;

	ret = apa102_plane_has_room(w->plane);
	apa102_strip_end(w->strip);
	return ret;
}

/* Get part of the plane's frame, with this file's unsent pixels. */
int apa102_writer_read(struct apa102_writer *w, enum apa102_format format, size_t offset,
		       u8 *data, size_t len)
{
	int ret = apa102_strip_begin(w->strip);

	if (ret)
		return ret;

	apa102_pack(&w->plane->picture, offset, len, format, data);
	apa102_draft_overlay(w->draft, offset, data, len);
	apa102_strip_end(w->strip);
	return 0;
}

/* Wait until every change so far, by anyone, has left the bus. */
int apa102_writer_fsync(struct apa102_writer *w)
{
	int ret = apa102_strip_begin(w->strip);

	if (ret)
		return ret;

	w->syncs = true;
	apa102_send_part(w);
	apa102_draft_finalize(w->draft);
	/* If the last update has failed, only a new one can tell whether the LEDs are right. */
	if (!apa102_track(w, w->stack->last_update))
		apa102_send_again(w);
	apa102_strip_end(w->strip);

	return apa102_ledger_wait(w->ledger, &w->receipt, MAX_SCHEDULE_TIMEOUT, true);
}

static bool apa102_has_unsent_bytes(const struct apa102_writer *w)
{
	return apa102_draft_has_unsent(w->draft, 0, w->size) || apa102_draft_has_piece(w->draft);
}

/* Draw on @plane from now on. Nothing that was written for the old one gets there. */
static void apa102_switch_plane(struct apa102_writer *w, struct apa102_plane *plane)
{
	apa102_stop_lingering(w);
	list_del_init(&w->holder.node);
	apa102_draft_discard(w->draft, &(struct apa102_run) { .count = w->length });
	apa102_draft_finalize(w->draft);
	w->plane = plane;
}

static int apa102_take_layer(struct apa102_writer *w, u8 priority)
{
	/* Allocating may wait for memory, which must not hold up the other writers. */
	struct apa102_plane *layer = apa102_layer_alloc(w->length, priority,
							apa102_strip_room(w->strip));
	struct apa102_composer *spare = apa102_composer_alloc(w->length);
	int ret = layer && spare ? apa102_strip_begin_update(w->strip) : -ENOMEM;

	if (ret)
		goto out;

	ret = apa102_has_unsent_bytes(w) ? -EBUSY : apa102_stack_add(w->stack, layer, &spare);
	if (!ret)
		apa102_switch_plane(w, layer);
	apa102_strip_end_update(w->strip);
out:
	if (ret && layer)
		apa102_layer_put(layer);
	kvfree(spare);
	return ret;
}

/* Between apa102_strip_begin_update() and its end, remove the layer with its unsent pixels. */
static void apa102_drop_layer(struct apa102_writer *w)
{
	struct apa102_plane *layer = w->plane;

	apa102_switch_plane(w, &w->stack->base);
	apa102_stack_remove(w->stack, layer);
	apa102_track(w, layer->update);
	apa102_layer_put(layer);
}

/* Give the file a layer, or move the one it has. A @priority of 0 drops it. */
int apa102_writer_set_layer(struct apa102_writer *w, u8 priority)
{
	bool has_layer = apa102_plane_is_layer(w->plane);
	int ret;

	if (priority && !has_layer)
		return apa102_take_layer(w, priority);

	ret = apa102_strip_begin_update(w->strip);
	if (ret)
		return ret;

	if (apa102_has_unsent_bytes(w)) {
		ret = -EBUSY;
	} else if (priority) {
		apa102_stack_move(w->stack, w->plane, priority);
		apa102_track(w, w->plane->update);
	} else if (has_layer) {
		apa102_drop_layer(w);
	}
	apa102_strip_end_update(w->strip);
	return ret;
}

/* The file is being closed. Once the strip is gone, the layer stays the file's to put. */
static void apa102_close_layer(struct apa102_writer *w)
{
	if (!apa102_plane_is_layer(w->plane) || apa102_strip_begin_update(w->strip))
		return;

	apa102_drop_layer(w);
	apa102_strip_end_update(w->strip);
}

/* Wait for this file's own pixels, or for its layer to go. Nobody else may be using the file. */
int apa102_writer_close(struct apa102_writer *w, long timeout)
{
	apa102_close_layer(w);
	return apa102_push(w) ?: apa102_ledger_wait(w->ledger, &w->receipt, timeout, false) ?:
	       apa102_draft_has_leftover(w->draft) ? -EINVAL : 0;
}

int apa102_writer_set_format(struct apa102_writer *w, enum apa102_format format)
{
	struct apa102_draft *draft = apa102_draft_alloc(w->length, format);
	int ret = draft ? apa102_strip_begin(w->strip) : -ENOMEM;

	if (ret)
		goto out;

	if (apa102_has_unsent_bytes(w)) {
		ret = -EBUSY;
	} else {
		apa102_draft_rewind(draft, &(struct apa102_cursor) {
			.had_leftover = apa102_draft_has_leftover(w->draft)
		});
		swap(w->draft, draft);
		w->size = w->length * apa102_pixel_size(format);
	}
	apa102_strip_end(w->strip);
out:
	kvfree(draft);
	return ret;
}

/* For frames of @length pixels; 0 will do for a file that never writes. */
struct apa102_writer *apa102_writer_alloc(struct apa102_strip *strip, unsigned int length,
					  enum apa102_format format)
{
	struct apa102_writer *w = kzalloc(sizeof(*w), GFP_KERNEL_ACCOUNT);

	if (w)
		w->draft = apa102_draft_alloc(length, format);
	if (!w || !w->draft) {
		kfree(w);
		return NULL;
	}

	w->strip = strip;
	w->stack = apa102_strip_stack(strip);
	w->plane = &w->stack->base;
	w->ledger = apa102_strip_ledger(strip);
	w->length = length;
	w->size = length * apa102_pixel_size(format);
	w->holder.discard = apa102_discard;
	INIT_LIST_HEAD(&w->holder.node);
	INIT_DELAYED_WORK(&w->linger, apa102_linger_work);
	apa102_strip_get(strip);
	apa102_ledger_add(w->ledger, &w->receipt);
	return w;
}

/* Returns true if the file ended with part of a pixel, which is dropped. */
bool apa102_writer_free(struct apa102_writer *w)
{
	bool dropped = false;

	/* If two tasks close duplicates at once, neither calls apa102_writer_close(). */
	apa102_close_layer(w);
	if (!apa102_strip_begin(w->strip)) {
		apa102_send_part(w);
		dropped = apa102_draft_has_leftover(w->draft);
		apa102_strip_end(w->strip);
	}

	apa102_strip_remove_holder(w->strip, &w->holder);
	cancel_delayed_work_sync(&w->linger);
	if (apa102_plane_is_layer(w->plane))
		apa102_layer_put(w->plane);
	apa102_ledger_remove(w->ledger, &w->receipt);
	apa102_strip_put(w->strip);
	kvfree(w->draft);
	kfree(w);
	return dropped;
}
