/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef APA102CTL_ATTACHING_REMEMBERED_H
#define APA102CTL_ATTACHING_REMEMBERED_H

#include <stdbool.h>

/* Attach all that is remembered. Returns false, with messages, if some of it has failed. */
bool remembered_attach(bool from_udev);
/* Print a line for each record whose device is absent. Returns how many there are. */
unsigned int remembered_list_absent(void);

#endif
