/* SPDX-License-Identifier: GPL-2.0-only */
/* The task that sends updates, and its priority */

#ifndef APA102_WORKER_H
#define APA102_WORKER_H

#include <linux/kthread.h>

struct device;

/**
 * struct apa102_worker - calls @step for as long as it returns true
 * @step: sends an update if there is one, and returns whether there was
 * @thread: the task
 * @work: its one work item
 * @enabled: wake-ups are ignored while this is false
 * @may_be_urgent: what the transfers so far say about the priority
 * @transfer_start: in ns, of the last transfer
 * @transfer_end: in ns, of the last transfer that has ended
 * @sleeps: how often the task had slept before the last transfer
 *
 * There is no lock. The last four fields belong to whoever is sending.
 */
struct apa102_worker {
	bool (*step)(struct apa102_worker *worker);
	struct kthread_worker *thread;
	struct kthread_work work;
	bool enabled;
	bool may_be_urgent;
	u64 transfer_start;
	u64 transfer_end;
	unsigned long sleeps;
};

int devm_apa102_worker_init(struct device *dev, struct apa102_worker *worker,
			    bool (*step)(struct apa102_worker *worker));
void apa102_worker_enable(struct apa102_worker *worker);
void apa102_worker_disable(struct apa102_worker *worker);
void apa102_worker_wake(struct apa102_worker *worker);

void apa102_worker_begin_transfer(struct apa102_worker *worker);
void apa102_worker_end_transfer(struct apa102_worker *worker, bool whole_chain);

#endif
