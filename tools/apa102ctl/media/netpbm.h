/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef APA102CTL_MEDIA_NETPBM_H
#define APA102CTL_MEDIA_NETPBM_H

#include "media/fit.h"
#include "media/input.h"

/*
 * Read the next image into @fit->frame. If there is none, it returns false,
 * and *@fault is NULL at the end of the input or else says what is wrong.
 */
bool netpbm_read(struct input *input, struct fit *fit, const char **fault);

#endif
