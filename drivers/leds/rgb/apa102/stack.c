// SPDX-License-Identifier: GPL-2.0-only
/*
 * The picture and the layers over it, and which update carries each change
 *
 * To stage a plane is to copy its changes for the next update, where later ones
 * cannot alter them. A writer stages its own plane when it completes a frame, and
 * the plane then has no room until that update goes to the bus. Just before it
 * does, the sender closes the update, which stages all other planes. So a change
 * travels in the next update if its plane has room, and else in the one after.
 *
 * Without layers, the picture is staged straight into the renderer. With them,
 * each plane keeps its staged pixels, and those are composed for the renderer:
 * any number of times, as further planes join the update.
 */

#include <linux/bitmap.h>
#include <linux/minmax.h>
#include <linux/string.h>

#include "alloc.h"
#include "compose.h"
#include "stack.h"

/**
 * struct apa102_composer - the memory that a strip needs only while it has layers
 * @composed: the staged planes, composed
 * @stale: a bitmap of the pixels of @composed that are out of date
 * @on_top: a bitmap of the pixels that triggers owned when the picture was staged
 * @shown: for apa102_stack_shown()
 * @triggers: for apa102_find_triggers()
 * @base_staged: lent to the picture's plane. Words and 16-bit pixels share their memory.
 * @base_changed: lent to the picture's plane
 * @memory: what all these point into
 */
struct apa102_composer {
	struct apa102_picture composed;
	unsigned long *stale;
	unsigned long *on_top;
	struct apa102_picture shown;
	unsigned long *triggers;
	struct apa102_picture base_staged;
	unsigned long *base_changed;
	struct apa102_pixel16 memory[];
};

/* Free it with kvfree(). It is charged to the caller, and all its pixels are black. */
struct apa102_composer *apa102_composer_alloc(unsigned int length)
{
	struct apa102_picture picture = { .length = length, .is_16bit = true };
	size_t pixels = length + 1, longs = BITS_TO_LONGS(length), i;
	struct apa102_composer *c;

	c = apa102_zalloc(struct_size(c, memory, 3 * pixels) + 4 * longs * sizeof(long),
			  GFP_KERNEL_ACCOUNT);
	if (!c)
		return NULL;

	for (i = 0; i < 3 * pixels; i++)
		c->memory[i].level = APA102_MAX_LEVEL;

	picture.pixels16 = c->memory;
	c->composed = picture;
	picture.pixels16 += pixels;
	c->shown = picture;
	picture.pixels16 += pixels;
	c->base_staged = picture;
	c->base_staged.words = (u32 *)picture.pixels16;

	c->stale = (unsigned long *)(picture.pixels16 + pixels);
	c->on_top = c->stale + longs;
	c->triggers = c->on_top + longs;
	c->base_changed = c->triggers + longs;
	return c;
}

static unsigned int apa102_length(const struct apa102_stack *stack)
{
	return stack->base.picture.length;
}

/* Count a change to the first @reach LEDs. A change that no LED shows does not count. */
static void apa102_add_change(struct apa102_stack *stack, struct apa102_plane *plane,
			      unsigned int reach)
{
	if (!reach)
		return;

	stack->changes++;
	plane->reach = max(plane->reach, reach);
	plane->update = stack->next_update + plane->waiting;
	stack->last_update = max(stack->last_update, plane->update);
}

/* Count a change to @plane that needs the whole chain sent. */
void apa102_stack_resend(struct apa102_stack *stack, struct apa102_plane *plane)
{
	apa102_add_change(stack, plane, stack->config->chain.leds);
}

static void apa102_pixels_changed(struct apa102_stack *stack, struct apa102_plane *plane,
				  const struct apa102_run *run)
{
	const struct apa102_shape *shape = &stack->config->shape;

	apa102_plane_mark(plane, run);
	if (run->count == shape->pixels)
		apa102_stack_resend(stack, plane);
	else
		apa102_add_change(stack, plane, apa102_shape_reach(shape, run->first, run->count));
}

