// SPDX-License-Identifier: GPL-2.0-only
/* The command on: back to the picture that off has replaced */

#include "commands/commands.h"
#include "draw/switch.h"

void command_on(const struct request *request)
{
	switch_on(request->strips, request->strip_count);
}
