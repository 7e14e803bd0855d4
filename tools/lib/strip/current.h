/* SPDX-License-Identifier: GPL-2.0-only */
/* The driver's model of the current that a strip draws, in mA */
#ifndef LIB_STRIP_CURRENT_H
#define LIB_STRIP_CURRENT_H

#include "strip/strip.h"

/* Of an LED that is dark */
#define CURRENT_DARK_MA	1
/* Of one colour at full output, in microamps, if the strip's node gives none */
#define DEFAULT_LED_UA	20000

/* Of one colour of one LED, at full output */
double current_of_channel(const struct strip *strip);
/* Of the whole strip in full white */
double current_of_white(const struct strip *strip);

#endif
