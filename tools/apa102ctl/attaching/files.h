/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef APA102CTL_ATTACHING_FILES_H
#define APA102CTL_ATTACHING_FILES_H

#include "attach/change.h"

/*
 * Remember a change for the next boot. If that gives the strip another name than
 * @earlier, its saved settings and picture follow. Leaves an error in @failure.
 */
bool files_remember(const struct change *change, const char *earlier);
/* Give a new strip what is kept for it, before any other command can see it without. */
void files_welcome(const struct change *change);

#endif
