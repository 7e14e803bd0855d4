/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * Effects that wait while another command borrows their pixels
 *
 * A borrower puts back the frame that it found, which for an effect is no picture
 * that anyone has asked for. So the effect goes on when the borrower has ended.
 */
#ifndef LIB_LIGHT_LOAN_H
#define LIB_LIGHT_LOAN_H

#include "light/plan.h"

struct loan {
	struct plan *plan;
	/* The strip's device, for the claims */
	int fd;
	/* For each pixel, whether it is lent, and if so what it was doing */
	bool *is_lent;
	struct intent *before;
	/* When loan_step() is due, or NEVER */
	double due;
	/* Scratch space, with a flag for each pixel */
	bool *marks;
};

/* The caller must call loan_free() after a failure too. */
bool loan_init(struct loan *loan, struct plan *plan, int fd, struct error *error);
void loan_free(struct loan *loan);

/* Call it before a pixel with an effect goes to a borrower. */
void loan_begin(struct loan *loan, unsigned int index);
/* Returns whether some pixels have come back, and are busy again. */
bool loan_step(struct loan *loan, double now);

#endif
