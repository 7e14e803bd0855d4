// SPDX-License-Identifier: GPL-2.0-only
/* The command fill: one colour for the whole strip */

#include "commands/commands.h"
#include "draw/paint.h"

void command_fill(const struct request *request)
{
	struct stroke all = { .color = request->color };

	paint(request->strips, request->strip_count, &all, 1);
}
