/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef APA102CTL_COMMANDS_COMMANDS_H
#define APA102CTL_COMMANDS_COMMANDS_H

#include "common/request.h"

/* Declare a function for each row of the table, and for help. One that fails says why and exits. */
#define COMMAND(id, ...)	command_##id(const struct request *request)
void
#include "commands/table.h"
COMMAND(help);
#undef COMMAND

#endif