/* Bring in what class writes and triggers have set. They have kicked the sender already. */
void apa102_stack_collect(struct apa102_stack *stack)
{
	struct apa102_run run = {};
	unsigned int slot = 0;

	while (stack->hooks->next_change(stack->hooks, &stack->base.picture, &slot, &run))
		apa102_pixels_changed(stack, &stack->base, &run);
}

void apa102_stack_write(struct apa102_stack *stack, struct apa102_plane *plane,
			const struct apa102_run *run)
{
	apa102_unpack(&plane->picture, run);
	if (plane == &stack->base)
		stack->hooks->follow(stack->hooks, &plane->picture, run->first, run->count);
	apa102_pixels_changed(stack, plane, run);
}

void apa102_stack_fill(struct apa102_stack *stack, u32 rgb)
{
	struct apa102_picture *picture = &stack->base.picture;
	struct apa102_run run = { .count = picture->length };

	memset32(picture->words, rgb | APA102_FULL_LEVEL, run.count);
	picture->is_16bit = false;
	stack->hooks->follow(stack->hooks, picture, run.first, run.count);
	apa102_pixels_changed(stack, &stack->base, &run);
}

/* Have the changes that are not staged sent. They may merge with later ones. */
void apa102_stack_kick(struct apa102_stack *stack)
{
	struct apa102_plane *plane;

	list_for_each_entry(plane, &stack->planes, node) {
		if (plane->reach) {
			apa102_sender_kick(stack->sender, false);
			return;
		}
	}
}

/* This also wakes those who wait for room. */
void apa102_stack_set_rate(struct apa102_stack *stack, u32 rate)
{
	struct apa102_plane *plane;

	list_for_each_entry(plane, &stack->planes, node)
		apa102_pace_set_rate(&plane->pace, rate);
}

/* The LED core does not tell us of a new trigger, so this has to look at every LED. */
static const unsigned long *apa102_find_triggers(struct apa102_stack *stack)
{
	unsigned long *triggers = stack->composer->triggers;

	bitmap_zero(triggers, apa102_length(stack));
	stack->hooks->find_triggers(stack->hooks, triggers);
	return triggers;
}

/* What covers what has changed, so the next update must show every pixel anew. */
static void apa102_restack(struct apa102_stack *stack, struct apa102_plane *plane)
{
	apa102_stack_resend(stack, plane);
	bitmap_fill(stack->composer->stale, apa102_length(stack));
	stack->reach = stack->config->chain.leds;
	apa102_sender_announce(stack->sender);
}

static void apa102_start_composing(struct apa102_stack *stack, struct apa102_composer *composer)
{
	struct apa102_plane *base = &stack->base;
	unsigned int length = apa102_length(stack);

	stack->composer = composer;
	base->staged = composer->base_staged;
	base->changed = composer->base_changed;
	bitmap_fill(base->changed, length);
	bitmap_fill(composer->stale, length);
	bitmap_copy(composer->on_top, apa102_find_triggers(stack), length);

	/* The picture may have changed since its frame was staged, which only the sender has. */
	if (base->waiting)
		apa102_sender_recall(stack->sender, &base->staged);
	else
		apa102_plane_stage(base);
}

static void apa102_stop_composing(struct apa102_stack *stack)
{
	stack->base.reach = max(stack->base.reach, stack->reach);
	stack->reach = 0;
	stack->base.changed = NULL;
	kvfree(stack->composer);
	stack->composer = NULL;
}

static void apa102_stage_pixels(struct apa102_stack *stack, struct apa102_plane *plane)
{
	unsigned long *stale = stack->composer->stale;

	bitmap_or(stale, stale, plane->changed, apa102_length(stack));
	apa102_plane_stage(plane);
	if (plane->reach)
		apa102_sender_announce(stack->sender);
	stack->reach = max(stack->reach, plane->reach);
	plane->reach = 0;
}

static void apa102_stage_base(struct apa102_stack *stack)
{
	struct apa102_plane *base = &stack->base;
	unsigned int length = apa102_length(stack);
	const unsigned long *triggers;

	if (stack->composer && list_is_singular(&stack->planes))
		apa102_stop_composing(stack);

	if (!stack->composer) {
		if (base->reach)
			apa102_sender_submit(stack->sender, &base->picture, base->reach);
		base->reach = 0;
		return;
	}

	triggers = apa102_find_triggers(stack);
	if (!bitmap_equal(triggers, stack->composer->on_top, length)) {
		bitmap_copy(stack->composer->on_top, triggers, length);
		apa102_restack(stack, base);
	}
	apa102_stage_pixels(stack, base);
}

