/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef APA102CTL_MEDIA_FILM_H
#define APA102CTL_MEDIA_FILM_H

#include "media/signature.h"
#include "media/source.h"

/* @input is a regular file. Returns NULL if a wait was cut short. */
struct source *film_open(struct input *input, enum signature signature,
			 const struct source_options *options);

#endif
