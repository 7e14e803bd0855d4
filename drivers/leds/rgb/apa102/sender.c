// SPDX-License-Identifier: GPL-2.0-only
/*
 * Which update goes on the bus, and when
 *
 * There are two buffers: one is on the bus, and the other holds the next update.
 * A writer renders its frame there itself, so that the worker only has to swap
 * them. Other changes, such as those to single LEDs, merge in the source until
 * the worker fetches them, just before a swap, and renders them.
 *
 * The sender's state:
 *
 *   From      Event                                To
 *   STOPPED   apa102_sender_start()                IDLE
 *   IDLE      the worker finds an update           SENDING
 *   SENDING   the worker finds no further update   IDLE
 *   any       apa102_sender_stop()                 STOPPED
 *
 * The next update's state:
 *
 *   From      Event                                To
 *   EMPTY     apa102_sender_announce()             ANNOUNCED
 *   any       apa102_sender_submit()               COPIED
 *   COPIED    the writer or the worker renders it  RENDERED
 *   RENDERED  it is outdated by a setting, or      COPIED
 *             has to cover the whole chain
 *   RENDERED  the buffers are swapped              EMPTY
 */

#include <linux/mutex.h>
#include <linux/spi/spi.h>
#include <linux/spinlock.h>

#include "alloc.h"
#include "bus.h"
#include "compat.h"
#include "resend.h"
#include "sender.h"
#include "worker.h"

/* How often the last update before a stop is tried, if the bus fails */
#define APA102_LAST_UPDATE_TRIES	3

enum apa102_sender_state {
	APA102_STOPPED,		/* only the task that has stopped it may use the bus */
	APA102_IDLE,		/* the worker has to be woken for the next update */
	APA102_SENDING,		/* the worker will look for the next update by itself */
};

enum apa102_next_state {
	APA102_EMPTY,		/* there is no update */
	APA102_ANNOUNCED,	/* the source will submit it by the next fetch */
	APA102_COPIED,		/* the renderer has its picture; never outside next_lock */
	APA102_RENDERED,	/* its bytes wait for the bus */
};

/* Bits that anyone may set, and that are cleared by whoever acts on them */
enum apa102_request {
	APA102_FETCH,		/* the source may have changes */
	APA102_RESEND,		/* the whole chain is due */
	APA102_NEW_SETTINGS,	/* a setting has changed since the last render */
};

/* The bytes for the first @reach LEDs, and the ledger's @number for them */
struct apa102_update {
	struct apa102_wire *wire;
	unsigned int reach;
	u64 number;
	/* power_off_ms if the update leaves every LED dark, and otherwise 0 */
	u32 rest_ms;
};

struct apa102_sender {
	struct apa102_source *source;
	const struct apa102_chain *chain;
	struct device *dev;
	struct apa102_worker worker;
	struct apa102_resend resend;
	unsigned long requests;

	/* The tick of a trigger's last kick, and the timer that repeats a throttled one */
	unsigned long trigger_tick;
	struct timer_list next_tick;

	/* These belong to the worker, or while STOPPED to the task that has stopped it. */
	struct apa102_bus *bus;
	struct apa102_update on_bus;
	struct apa102_supply *supply;
	struct timer_list rest;

	/* Guards the fields up to the next lock. It is taken before the source's. */
	struct mutex next_lock;
	enum apa102_sender_state state;		/* also read without the lock */
	enum apa102_next_state next_state;
	struct apa102_update next;
	struct apa102_renderer *renderer;
	u32 settings[APA102_RENDER_SETTINGS];

	/* Guards @new_settings, so that a render never sees them in another order. */
	spinlock_t settings_lock;
	u32 new_settings[APA102_RENDER_SETTINGS];
};

static void apa102_request(struct apa102_sender *s, enum apa102_request request)
{
	set_bit(request, &s->requests);
	/* Pairs with smp_mb() in apa102_worker_enable(). */
	smp_mb__after_atomic();
	apa102_worker_wake(&s->worker);
}

/*
 * Have the source's changes sent; from any context. With @throttle, only the
 * first call in a tick acts at once. The cpu trigger needs that: it fires
 * whenever the worker goes to sleep, and would keep it running for ever.
 */