/* @plane is not waiting. If it is a layer that is leaving, this may free it. */
static void apa102_stage(struct apa102_stack *stack, struct apa102_plane *plane)
{
	if (plane == &stack->base) {
		apa102_stage_base(stack);
	} else if (plane->leaving) {
		apa102_restack(stack, plane);
		list_del(&plane->node);
		apa102_layer_put(plane);
	} else {
		apa102_stage_pixels(stack, plane);
	}
}

/* Stage the changes to @plane for a writer, unless it is waiting already. */
void apa102_stack_submit(struct apa102_stack *stack, struct apa102_plane *plane)
{
	if (plane->waiting || !plane->reach)
		return;

	apa102_stage(stack, plane);
	WRITE_ONCE(plane->waiting, true);
}

/* @plane has room. A frame's update covers the whole chain, and counts for frame_rate. */
void apa102_stack_submit_frame(struct apa102_stack *stack, struct apa102_plane *plane,
			       const struct apa102_run *run)
{
	apa102_stack_write(stack, plane, run);
	apa102_stack_resend(stack, plane);
	apa102_pace_count_frame(&plane->pace);
	apa102_stack_submit(stack, plane);
}

/*
 * Stage every plane that is not waiting, and give all of them room again. Returns
 * the number of the update, or 0 if nothing has changed and @whole_chain is false.
 */
u64 apa102_stack_close_update(struct apa102_stack *stack, bool whole_chain)
{
	struct apa102_plane *plane, *below;

	if (whole_chain && !stack->base.waiting)
		stack->base.reach = stack->config->chain.leds;

	/* The picture comes last, to see whether any layer is left. */
	list_for_each_entry_safe_reverse(plane, below, &stack->planes, node) {
		plane->streaming = plane->waiting;
		if (plane->waiting)
			WRITE_ONCE(plane->waiting, false);
		else
			apa102_stage(stack, plane);
	}
	return apa102_sender_has_update(stack->sender) ? stack->next_update++ : 0;
}

/* Is a plane that had a frame in the last update yet to bring one for this? */
static bool apa102_expects_frame(const struct apa102_stack *stack)
{
	const struct apa102_plane *plane;

	list_for_each_entry(plane, &stack->planes, node)
		if (plane->streaming && !plane->waiting)
			return true;
	return false;
}

/*
 * Compose what has been staged, and give it to the sender. Unless the update is
 * @closed, leave that to the last of the writers that are likely to join it.
 */
void apa102_stack_compose(struct apa102_stack *stack, bool closed)
{
	struct apa102_composer *composer = stack->composer;
	struct apa102_scene scene;
	struct apa102_plane *plane;
	unsigned int first, end;

	if (!stack->reach || (!closed && apa102_expects_frame(stack)))
		return;

	scene = (struct apa102_scene) { &stack->base.staged, .on_top = composer->on_top };
	list_for_each_entry(plane, &stack->planes, node)
		if (apa102_plane_is_layer(plane))
			scene.layers[scene.count++] = &plane->staged;

	for_each_set_bitrange(first, end, composer->stale, apa102_length(stack))
		apa102_compose(&scene, first, end, composer->composed.pixels16);
	bitmap_zero(composer->stale, apa102_length(stack));

	apa102_sender_submit(stack->sender, &composer->composed, stack->reach);
	stack->reach = 0;
}

/* All planes with every change so far, composed. Only pixels @first to before @end are valid. */
const struct apa102_picture *apa102_stack_shown(struct apa102_stack *stack, unsigned int first,
						unsigned int end)
{
	struct apa102_scene scene = { &stack->base.picture };
	struct apa102_plane *plane;

	list_for_each_entry(plane, &stack->planes, node)
		if (apa102_plane_is_layer(plane) && !plane->leaving)
			scene.layers[scene.count++] = &plane->picture;
	if (!scene.count)
		return scene.picture;

	scene.on_top = apa102_find_triggers(stack);
	apa102_compose(&scene, first, end, stack->composer->shown.pixels16);
	return &stack->composer->shown;
}

