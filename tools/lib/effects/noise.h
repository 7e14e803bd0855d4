/* SPDX-License-Identifier: GPL-2.0-only */
/* Numbers from 0 to 1 that look random, but are always the same for the same arguments */
#ifndef LIB_EFFECTS_NOISE_H
#define LIB_EFFECTS_NOISE_H

#include <stdint.h>

/* Neighbouring arguments give unrelated results. */
double noise_at(int64_t x, int64_t y);
/* It has the values of noise_at() at whole numbers, and moves smoothly between them. */
double noise_smooth(double x, double y);

#endif
