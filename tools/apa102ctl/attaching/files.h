/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef APA102CTL_ATTACHING_FILES_H
#define APA102CTL_ATTACHING_FILES_H

#include "attach/change.h"
#include "attach/record.h"

/*
 * Remember a change, in place of the @record. If that gives the strip another name
 * than @earlier, its saved files follow. Leaves an error in @failure.
 */
bool files_remember(const struct change *change, const struct record *record, const char *earlier);
/* Give a new strip what is kept for it, before any other command can see it without. */
void files_welcome(const struct change *change);

#endif
