// SPDX-License-Identifier: GPL-2.0-only
/* The driver's model of the current that a strip draws */

#include <unistd.h>

#include "strip/current.h"
#include "strip/devicetree.h"
#include "text/color.h"

double current_of_channel(const struct strip *strip)
{
	int node = dt_open(strip);
	uint32_t microamps = dt_number(node, "led-max-microamp", DEFAULT_LED_UA);

	close(node);
	return microamps / 1000.0;
}

double current_of_white(const struct strip *strip)
{
	return strip->led_count * (CURRENT_DARK_MA + CHANNELS * current_of_channel(strip));
}
