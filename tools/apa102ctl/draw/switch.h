/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef APA102CTL_DRAW_SWITCH_H
#define APA102CTL_DRAW_SWITCH_H

#include "common/request.h"
#include "lamp/lamp.h"

/* Whether the picture is on, and whether a command draws on a layer. They exit on a failure. */
bool switch_is_on(const struct strip *strip);
bool switch_has_layers(const struct strip *strip);
/* Draw a snapshot on the whole strip. It leaves its error in @failure. */
bool switch_show(const struct strip *strip, const struct snapshot *snapshot);
/* Say that "on" will not get the strip's picture, for the reason in @failure. */
void switch_warn_forgotten(const struct strip *strip);

#endif
