/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef APA102CTL_MEDIA_CAUSE_H
#define APA102CTL_MEDIA_CAUSE_H

#include "media/input.h"

/* Returns what ffmpeg's @errors mean for @file, in words that follow its name. */
const char *cause_find(const struct input *file, const char *errors);

#endif
