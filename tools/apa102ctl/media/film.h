/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef APA102CTL_MEDIA_FILM_H
#define APA102CTL_MEDIA_FILM_H

#include "media/fit.h"
#include "media/input.h"
#include "media/signature.h"

/* These work as those of a source do. @file is regular, and each frame goes to @fit->frame. */
struct film *film_open(const struct input *file, enum signature signature, struct fit *fit,
		       bool loops, double *seconds);
bool film_next(struct film *film, double *seconds);
void film_rewind(struct film *film);
void film_close(struct film *film);

#endif
