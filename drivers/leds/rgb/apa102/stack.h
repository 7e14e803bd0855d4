/* SPDX-License-Identifier: GPL-2.0-only */
/* The picture and the layers over it, and which update carries each change */

#ifndef APA102_STACK_H
#define APA102_STACK_H

#include "config.h"
#include "plane.h"
#include "sender.h"

struct apa102_composer;

/**
 * struct apa102_led_hooks - how the picture keeps in step with the LED class devices
 * @next_change: put the next change by a class write or a trigger into the
 *	picture, and its pixels into @run. @slot is a cursor that starts at 0.
 *	Returns false if there is none.
 * @follow: these pixels have been overwritten, and their LEDs must read the
 *	same. It restores the pixels that belong to a trigger.
 * @find_triggers: set the bit of each pixel that belongs to a trigger
 */
struct apa102_led_hooks {
	bool (*next_change)(struct apa102_led_hooks *hooks, const struct apa102_picture *picture,
			    unsigned int *slot, struct apa102_run *run);
	void (*follow)(struct apa102_led_hooks *hooks, const struct apa102_picture *picture,
		       unsigned int first, unsigned int count);
	void (*find_triggers)(struct apa102_led_hooks *hooks, unsigned long *pixels);
};

/**
 * struct apa102_stack - a strip's planes
 * @config: the strip's
 * @sender: the strip's
 * @hooks: the strip's LED class devices
 * @base: the picture. Its arrays end with an extra, black pixel, for the LEDs
 *	that stay dark.
 * @changes: counts the changes
 * @last_update: the number of the last update that carries one
 * @next_update: the number of the update that planes are being staged for
 * @planes: @base and then the layers, from the bottom up
 * @composer: what layers need; NULL while the strip does without
 * @reach: the LEDs to cover for what is staged, and has not been composed yet
 *
 * The sender's next_lock guards @reach and all that is staged, and the strip's
 * lock guards the rest. It takes both to change @planes, @composer, or a plane's
 * waiting and streaming, so that composing needs only the first.
 */
struct apa102_stack {
	const struct apa102_config *config;
	struct apa102_sender *sender;
	struct apa102_led_hooks *hooks;

	struct apa102_plane base;
	u64 changes;
	u64 last_update;
	u64 next_update;

	struct list_head planes;
	struct apa102_composer *composer;
	unsigned int reach;
};

int devm_apa102_stack_init(struct device *dev, struct apa102_stack *stack,
			   const struct apa102_config *config, struct apa102_sender *sender,
			   wait_queue_head_t *room);
struct apa102_composer *apa102_composer_alloc(unsigned int length);

/* These need the strip's lock. */
void apa102_stack_collect(struct apa102_stack *stack);
void apa102_stack_write(struct apa102_stack *stack, struct apa102_plane *plane,
			const struct apa102_run *run);
void apa102_stack_fill(struct apa102_stack *stack, u32 rgb);
void apa102_stack_resend(struct apa102_stack *stack, struct apa102_plane *plane);
void apa102_stack_kick(struct apa102_stack *stack);
void apa102_stack_set_rate(struct apa102_stack *stack, u32 rate);
void apa102_stack_dismiss_layers(struct apa102_stack *stack);
unsigned int apa102_stack_priorities(const struct apa102_stack *stack, u8 *priorities);
const struct apa102_picture *apa102_stack_shown(struct apa102_stack *stack, unsigned int first,
						unsigned int end);

/* These need both locks. */
void apa102_stack_submit(struct apa102_stack *stack, struct apa102_plane *plane);
void apa102_stack_submit_frame(struct apa102_stack *stack, struct apa102_plane *plane,
			       const struct apa102_run *run);
u64 apa102_stack_close_update(struct apa102_stack *stack, bool whole_chain);
int apa102_stack_add(struct apa102_stack *stack, struct apa102_plane *layer,
		     struct apa102_composer **spare);
void apa102_stack_move(struct apa102_stack *stack, struct apa102_plane *layer, u8 priority);
void apa102_stack_remove(struct apa102_stack *stack, struct apa102_plane *layer);

/* This needs the sender's next_lock. */
void apa102_stack_compose(struct apa102_stack *stack, bool closed);

#endif
