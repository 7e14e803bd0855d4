/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef APA102CTL_MEDIA_GIF_H
#define APA102CTL_MEDIA_GIF_H

#include "media/input.h"

/* Returns how many seconds the GIF in the regular @file lasts. Exits if it is damaged. */
double gif_check(const struct input *file);

#endif
