/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef APA102CTL_DRAW_PERFORM_H
#define APA102CTL_DRAW_PERFORM_H

#include "common/request.h"
#include "effects/effect.h"

/* Play @effect on the request's strips and pixels, and then put the earlier picture back. */
void perform(const struct request *request, const struct effect *effect, struct color color);

#endif
