/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef APA102CTL_MEDIA_RAW_H
#define APA102CTL_MEDIA_RAW_H

#include "media/source.h"

struct source *raw_open(struct input *input, const struct source_options *options);

#endif