void apa102_sender_kick(struct apa102_sender *s, bool throttle)
{
	unsigned long now = jiffies;

	if (!throttle || xchg(&s->trigger_tick, now) != now)
		apa102_request(s, APA102_FETCH);
	else if (READ_ONCE(s->state) != APA102_STOPPED)
		timer_reduce(&s->next_tick, now + 1);
}

static void apa102_next_tick_timer(struct timer_list *timer)
{
	apa102_request(container_of(timer, struct apa102_sender, next_tick), APA102_FETCH);
}

static void apa102_resend_timer(struct timer_list *timer)
{
	apa102_request(container_of(timer, struct apa102_sender, resend.timer), APA102_RESEND);
}

static void apa102_rest_timer(struct timer_list *timer)
{
	apa102_worker_wake(&container_of(timer, struct apa102_sender, rest)->worker);
}

/* The chips may wake up in any colour, so they must be told that they are dark. */
static void apa102_supply_powered(void *context)
{
	apa102_request(context, APA102_RESEND);
}

/* The new value applies to every update that is not on the bus yet. */
void apa102_sender_set(struct apa102_sender *s, enum apa102_setting setting, u32 value)
{
	if (setting < APA102_RENDER_SETTINGS) {
		spin_lock(&s->settings_lock);
		s->new_settings[setting] = value;
		set_bit(APA102_NEW_SETTINGS, &s->requests);
		spin_unlock(&s->settings_lock);
	} else if (setting == APA102_REFRESH_MS) {
		apa102_resend_set_refresh(&s->resend, value);
	}
}

/* The next four functions are called between this and apa102_sender_end(), or in a fetch. */
void apa102_sender_begin(struct apa102_sender *s)
{
	mutex_lock(&s->next_lock);
}

bool apa102_sender_has_update(const struct apa102_sender *s)
{
	lockdep_assert_held(&s->next_lock);

	return s->next_state != APA102_EMPTY;
}

/* There is to be an update, though its picture is not ready. */
void apa102_sender_announce(struct apa102_sender *s)
{
	if (!apa102_sender_has_update(s))
		s->next_state = APA102_ANNOUNCED;
}

/* Make @picture the next update. Only its first @reach LEDs differ from the last picture. */
void apa102_sender_submit(struct apa102_sender *s, const struct apa102_picture *picture,
			  unsigned int reach)
{
	lockdep_assert_held(&s->next_lock);

	s->next_state = APA102_COPIED;
	s->next.reach = max(s->next.reach, reach);
	apa102_renderer_copy(s->renderer, picture, reach);
}

/* Get the last picture back, as apa102_renderer_recall() does. */
void apa102_sender_recall(struct apa102_sender *s, const struct apa102_picture *picture)
{
	lockdep_assert_held(&s->next_lock);

	apa102_renderer_recall(s->renderer, picture);
}

static void apa102_render_next(struct apa102_sender *s)
{
	if (test_bit(APA102_NEW_SETTINGS, &s->requests)) {
		spin_lock(&s->settings_lock);
		clear_bit(APA102_NEW_SETTINGS, &s->requests);
		for (int i = 0; i < APA102_RENDER_SETTINGS; i++)
			s->settings[i] = s->new_settings[i];
		spin_unlock(&s->settings_lock);
	}
	s->next.reach = apa102_render(s->renderer, s->settings, s->next.reach, s->next.wire);
	s->next.rest_ms = s->settings[APA102_POWER_OFF_MS];
	if (s->next.rest_ms && !apa102_render_is_dark(s->renderer))
		s->next.rest_ms = 0;
	s->next_state = APA102_RENDERED;
}

/* Render what was submitted, if anything, in the caller's time, and have it sent. */
void apa102_sender_end(struct apa102_sender *s)
{
	if (s->next_state == APA102_COPIED)
		apa102_render_next(s);
	/* Under the lock, so that an unbind cannot destroy the worker meanwhile */
	if (apa102_sender_has_update(s) && s->state == APA102_IDLE)
		apa102_worker_wake(&s->worker);
	mutex_unlock(&s->next_lock);
}

