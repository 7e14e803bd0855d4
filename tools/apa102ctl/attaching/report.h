/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef APA102CTL_ATTACHING_REPORT_H
#define APA102CTL_ATTACHING_REPORT_H

#include "attach/change.h"
#include "limit/stored.h"

/* What a board's 5 V pin can be trusted to give, in mA */
#define BOARD_MA	500

/* Print one line: the strip, its device, and its parameters from both sources. */
void report_strip(const struct change *change);
/*
 * Print that line, and warn of what the user may not expect of the new strip. If
 * the change is remembered, @earlier is what was stored before it, and otherwise NULL.
 * @edits are what the user has typed, or NULL.
 */
void report_change(const struct change *change, const struct edits *edits,
		   const struct stored *earlier);

#endif
