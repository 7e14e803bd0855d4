// SPDX-License-Identifier: GPL-2.0-only
/*
 * Telling how a loan has ended
 *
 * After "apa102ctl off" the effect must not go on, though the frame may be just as
 * the borrower found it. So the lender holds the pixels beside the borrower, without
 * drawing. Every later command must then wait for it too, and it sees each claim.
 */

#include "base/clock.h"
#include "light/loan.h"
#include "strip/canvas.h"
#include "text/pixels.h"

bool loan_init(struct loan *loan, struct plan *plan, int fd, struct error *error)
{
	*loan = (struct loan){
		.plan = plan,
		.fd = fd,
		.is_lent = calloc(plan->length, sizeof(*loan->is_lent)),
		.before = calloc(plan->length, sizeof(*loan->before)),
		.due = NEVER,
		.marks = calloc(plan->length, sizeof(*loan->marks)),
	};
	return (loan->is_lent && loan->before && loan->marks) || error_no_memory(error);
}

void loan_free(struct loan *loan)
{
	free(loan->is_lent);
	free(loan->before);
	free(loan->marks);
}

void loan_begin(struct loan *loan, unsigned int index)
{
	loan->is_lent[index] = true;
	loan->before[index] = loan->plan->pixels[index].intent;
	loan->due = 0;
}

/* Returns whether there is a claim. Unless it is another loan, it ends the effect for good. */
static bool give_way(struct loan *loan)
{
	unsigned int i, length = loan->plan->length;
	/* The claim may begin or end at any time, so this is asked before and after. */
	bool is_loan = claim_is_loan(loan->fd);

	if (!claim_find(loan->fd, 0, loan->is_lent, length, loan->marks))
		return false;

	is_loan |= claim_is_loan(loan->fd);
	claim_release(loan->fd, 0, loan->marks, length);
	for (i = 0; !is_loan && i < length; i++)
		loan->is_lent[i] &= !loan->marks[i];
	return true;
}

static void take_back(struct loan *loan, unsigned int index)
{
	struct pixel *pixel = &loan->plan->pixels[index];

	loan->is_lent[index] = false;
	pixel->intent = loan->before[index];
	pixel->is_busy = true;
}

bool loan_step(struct loan *loan, double now)
{
	unsigned int i, first, end = 0, length = loan->plan->length;
	bool has_any_back = false;

	if (loan->due == NEVER)
		return false;

	/* A command of our own has replaced the effect. */
	for (i = 0; i < length; i++)
		loan->is_lent[i] &= !loan->plan->pixels[i].is_busy;

	loan->due = now + CLAIM_RETRY_SECONDS;
	if (give_way(loan))
		return false;

	loan->due = NEVER;
	while (pixels_next_run(loan->is_lent, length, &first, &end)) {
		if (claim_is_held(loan->fd, first, end)) {
			claim_hold_too(loan->fd, first, end);
			loan->due = now + CANVAS_LOOK_SECONDS;
			continue;
		}
		for (i = first; i < end; i++)
			take_back(loan, i);
		has_any_back = true;
	}
	return has_any_back;
}
