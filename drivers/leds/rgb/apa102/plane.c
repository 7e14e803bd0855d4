// SPDX-License-Identifier: GPL-2.0-only
/* What a file draws on: the strip's picture, or a layer */

#include <linux/bitmap.h>
#include <linux/string.h>

#include "alloc.h"
#include "plane.h"

/* @plane is zeroed. Its pace wakes @room when a frame is due. */
void apa102_plane_init(struct apa102_plane *plane, wait_queue_head_t *room)
{
	INIT_LIST_HEAD(&plane->holders);
	apa102_pace_init(&plane->pace, room);
}

static void apa102_layer_free(struct kref *ref)
{
	struct apa102_plane *layer = container_of(ref, struct apa102_plane, ref);

	/* This stops the timer. */
	apa102_pace_set_rate(&layer->pace, 0);
	kvfree(layer->picture.pixels16);
	bitmap_free(layer->changed);
	kfree(layer);
}

void apa102_layer_put(struct apa102_plane *layer)
{
	kref_put(&layer->ref, apa102_layer_free);
}

/* A clear layer, whose memory is charged to the caller */
struct apa102_plane *apa102_layer_alloc(unsigned int length, u8 priority, wait_queue_head_t *room)
{
	struct apa102_plane *layer = kzalloc(sizeof(*layer), GFP_KERNEL_ACCOUNT);
	struct apa102_picture *picture, *staged;
	unsigned int i;

	if (!layer)
		return NULL;

	kref_init(&layer->ref);
	apa102_plane_init(layer, room);
	layer->priority = priority;

	picture = &layer->picture;
	staged = &layer->staged;
	*picture = (struct apa102_picture) { .length = length, .is_16bit = true };
	*staged = *picture;

	layer->changed = bitmap_zalloc(length, GFP_KERNEL_ACCOUNT);
	picture->pixels16 = apa102_zalloc(length * (2 * sizeof(*picture->pixels16) +
						    sizeof(*picture->words) +
						    2 * sizeof(*picture->opacities)),
					  GFP_KERNEL_ACCOUNT);
	if (!layer->changed || !picture->pixels16) {
		apa102_layer_put(layer);
		return NULL;
	}

	staged->pixels16 = picture->pixels16 + length;
	picture->words = (u32 *)(staged->pixels16 + length);
	picture->opacities = (u16 *)(picture->words + length);
	staged->opacities = picture->opacities + length;
	for (i = 0; i < length; i++)
		apa102_picture_set(picture, i, APA102_BLACK);
	return layer;
}

/* Number a write whose pixels @holder keeps for now, and tell it of later changes. */
u32 apa102_plane_stamp(struct apa102_plane *plane, struct apa102_holder *holder)
{
	if (list_empty(&holder->node))
		list_add(&holder->node, &plane->holders);
	return ++plane->stamp;
}

/* The pixels of @run have been set. */
void apa102_plane_mark(struct apa102_plane *plane, const struct apa102_run *run)
{
	struct apa102_holder *holder;

	list_for_each_entry(holder, &plane->holders, node)
		holder->discard(holder, run);

	if (plane->changed)
		bitmap_set(plane->changed, run->first, run->count);
}

static void apa102_copy_range(void *to, const void *from, size_t size, size_t first, size_t end)
{
	memcpy(to + first * size, from + first * size, (end - first) * size);
}

/* Bring the staged pixels up to date. */
void apa102_plane_stage(struct apa102_plane *plane)
{
	const struct apa102_picture *from = &plane->picture;
	struct apa102_picture *to = &plane->staged;
	unsigned int first, end;

	if (to->is_16bit != from->is_16bit)
		bitmap_fill(plane->changed, from->length);
	to->is_16bit = from->is_16bit;

	for_each_set_bitrange(first, end, plane->changed, from->length) {
		if (from->is_16bit)
			apa102_copy_range(to->pixels16, from->pixels16, sizeof(*to->pixels16),
					  first, end);
		else
			apa102_copy_range(to->words, from->words, sizeof(*to->words), first, end);
		if (from->opacities)
			apa102_copy_range(to->opacities, from->opacities, sizeof(*to->opacities),
					  first, end);
	}
	bitmap_zero(plane->changed, from->length);
}
