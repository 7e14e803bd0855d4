// SPDX-License-Identifier: GPL-2.0-only
/* Drawing a plan's flashes on their layer, which exists only while one lasts */

#include "base/clock.h"
#include "light/flash.h"
#include "strip/layers.h"

void flasher_close(struct flasher *flasher)
{
	if (flasher->is_open)
		canvas_discard(&flasher->canvas);
	flasher->is_open = false;
}

/* Returns false, for a function that has failed. */
static bool end_all(struct flasher *flasher)
{
	unsigned int i;

	for (i = 0; i < flasher->plan->length; i++)
		flasher->plan->pixels[i].flash = (struct flash){ };
	flasher->due = NEVER;
	flasher_close(flasher);
	return false;
}

bool flasher_start(struct flasher *flasher, const struct strip *strip, struct error *error)
{
	struct plan *plan = flasher->plan;
	unsigned int i;

	if (!flasher->is_open) {
		flasher->is_open = canvas_open(&flasher->canvas, strip, error);
		if (!flasher->is_open || !canvas_use_layer(&flasher->canvas, LAYER_OF_FLASH, error))
			return end_all(flasher);
	}

	/* The next step ends even a flash that is over already, and so drops the layer. */
	for (i = 0; i < plan->length; i++)
		plan->marks[i] = plan->pixels[i].flash.end;
	canvas_take(&flasher->canvas, plan->marks, CLAIM_FOR_GOOD);
	flasher->due = 0;
	return true;
}

static struct color color_at(const struct flash *flash, double now)
{
	if (now >= flash->end)
		return TRANSPARENT;
	if (fmod(now - flash->start, FLASH_CYCLE_SECONDS) < FLASH_CYCLE_SECONDS / 2)
		return flash->color;
	return BLACK;
}

bool flasher_step(struct flasher *flasher, struct error *error)
{
	struct canvas *canvas = &flasher->canvas;
	double now = clock_now();
	bool goes_on = false;
	unsigned int i;

	if (now < flasher->due)
		return true;
	if (!canvas_answer_claims(canvas, error))
		return end_all(flasher);

	for (i = 0; i < flasher->plan->length; i++) {
		struct flash *flash = &flasher->plan->pixels[i].flash;

		if (!canvas->held[i] || now >= flash->end)
			*flash = (struct flash){ };
		device_pack(&canvas->device, i, color_at(flash, now));
		goes_on |= now < flash->end;
	}

	flasher->due = goes_on ? now + CANVAS_LOOK_SECONDS : NEVER;
	if (!goes_on)
		canvas_leave(canvas);
	return canvas_write(canvas, canvas->held, error) || error->code == EAGAIN ||
	       end_all(flasher);
}
