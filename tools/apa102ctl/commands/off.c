// SPDX-License-Identifier: GPL-2.0-only
/* The command off: remember the picture, and darken the whole strip */

#include "commands/commands.h"
#include "draw/switch.h"

void command_off(const struct request *request)
{
	switch_off(request->strips, request->strip_count);
}
