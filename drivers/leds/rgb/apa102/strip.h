/* SPDX-License-Identifier: GPL-2.0-only */
/* The planes and the settings that all interfaces share, and their lock */

#ifndef APA102_STRIP_H
#define APA102_STRIP_H

#include <linux/poll.h>

#include "stack.h"

struct apa102_strip;

/* These are called outside apa102_strip_begin() and apa102_strip_end(). */
struct apa102_strip *devm_apa102_strip_alloc(struct spi_device *spi,
					     const struct apa102_config *config,
					     struct apa102_supply *supply);
void apa102_strip_get(struct apa102_strip *strip);
void apa102_strip_put(struct apa102_strip *strip);
void apa102_strip_set_hooks(struct apa102_strip *strip, struct apa102_led_hooks *hooks);
void apa102_strip_remove_holder(struct apa102_strip *strip, struct apa102_holder *holder);
void apa102_strip_stop(struct apa102_strip *strip, bool dark, const unsigned long *keep);

/* These take no lock. */
struct apa102_stack *apa102_strip_stack(struct apa102_strip *strip);
struct apa102_sender *apa102_strip_sender(const struct apa102_strip *strip);
struct apa102_ledger *apa102_strip_ledger(struct apa102_strip *strip);
const struct apa102_supply *apa102_strip_supply(const struct apa102_strip *strip);
u32 apa102_strip_setting(const struct apa102_strip *strip, enum apa102_setting setting);
bool apa102_strip_is_gone(const struct apa102_strip *strip);
wait_queue_head_t *apa102_strip_room(struct apa102_strip *strip);

/* The first pair holds the strip's lock, and the second the sender's next_lock too. */
int apa102_strip_begin(struct apa102_strip *strip);
void apa102_strip_end(struct apa102_strip *strip);
int apa102_strip_begin_update(struct apa102_strip *strip);
void apa102_strip_end_update(struct apa102_strip *strip);

/* This is called in between. */
void apa102_strip_set(struct apa102_strip *strip, enum apa102_setting setting, u32 value);

#endif
