// SPDX-License-Identifier: GPL-2.0-only
/* The command check: why a strip is absent, dark or unprotected */

#include <stdio.h>

#include "check/checks.h"
#include "check/report.h"
#include "commands/commands.h"
#include "common/fail.h"

static void check_strip(const struct system *system, const struct strip *strip)
{
	facts_of_strip(strip);
	check_saved(strip);
	check_limit(strip);
	check_pins(strip);
	check_bus(system, strip);
	check_dimmed(strip);
	check_triggers(strip);
	check_layers(strip);
	check_rights(strip);
}

/* Causes come before their effects, so the first problem is the one to mend first. */
void command_check(const struct request *request)
{
	struct system system;
	bool asked_for;
	size_t i;

	system_read(&system);
	facts_of_system(&system, request->version);
	check_module(&system);
	asked_for = check_config_txt(&system);
	asked_for |= check_remembered();
	check_absent(&system, asked_for);
	for (i = 0; i < system.strip_count; i++)
		check_strip(&system, &system.strips[i]);

	if (!report_finish())
		exit(EXIT_FAILURE);
}
