/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef APA102CTL_MEDIA_RAW_H
#define APA102CTL_MEDIA_RAW_H

#include "media/source.h"

/* Returns how many bytes follow the last whole frame of a file. For a pipe it returns 0. */
size_t raw_leftover(const struct input *input, size_t frame_size);
struct source *raw_open(struct input *input, const struct source_options *options);

#endif
