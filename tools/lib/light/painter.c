// SPDX-License-Identifier: GPL-2.0-only
/*
 * Claiming the busy pixels, drawing them, and letting them go
 *
 * It takes part in the claims as any command of apa102ctl does: it holds a pixel
 * only while there is something to draw on it, and gives way to a later command.
 */

#include "base/clock.h"
#include "light/painter.h"

/* Short enough for CANVAS_LOOK_SECONDS, since claims are answered before each frame */
#define FRAME_SECONDS	0.02

/* Fails with EAGAIN if the driver has no room now. */
static bool write_frame(struct painter *painter, const bool *pixels, double now,
			struct error *error)
{
	struct device *device = &painter->canvas.device;
	struct plan *plan = painter->plan;
	unsigned int i;

	plan_draw(plan, now);
	canvas_pack(&painter->canvas, plan->frame);
	if (!canvas_write(&painter->canvas, pixels, error))
		return false;

	/* The driver has skipped a pixel with a trigger, and an old one has only 8 bits. */
	for (i = 0; i < plan->length; i++)
		if (pixels[i] && !plan->pixels[i].has_trigger)
			plan->pixels[i].shown = format_unpack(device->format, device->bytes, i,
							      NULL);
	return true;
}

/* A borrower puts back what it found. That must not be half a transition. */
static bool lend(struct canvas *canvas, const bool *pixels, struct error *error)
{
	struct painter *painter = canvas->lend_data;
	struct plan *plan = painter->plan;
	struct pollfd room = { .fd = canvas->device.fd, .events = POLLOUT };
	unsigned int i;

	for (i = 0; i < plan->length; i++) {
		if (!pixels[i])
			continue;
		plan->pixels[i].transition = (struct transition){ };
		if (plan->pixels[i].intent.effect)
			loan_begin(&painter->loan, i);
	}

	poll(&room, 1, FRAME_SECONDS * 1000);
	return write_frame(painter, pixels, clock_now(), error) || error->code == EAGAIN;
}

bool painter_open(struct painter *painter, struct light *whole, const struct leds *leds,
		  struct error *error)
{
	*painter = (struct painter){ .plan = whole->plan, .due = NEVER };
	if (!canvas_open_instant(&painter->canvas, leds->strip, error))
		return false;
	painter->canvas.lend = lend;
	painter->canvas.lend_data = painter;

	painter->marks = calloc(leds->strip->length, sizeof(*painter->marks));
	if (watch_open(&painter->watch, whole, &painter->canvas, leds, error) &&
	    loan_init(&painter->loan, whole->plan, painter->canvas.device.fd, error) &&
	    (painter->marks || error_no_memory(error)))
		return true;

	painter_close(painter);
	return false;
}

void painter_close(struct painter *painter)
{
	loan_free(&painter->loan);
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
	double due = fmin(painter->due, painter->loan.due);

	*fd = (struct pollfd){
		.fd = painter->canvas.device.fd,
		.events = painter->needs_room ? POLLOUT : 0,
	};
	return painter->is_claiming ? fmin(due, clock_now() + CLAIM_RETRY_SECONDS) : due;
}

static bool give_way(struct painter *painter, struct error *error)
{
	struct pixel *pixels = painter->plan->pixels;
	struct canvas *canvas = &painter->canvas;
	unsigned int i;

	memcpy(painter->marks, canvas->held, painter->plan->length);
	if (!canvas_answer_claims(canvas, error))
		return false;

	for (i = 0; i < painter->plan->length; i++)
		if (painter->marks[i] && !canvas->held[i])
			pixel_adopt(&pixels[i], pixels[i].shown);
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
		claim_begin(&painter->claim, CLAIM_FOR_GOOD, 0);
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

	painter->needs_room = !write_frame(painter, canvas->held, now, error);
	if (painter->needs_room)
		return error->code == EAGAIN;

	for (i = 0; i < plan->length; i++) {
		struct pixel *pixel = &plan->pixels[i];

		if (!canvas->held[i] || pixel_moves(pixel, now))
			continue;
		if (pixel->has_trigger)
			pixel_adopt(pixel, pixel->shown);
		else
			pixel_rest(pixel);
	}
	return true;
}

bool painter_step(struct painter *painter, struct error *error)
{
	double now = clock_now();
	bool is_due, has_won;

	if (loan_step(&painter->loan, now))
		painter_wake(painter);

	is_due = now >= painter->due || painter->needs_room;
	if (!is_due && !painter->is_claiming)
		return true;
	if (!give_way(painter, error))
		return false;
	has_won = claim_busy(painter);
	if (!is_due && !has_won)
		return true;

	/* Programs that take no claims, such as a shell that writes to "fill", win too. */
	mark_busy(painter);
	if (!watch_read(&painter->watch, painter->marks, error))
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
