/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef APA102CTL_ATTACHING_EDIT_H
#define APA102CTL_ATTACHING_EDIT_H

#include "attach/change.h"

/* Load the driver, wait for udev, and take the lock. Exits on a failure. */
void edit_prepare(void);
/* Give the lock up, and wait until udev has dealt with the new devices. */
void edit_finish(struct change *change);

/* Exit if edit_attach() would be refused. It changes nothing. */
void edit_rehearse(const char *name, const struct edits *edits, bool once);
/* All that attach does with parameters. @name may be NULL. Exits on a failure. */
void edit_attach(const char *name, const struct edits *edits, bool once);
/* All that detach does with one device. Returns false, with a message, on a failure. */
bool edit_detach(const char *name, bool once, bool anyway);

#endif
