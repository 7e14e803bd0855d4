// SPDX-License-Identifier: GPL-2.0-only
/*
 * Claiming the busy pixels, drawing them, and letting them go
 *
 * It takes part in the claims as any command of apa102ctl does: it holds a pixel
 * only while there is something to draw on it, and gives way to a later command.
 */

#include "base/clock.h"
#include "lights/painter.h"

/* Short enough for CANVAS_LOOK_SECONDS, since claims are answered before each frame */
#define FRAME_SECONDS	0.02

/* A command that borrows pixels puts back what it found. That must not be half an effect. */
static bool lend(void *data, const bool *pixels, struct error *error)
{
	struct painter *painter = data;
	struct plan *plan = painter->plan;
	struct pollfd room = { .fd = painter->canvas.device.fd, .events = POLLOUT };

	poll(&room, 1, FRAME_SECONDS * 1000);
	canvas_pack(&painter->canvas, plan->steady);
	return canvas_write(&painter->canvas, pixels, error) || error->code == EAGAIN;
}

bool painter_open(struct painter *painter, struct plan *plan, const struct leds *leds,
		  struct error *error)
{
	*painter = (struct painter){ .plan = plan, .due = NEVER };
	if (!canvas_open_instant(&painter->canvas, leds->strip, error))
		return false;
	painter->canvas.lend = lend;
	painter->canvas.lend_data = painter;

	painter->marks = calloc(plan->length, sizeof(*painter->marks));
	if (watch_open(&painter->watch, plan, &painter->canvas, leds, error) &&
	    (painter->marks || error_no_memory(error)))
		return true;

	painter_close(painter);
	return false;
}

void painter_close(struct painter *painter)
{
	watch_close(&painter->watch);
	canvas_discard(&painter->canvas);
	free(painter->marks);
}

void painter_wake(struct painter *painter)
{
	painter->due = 0;
}

double painter_prepare(const struct painter *painter, struct pollfd *fd)
{
	*fd = (struct pollfd){
		.fd = painter->canvas.device.fd,
		.events = painter->needs_room ? POLLOUT : 0,
	};
	return painter->is_claiming ? fmin(painter->due, clock_now() + CLAIM_RETRY_SECONDS) :
				      painter->due;
}

static bool give_way(struct painter *painter, struct error *error)
{
	struct canvas *canvas = &painter->canvas;
	unsigned int i;

	memcpy(painter->marks, canvas->held, painter->plan->length);
	if (!canvas_answer_claims(canvas, error))
		return false;

	for (i = 0; i < painter->plan->length; i++)
		if (painter->marks[i] && !canvas->held[i])
			plan_rest(painter->plan, i);
	return true;
}

static void mark_busy(struct painter *painter)
{
	unsigned int i;

	for (i = 0; i < painter->plan->length; i++)
		painter->marks[i] = painter->plan->pixels[i].is_busy;
}

/* Returns true when it has just won the busy pixels that it did not hold. */
static bool claim_busy(struct painter *painter)
{
	struct canvas *canvas = &painter->canvas;
	unsigned int i, length = painter->plan->length;
	bool lacks_some = false;

	for (i = 0; i < length; i++) {
		painter->marks[i] = painter->plan->pixels[i].is_busy && !canvas->held[i];
		lacks_some |= painter->marks[i];
	}
	if (!lacks_some)
		return false;

	if (!painter->is_claiming)
		claim_begin(&painter->claim, CLAIM_FOR_GOOD);
	painter->is_claiming = !claim_advance(&painter->claim, canvas->device.fd, painter->marks,
					      length);
	return !painter->is_claiming;
}

static void release_idle(struct painter *painter)
{
	unsigned int i;

	for (i = 0; i < painter->plan->length; i++)
		painter->marks[i] = painter->canvas.held[i] && !painter->plan->pixels[i].is_busy;
	canvas_release(&painter->canvas, painter->marks);
}

static bool draw(struct painter *painter, double now, struct error *error)
{
	struct canvas *canvas = &painter->canvas;
	struct plan *plan = painter->plan;
	unsigned int i;

	plan_draw(plan, now);
	canvas_pack(canvas, plan->frame);
	painter->needs_room = !canvas_write(canvas, canvas->held, error);
	if (painter->needs_room)
		return error->code == EAGAIN;

	for (i = 0; i < plan->length; i++) {
		if (!canvas->held[i])
			continue;
		/* The driver has skipped a pixel with a trigger, and an old one has only 8 bits. */
		if (!plan->pixels[i].has_trigger)
			plan->pixels[i].shown = format_unpack(canvas->device.format,
							      canvas->device.bytes, i, NULL);
		if (!plan_moves(plan, i, now))
			plan_rest(plan, i);
	}
	return true;
}

bool painter_step(struct painter *painter, struct error *error)
{
	double now = clock_now();
	bool is_due = now >= painter->due || painter->needs_room, has_won;

	if (!is_due && !painter->is_claiming)
		return true;
	if (!give_way(painter, error))
		return false;
	has_won = claim_busy(painter);
	if (!is_due && !has_won)
		return true;

	/* Programs that take no claims, such as a shell that writes to "fill", win too. */
	mark_busy(painter);
	if (!watch_look(&painter->watch, painter->marks, error))
		return false;
	if (has_won) {
		mark_busy(painter);
		canvas_hold(&painter->canvas, painter->marks);
	}
	release_idle(painter);

	if (!draw(painter, now, error))
		return false;
	release_idle(painter);
	painter->due = painter->canvas.count ? now + FRAME_SECONDS : NEVER;
	return true;
}
