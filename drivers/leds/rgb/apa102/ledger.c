// SPDX-License-Identifier: GPL-2.0-only
/*
 * Which updates have been sent, and waiting for that
 *
 * Updates are numbered in the order in which they go to the bus. A writer keeps a
 * receipt with the numbers of those that carry its changes. That tells it how
 * long to wait, and which failures are its own.
 */

#include <linux/jiffies.h>
#include <linux/minmax.h>
#include <linux/sched/signal.h>

#include "ledger.h"

/* How often a wait that has put off a stop looks for further signals */
#define APA102_SIGNAL_POLL_MS	20

void apa102_ledger_init(struct apa102_ledger *ledger)
{
	init_waitqueue_head(&ledger->wait);
	spin_lock_init(&ledger->lock);
	INIT_LIST_HEAD(&ledger->receipts);
}

/* The update with this number has left the bus. */
void apa102_ledger_record(struct apa102_ledger *ledger, u64 update, bool failed)
{
	struct apa102_receipt *receipt;

	spin_lock(&ledger->lock);
	if (failed) {
		ledger->failures++;
		list_for_each_entry(receipt, &ledger->receipts, node)
			if (receipt->updates[update % APA102_OPEN_UPDATES] == update)
				receipt->failed = true;
	} else {
		ledger->successes++;
		ledger->sent = update;
	}
	ledger->tried = update;
	WRITE_ONCE(ledger->failing, failed);
	spin_unlock(&ledger->lock);

	if (wq_has_sleeper(&ledger->wait))
		wake_up(&ledger->wait);
}

/* From now on every wait fails. */
void apa102_ledger_revoke(struct apa102_ledger *ledger)
{
	spin_lock(&ledger->lock);
	ledger->revoked = true;
	spin_unlock(&ledger->lock);
	wake_up(&ledger->wait);
}

/* How many updates have @failed, or else succeeded */
u64 apa102_ledger_count(struct apa102_ledger *ledger, bool failed)
{
	u64 count;

	spin_lock(&ledger->lock);
	count = failed ? ledger->failures : ledger->successes;
	spin_unlock(&ledger->lock);
	return count;
}

void apa102_ledger_add(struct apa102_ledger *ledger, struct apa102_receipt *receipt)
{
	spin_lock(&ledger->lock);
	list_add(&receipt->node, &ledger->receipts);
	spin_unlock(&ledger->lock);
}

void apa102_ledger_remove(struct apa102_ledger *ledger, struct apa102_receipt *receipt)
{
	spin_lock(&ledger->lock);
	list_del(&receipt->node);
	spin_unlock(&ledger->lock);
}

/*
 * Add the update with this number to @receipt. The receipt learns only of
 * later failures, so this returns false if the last update has already failed.
 * Both happen under one lock, and no failure can fall between them.
 */
bool apa102_ledger_track(struct apa102_ledger *ledger, struct apa102_receipt *receipt, u64 update)
{
	bool failing;

	spin_lock(&ledger->lock);
	if (update > ledger->tried)
		receipt->updates[update % APA102_OPEN_UPDATES] = update;
	receipt->last = max(receipt->last, update);
	failing = ledger->failing;
	spin_unlock(&ledger->lock);
	return !failing;
}

/* Did the receipt's last update fail, and none succeed since? */
bool apa102_ledger_has_lost(struct apa102_ledger *ledger, const struct apa102_receipt *receipt)
{
	bool lost;

	spin_lock(&ledger->lock);
	lost = ledger->sent < receipt->last && receipt->last <= ledger->tried;
	spin_unlock(&ledger->lock);
	return lost;
}

static int apa102_outcome(struct apa102_ledger *ledger, struct apa102_receipt *receipt, u64 update)
{
	int ret = -EINPROGRESS;

	spin_lock(&ledger->lock);
	if (ledger->revoked) {
		ret = -ENODEV;
	} else if (ledger->tried >= update) {
		ret = receipt->failed ? -EIO : 0;
		receipt->failed = false;
	}
	spin_unlock(&ledger->lock);
	return ret;
}

/* Will a pending signal run a handler or end the task? A stop and the freezer do neither. */
static bool apa102_signal_reaches_program(void)
{
	/* Only the task itself can replace its handlers' table. */
	struct sighand_struct *sighand = rcu_dereference_protected(current->sighand, true);
	bool reaches = false;
	sigset_t pending;
	int sig;

	spin_lock_irq(&sighand->siglock);
	sigorsets(&pending, &current->pending.signal, &current->signal->shared_pending.signal);
	sigandnsets(&pending, &pending, &current->blocked);
	for (sig = 1; sig <= _NSIG && !reaches; sig++) {
		__sighandler_t handler = sighand->action[sig - 1].sa.sa_handler;

		if (sigismember(&pending, sig) && handler != SIG_IGN)
			reaches = handler != SIG_DFL ||
				  !(sig_kernel_stop(sig) || sig_kernel_ignore(sig));
	}
	spin_unlock_irq(&sighand->siglock);
	return reaches;
}

/**
 * apa102_ledger_wait() - wait until a receipt's updates have left the bus
 * @ledger: the strip's
 * @receipt: names the updates
 * @timeout: in jiffies, or MAX_SCHEDULE_TIMEOUT
 * @restartable: any signal may end the wait, as the caller can be repeated
 *
 * A program without handlers must not notice that it was stopped or frozen.
 * close() cannot be repeated, nor can a write whose bytes were taken. For those
 * the task is frozen where it sleeps, and a stop takes effect after the wait.
 *
 * Return: 0, -ENODEV, -ERESTARTSYS, or -EIO for a timeout or, once, a failure
 */
int apa102_ledger_wait(struct apa102_ledger *ledger, struct apa102_receipt *receipt,
		       long timeout, bool restartable)
{
	const long poll = msecs_to_jiffies(APA102_SIGNAL_POLL_MS);
	/*
	 * A write is frozen with its file's lock, whose waiters can be frozen too.
	 * The probe must not be: system sleep needs the device's lock.
	 */
	const unsigned int freezable = restartable ? 0 : TASK_FREEZABLE_UNSAFE;
	DEFINE_WAIT(entry);
	u64 update;
	int ret;

	spin_lock(&ledger->lock);
	update = receipt->last;
	spin_unlock(&ledger->lock);

	for (;;) {
		bool signalled = signal_pending(current);
		long nap = signalled ? min(timeout, poll) : timeout;

		prepare_to_wait(&ledger->wait, &entry, freezable |
				(signalled ? TASK_KILLABLE : TASK_INTERRUPTIBLE));
		ret = apa102_outcome(ledger, receipt, update);
		if (ret != -EINPROGRESS)
			break;

		ret = timeout ? -ERESTARTSYS : -EIO;
		if (!timeout || (signalled && (restartable || apa102_signal_reaches_program())))
			break;

		nap -= schedule_timeout(nap);
		if (timeout != MAX_SCHEDULE_TIMEOUT)
			timeout -= nap;
	}
	finish_wait(&ledger->wait, &entry);
	return ret;
}
