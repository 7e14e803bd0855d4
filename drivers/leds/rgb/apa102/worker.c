// SPDX-License-Identifier: GPL-2.0-only
/*
 * The task that sends updates, and its priority
 *
 * High priority keeps frames evenly spaced. But where the CPU itself drives the
 * bus, as with spi-gpio, it would starve every other task. So the task
 * chooses its priority according to how the last transfer behaved. A workqueue
 * could not do that.
 */

#include <linux/device.h>
#include <linux/ktime.h>
#include <linux/sched.h>

#include "compat.h"
#include "worker.h"

/* A transfer that never sleeps is harmless if it is this short... */
#define APA102_SHORT_TRANSFER_NS	NSEC_PER_MSEC
/* ...and the bus was idle before it for this many times as long. */
#define APA102_IDLE_RATIO		8

/* May be called in any context. */
void apa102_worker_wake(struct apa102_worker *worker)
{
	if (READ_ONCE(worker->enabled))
		kthread_queue_work(worker->thread, &worker->work);
}

static void apa102_worker_run(struct kthread_work *work)
{
	struct apa102_worker *worker = container_of(work, struct apa102_worker, work);

	while (worker->step(worker)) {
		set_user_nice(current, READ_ONCE(worker->may_be_urgent) ? MIN_NICE : 0);
		cond_resched();
	}
}

void apa102_worker_begin_transfer(struct apa102_worker *worker)
{
	worker->sleeps = current->nvcsw;
	worker->transfer_start = ktime_get_ns();
}

void apa102_worker_end_transfer(struct apa102_worker *worker, bool whole_chain)
{
	u64 now = ktime_get_ns(), took = now - worker->transfer_start;
	u64 idle = worker->transfer_start - worker->transfer_end;
	bool harmless = current->nvcsw != worker->sleeps ||
			(took < APA102_SHORT_TRANSFER_NS && APA102_IDLE_RATIO * took < idle);

	/*
	 * Only an update of the whole chain may raise the priority: a short one
	 * is quick even on a bit-banged bus.
	 */
	if (whole_chain || !harmless)
		WRITE_ONCE(worker->may_be_urgent, harmless);
	worker->transfer_end = now;
}

/* Start calling step(). It sees every change whose wake-up was ignored. */
void apa102_worker_enable(struct apa102_worker *worker)
{
	WRITE_ONCE(worker->enabled, true);
	/* Pairs with the barrier that the caller of an ignored wake-up has before it. */
	smp_mb();
	apa102_worker_wake(worker);
}

/*
 * Wait for a running step(). A wake-up that races with this can still cause one
 * more call, so the caller must first make step() return false.
 */
void apa102_worker_disable(struct apa102_worker *worker)
{
	WRITE_ONCE(worker->enabled, false);
	kthread_cancel_work_sync(&worker->work);
}

static void apa102_destroy_thread(void *thread)
{
	kthread_destroy_worker(thread);
}

/* @worker starts zeroed and disabled, and must be disabled again before unbind. */
int devm_apa102_worker_init(struct device *dev, struct apa102_worker *worker,
			    bool (*step)(struct apa102_worker *worker))
{
	worker->step = step;
	kthread_init_work(&worker->work, apa102_worker_run);
	worker->thread = kthread_run_worker(0, "apa102/%s", dev_name(dev));
	if (IS_ERR(worker->thread))
		return PTR_ERR(worker->thread);
	return devm_add_action_or_reset(dev, apa102_destroy_thread, worker->thread);
}
