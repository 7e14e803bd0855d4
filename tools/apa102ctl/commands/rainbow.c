// SPDX-License-Identifier: GPL-2.0-only
/* The command rainbow, which is short for "effect rainbow" */

#include "commands/commands.h"
#include "draw/perform.h"

void command_rainbow(const struct request *request)
{
	perform(request, effect_find("rainbow"), BLACK);
}
