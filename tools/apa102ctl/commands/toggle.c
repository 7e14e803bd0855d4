// SPDX-License-Identifier: GPL-2.0-only
/* The command toggle: off if any of the strips is on, and otherwise on */

#include "commands/commands.h"
#include "draw/switch.h"

void command_toggle(const struct request *request)
{
	bool is_on = false;
	size_t i;

	/* If a layer that off cannot end counted too, toggle might never switch on. */
	for (i = 0; !is_on && i < request->strip_count; i++)
		is_on = switch_has_layers(&request->strips[i]) || switch_is_on(&request->strips[i]);
	if (is_on)
		command_off(request);
	else
		command_on(request);
}