/* Have the source complete the next update. Returns false if there is none. */
static bool apa102_fetch_next(struct apa102_sender *s)
{
	bool resend = test_bit(APA102_RESEND, &s->requests);

	/* Changes may be held up behind an update that waits, so their request stays. */
	if (!apa102_sender_has_update(s) && !test_and_clear_bit(APA102_FETCH, &s->requests) &&
	    !resend)
		return false;

	if (resend)
		clear_bit(APA102_RESEND, &s->requests);
	s->next.number = s->source->fetch(s->source, resend);
	if (!s->next.number)
		return false;

	/* After a failure or without power, nobody knows what any LED holds. */
	if (s->next.reach < s->chain->leds &&
	    (resend || apa102_ledger_is_failing(&s->source->ledger) ||
	     !apa102_supply_is_held(s->supply))) {
		s->next.reach = s->chain->leds;
		s->next_state = APA102_COPIED;
	}
	return true;
}

/* Make the update that has been fetched the one for the bus. */
static void apa102_swap_buffers(struct apa102_sender *s)
{
	if (s->next_state == APA102_COPIED || test_bit(APA102_NEW_SETTINGS, &s->requests))
		apa102_render_next(s);

	swap(s->on_bus, s->next);
	s->next.reach = 0;
	s->next_state = APA102_EMPTY;
	if (wq_has_sleeper(&s->source->room))
		wake_up_interruptible(&s->source->room);
}

static int apa102_transfer(struct apa102_sender *s, bool whole_chain)
{
	int ret;

	apa102_worker_begin_transfer(&s->worker);
	ret = apa102_bus_send(s->bus, s->on_bus.wire);
	apa102_worker_end_transfer(&s->worker, whole_chain);

	if (ret)
		dev_err_ratelimited(s->dev, "transfer failed: %pe\n", ERR_PTR(ret));
	return ret;
}

/* Called without next_lock: a stalled bus must not leave a writer waiting for that. */
static void apa102_transmit(struct apa102_sender *s)
{
	bool whole_chain = s->on_bus.reach == s->chain->leds;
	int ret = apa102_supply_prepare(s->supply, s->on_bus.rest_ms);

	/* A resting chain is dark already, so a dark update just succeeds. */
	if (apa102_supply_is_held(s->supply))
		ret = apa102_transfer(s, whole_chain);

	if (ret)
		apa102_supply_doubt(s->supply);
	if (ret || whole_chain)
		apa102_resend_restart(&s->resend, ret);
	apa102_ledger_record(&s->source->ledger, s->on_bus.number, ret);
}

/* The last update was dark. Switch the supply off, or come back when it is time to. */
static void apa102_rest(struct apa102_sender *s)
{
	unsigned long wait = apa102_supply_rest(s->supply, s->on_bus.rest_ms);

	if (wait)
		mod_timer(&s->rest, jiffies + wait);
	else if (!apa102_ledger_is_failing(&s->source->ledger))
		apa102_resend_cancel(&s->resend);
}

static bool apa102_worker_step(struct apa102_worker *worker)
{
	struct apa102_sender *s = container_of(worker, struct apa102_sender, worker);
	bool found;

	mutex_lock(&s->next_lock);
	if (s->state == APA102_STOPPED) {
		mutex_unlock(&s->next_lock);
		return false;
	}
	found = apa102_fetch_next(s);
	if (found)
		apa102_swap_buffers(s);
	WRITE_ONCE(s->state, found ? APA102_SENDING : APA102_IDLE);
	mutex_unlock(&s->next_lock);

	if (found)
		apa102_transmit(s);
	if (s->on_bus.rest_ms)
		apa102_rest(s);
	return found;
}

static void apa102_set_state(struct apa102_sender *s, enum apa102_sender_state state)
{
	mutex_lock(&s->next_lock);
	WRITE_ONCE(s->state, state);
	mutex_unlock(&s->next_lock);
}

/* Send the whole chain, and from then on every change. */
void apa102_sender_start(struct apa102_sender *s)
{
	set_bit(APA102_RESEND, &s->requests);
	apa102_supply_doubt(s->supply);
	apa102_resend_enable(&s->resend, true);
	apa102_set_state(s, APA102_IDLE);
	apa102_worker_enable(&s->worker);
}

