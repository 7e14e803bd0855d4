/* SPDX-License-Identifier: GPL-2.0-only */
/* Which update goes on the bus, and when */

#ifndef APA102_SENDER_H
#define APA102_SENDER_H

#include <linux/wait.h>

#include "ledger.h"
#include "render.h"
#include "supply.h"

struct apa102_sender;
struct spi_device;

/**
 * struct apa102_source - where the sender gets its pictures
 * @fetch: the next update is about to go to the bus. Call apa102_sender_submit()
 *	for what has changed, and see that there is an update if @whole_chain is
 *	set. Returns its number, or 0 if there is none.
 * @room: woken when the waiting update has gone to the bus
 * @ledger: is told the result of each update
 */
struct apa102_source {
	u64 (*fetch)(struct apa102_source *source, bool whole_chain);
	wait_queue_head_t room;
	struct apa102_ledger ledger;
};

struct apa102_sender *apa102_sender_alloc(struct apa102_source *source);
void apa102_sender_free(struct apa102_sender *sender);
int devm_apa102_sender_bind(struct apa102_sender *sender, struct spi_device *spi,
			    const struct apa102_chain *chain, u32 speed_hz,
			    struct apa102_supply *supply);
void apa102_sender_start(struct apa102_sender *sender);
void apa102_sender_stop(struct apa102_sender *sender);
void apa102_sender_finish(struct apa102_sender *sender, bool dark, const unsigned long *keep);

void apa102_sender_set(struct apa102_sender *sender, enum apa102_setting setting, u32 value);
void apa102_sender_kick(struct apa102_sender *sender, bool throttle);

void apa102_sender_begin(struct apa102_sender *sender);
bool apa102_sender_has_update(const struct apa102_sender *sender);
void apa102_sender_announce(struct apa102_sender *sender);
void apa102_sender_submit(struct apa102_sender *sender, const struct apa102_picture *picture,
			  unsigned int reach);
void apa102_sender_recall(struct apa102_sender *sender, const struct apa102_picture *picture);
void apa102_sender_end(struct apa102_sender *sender);

#endif
