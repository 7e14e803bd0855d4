/* SPDX-License-Identifier: GPL-2.0-only */
/* What a file draws on: the strip's picture, or a layer */

#ifndef APA102_PLANE_H
#define APA102_PLANE_H

#include <linux/kref.h>
#include <linux/list.h>

#include "format.h"
#include "pace.h"

/**
 * struct apa102_holder - an open file that holds pixels which its plane has not got yet
 * @node: in the plane's list while it holds any, and otherwise empty
 * @discard: the pixels of @run have changed, so drop any older ones in their
 *	place. The run's format and data may be unset.
 */
struct apa102_holder {
	struct list_head node;
	void (*discard)(struct apa102_holder *holder, const struct apa102_run *run);
};

/**
 * struct apa102_plane - pixels with their own writers, room for a frame, and pace
 * @picture: the pixels, with every change so far
 * @holders: the files with unsent pixels for it
 * @stamp: counts their writes, to order them
 * @pace: holds its frames to frame_rate
 * @reach: the LEDs that an update must cover for the changes since it was staged
 * @update: the number of the update that carries its last change
 * @waiting: a writer has staged it for the next update, so it has no room
 * @streaming: a writer staged it for the update before
 * @staged: the pixels as the next update shows them
 * @changed: a bitmap of the pixels in which @picture and @staged may differ
 * @node: in the stack's list
 * @priority: its place there; 0 for the picture
 * @leaving: the layer is removed when it is next staged
 * @ref: a layer is kept by its file and by the stack
 *
 * The picture has @staged and @changed only while the strip has layers.
 * struct apa102_stack says which locks guard the fields.
 */
struct apa102_plane {
	struct apa102_picture picture;
	struct list_head holders;
	u32 stamp;
	struct apa102_pace pace;

	unsigned int reach;
	u64 update;
	bool waiting;
	bool streaming;
	struct apa102_picture staged;
	unsigned long *changed;

	struct list_head node;
	u8 priority;
	bool leaving;
	struct kref ref;
};

void apa102_plane_init(struct apa102_plane *plane, wait_queue_head_t *room);
struct apa102_plane *apa102_layer_alloc(unsigned int length, u8 priority, wait_queue_head_t *room);
void apa102_layer_put(struct apa102_plane *layer);

u32 apa102_plane_stamp(struct apa102_plane *plane, struct apa102_holder *holder);
void apa102_plane_mark(struct apa102_plane *plane, const struct apa102_run *run);
void apa102_plane_stage(struct apa102_plane *plane);

static inline bool apa102_plane_is_layer(const struct apa102_plane *plane)
{
	return plane->picture.opacities;
}

/* May a frame be submitted? Only a hint without the strip's lock. */
static inline bool apa102_plane_has_room(const struct apa102_plane *plane)
{
	return !READ_ONCE(plane->waiting) && !apa102_pace_is_early(&plane->pace);
}

#endif