/* Get the layers' priorities, lowest first, and return how many there are. */
unsigned int apa102_stack_priorities(const struct apa102_stack *stack, u8 *priorities)
{
	const struct apa102_plane *plane;
	unsigned int count = 0;

	list_for_each_entry(plane, &stack->planes, node)
		if (apa102_plane_is_layer(plane) && !plane->leaving)
			priorities[count++] = plane->priority;
	return count;
}

/* Put @layer on top of all planes that do not have a higher priority. */
static void apa102_insert(struct apa102_stack *stack, struct apa102_plane *layer)
{
	struct list_head *below = stack->planes.prev;

	while (list_entry(below, struct apa102_plane, node)->priority > layer->priority)
		below = below->prev;
	list_add(&layer->node, below);
}

/* Add a clear layer, which changes nothing yet. This takes *@spare if it needs a composer. */
int apa102_stack_add(struct apa102_stack *stack, struct apa102_plane *layer,
		     struct apa102_composer **spare)
{
	struct apa102_plane *plane;
	unsigned int count = 0;
	bool is_leaving = false;

	list_for_each_entry(plane, &stack->planes, node) {
		count += apa102_plane_is_layer(plane);
		is_leaving |= plane->leaving;
	}
	/* A layer that was dropped keeps its place until its last frame goes to the bus. */
	if (count == APA102_MAX_LAYERS)
		return is_leaving ? -EBUSY : -ENOSPC;

	if (!stack->composer) {
		apa102_start_composing(stack, *spare);
		*spare = NULL;
	}
	apa102_pace_set_rate(&layer->pace, stack->base.pace.rate);
	kref_get(&layer->ref);
	apa102_insert(stack, layer);
	return 0;
}

/* Like a setting, the new order also applies to frames that are waiting. */
void apa102_stack_move(struct apa102_stack *stack, struct apa102_plane *layer, u8 priority)
{
	list_del(&layer->node);
	layer->priority = priority;
	apa102_insert(stack, layer);
	apa102_restack(stack, layer);
}

static void apa102_dismiss(struct apa102_stack *stack, struct apa102_plane *layer)
{
	layer->leaving = true;
	apa102_stack_resend(stack, layer);
}

/* A layer whose frame is waiting stays until that has gone to the bus. */
void apa102_stack_remove(struct apa102_stack *stack, struct apa102_plane *layer)
{
	apa102_dismiss(stack, layer);
	if (!layer->waiting)
		apa102_stage(stack, layer);
}

/* Have all layers removed when the sender next fetches. Their files must have been revoked. */
void apa102_stack_dismiss_layers(struct apa102_stack *stack)
{
	struct apa102_plane *plane;

	list_for_each_entry(plane, &stack->planes, node)
		if (apa102_plane_is_layer(plane))
			apa102_dismiss(stack, plane);
}

/* @stack is zeroed. The picture starts black, and is freed at unbind. */
int devm_apa102_stack_init(struct device *dev, struct apa102_stack *stack,
			   const struct apa102_config *config, struct apa102_sender *sender,
			   wait_queue_head_t *room)
{
	struct apa102_picture *picture = &stack->base.picture;
	unsigned int length = config->shape.pixels;

	picture->pixels16 = devm_apa102_array(dev, length + 1,
					      sizeof(*picture->pixels16) + sizeof(*picture->words));
	if (!picture->pixels16)
		return -ENOMEM;

	picture->length = length;
	picture->words = (u32 *)(picture->pixels16 + length + 1);
	memset32(picture->words, APA102_BLACK, length + 1);
	picture->pixels16[length] = apa102_to_pixel16(APA102_BLACK);

	stack->config = config;
	stack->sender = sender;
	stack->next_update = 1;
	INIT_LIST_HEAD(&stack->planes);
	apa102_plane_init(&stack->base, room);
	list_add(&stack->base.node, &stack->planes);
	apa102_stack_resend(stack, &stack->base);
	return 0;
}