/* While STOPPED, fetch for this @request and send any update. See apa102_sender_finish(). */
static void apa102_send_now(struct apa102_sender *s, enum apa102_request request, bool dark,
			    const unsigned long *keep)
{
	bool found;

	set_bit(request, &s->requests);

	mutex_lock(&s->next_lock);
	found = apa102_fetch_next(s);
	if (found && dark) {
		apa102_renderer_darken(s->renderer, keep);
		s->next_state = APA102_COPIED;
	}
	if (found)
		apa102_swap_buffers(s);
	mutex_unlock(&s->next_lock);

	if (found)
		apa102_transmit(s);
}

/* Send what was accepted, and stop the worker. apa102_sender_finish() must follow. */
void apa102_sender_stop(struct apa102_sender *s)
{
	apa102_set_state(s, APA102_STOPPED);
	apa102_resend_enable(&s->resend, false);
	timer_delete_sync(&s->next_tick);
	apa102_worker_disable(&s->worker);
	timer_delete_sync(&s->rest);

	clear_bit(APA102_RESEND, &s->requests);
	/* First the frames that wait, and then the changes that came after them */
	apa102_send_now(s, APA102_FETCH, false, NULL);
	apa102_send_now(s, APA102_FETCH, false, NULL);
}

/*
 * Leave the LEDs with the source's last changes, or with @dark leave them black,
 * except for the pixels in the bitmap @keep, which may be NULL.
 */
void apa102_sender_finish(struct apa102_sender *s, bool dark, const unsigned long *keep)
{
	unsigned int tries = 0;

	do {
		bool failing = apa102_ledger_is_failing(&s->source->ledger);

		apa102_send_now(s, dark || failing ? APA102_RESEND : APA102_FETCH, dark, keep);
	} while (apa102_ledger_is_failing(&s->source->ledger) &&
		 ++tries < APA102_LAST_UPDATE_TRIES);
}

/* A trigger's kick can race with the stop. This runs when the LEDs are gone. */
static void apa102_sender_unbind(void *data)
{
	struct apa102_sender *s = data;

	timer_delete_sync(&s->next_tick);
	apa102_worker_disable(&s->worker);
}

/* Get what is needed for sending. It is freed at unbind. */
int devm_apa102_sender_bind(struct apa102_sender *s, struct spi_device *spi,
			    const struct apa102_chain *chain, u32 speed_hz,
			    struct apa102_supply *supply)
{
	size_t size = apa102_update_size(chain->chip, chain->leds);
	struct device *dev = &spi->dev;

	s->dev = dev;
	s->chain = chain;
	s->supply = supply;
	s->bus = devm_apa102_bus_alloc(spi, size, speed_hz);
	s->on_bus.wire = devm_apa102_wire_alloc(dev, size);
	s->next.wire = devm_apa102_wire_alloc(dev, size);
	s->renderer = devm_apa102_array(dev, 1, apa102_renderer_size(chain));
	if (!s->bus || !s->on_bus.wire || !s->next.wire || !s->renderer)
		return -ENOMEM;
	apa102_renderer_init(s->renderer, chain);

	return devm_apa102_worker_init(dev, &s->worker, apa102_worker_step) ?:
	       devm_add_action(dev, apa102_sender_unbind, s) ?:
	       devm_apa102_supply_watch(supply, apa102_supply_powered, s);
}

/* The structure itself outlives unbind, since open files may still take its lock. */
struct apa102_sender *apa102_sender_alloc(struct apa102_source *source)
{
	struct apa102_sender *s = kzalloc(sizeof(*s), GFP_KERNEL);

	if (!s)
		return NULL;

	s->source = source;
	s->state = APA102_STOPPED;
	s->next_state = APA102_EMPTY;
	apa102_resend_init(&s->resend, apa102_resend_timer);
	timer_setup(&s->next_tick, apa102_next_tick_timer, 0);
	timer_setup(&s->rest, apa102_rest_timer, 0);
	mutex_init(&s->next_lock);
	spin_lock_init(&s->settings_lock);
	return s;
}

void apa102_sender_free(struct apa102_sender *s)
{
	mutex_destroy(&s->next_lock);
	kfree(s);
}
