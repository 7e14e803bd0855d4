/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef APA102CTL_MEDIA_PROGRESS_H
#define APA102CTL_MEDIA_PROGRESS_H

#include <stdbool.h>

/* Whether standard error is a terminal that can show it */
bool progress_possible(void);
/* Both are in seconds. @length is 0 if it is not known. */
void progress_show(double position, double length);
void progress_erase(void);

#endif
