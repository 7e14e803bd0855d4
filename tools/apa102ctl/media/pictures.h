/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef APA102CTL_MEDIA_PICTURES_H
#define APA102CTL_MEDIA_PICTURES_H

#include "media/source.h"

struct source *pictures_open(struct input *input, const struct source_options *options);

#endif
