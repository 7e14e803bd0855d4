/* SPDX-License-Identifier: GPL-2.0-only */
/* Which updates have been sent, and waiting for that */

#ifndef APA102_LEDGER_H
#define APA102_LEDGER_H

#include <linux/list.h>
#include <linux/spinlock.h>
#include <linux/wait.h>

/**
 * struct apa102_ledger - the results of a strip's updates
 * @wait: woken after each update
 * @lock: guards the other fields, and the receipts
 * @receipts: those that are told of failures
 * @tried: the number of the last update that has ended, well or not
 * @sent: the number of the last that succeeded
 * @successes: how many updates have succeeded
 * @failures: how many have failed
 * @failing: the last update failed; also read without the lock
 * @revoked: the strip is gone, and every wait fails
 */
struct apa102_ledger {
	wait_queue_head_t wait;
	/* No other lock is taken while this one is held. */
	spinlock_t lock;
	struct list_head receipts;
	u64 tried;
	u64 sent;
	u64 successes;
	u64 failures;
	bool failing;
	bool revoked;
};

/* A power of two that covers the update on the bus, the next, and the one after */
#define APA102_OPEN_UPDATES	4

/**
 * struct apa102_receipt - the updates that carry one writer's changes
 * @node: in the ledger's list
 * @updates: the numbers of the latest ones, each at its number modulo the size
 * @last: the highest number
 * @failed: one of them has failed, and no wait has said so yet
 */
struct apa102_receipt {
	struct list_head node;
	u64 updates[APA102_OPEN_UPDATES];
	u64 last;
	bool failed;
};

void apa102_ledger_init(struct apa102_ledger *ledger);
void apa102_ledger_record(struct apa102_ledger *ledger, u64 update, bool failed);
void apa102_ledger_revoke(struct apa102_ledger *ledger);
u64 apa102_ledger_count(struct apa102_ledger *ledger, bool failed);

void apa102_ledger_add(struct apa102_ledger *ledger, struct apa102_receipt *receipt);
void apa102_ledger_remove(struct apa102_ledger *ledger, struct apa102_receipt *receipt);
bool apa102_ledger_track(struct apa102_ledger *ledger, struct apa102_receipt *receipt, u64 update);
bool apa102_ledger_has_lost(struct apa102_ledger *ledger, const struct apa102_receipt *receipt);
int apa102_ledger_wait(struct apa102_ledger *ledger, struct apa102_receipt *receipt,
		       long timeout, bool restartable);

static inline bool apa102_ledger_is_failing(const struct apa102_ledger *ledger)
{
	return READ_ONCE(ledger->failing);
}

#endif
