// SPDX-License-Identifier: GPL-2.0-only
/* The command on: back to the picture that off has replaced */

#include "commands/commands.h"
#include "common/fail.h"
#include "draw/hint.h"
#include "draw/switch.h"

static bool bring_back(const struct strip *strip)
{
	struct snapshot snapshot;
	struct error warning;
	bool ok, lit = true;

	if (!lamp_recall(strip, &snapshot, &warning, &failure))
		return false;
	if (warning.code)
		warnx("%s gets white in place of its picture: %s", strip->name, warning.message);

	ok = switch_show(strip, &snapshot) && lamp_is_lit(strip, &lit, &failure);
	snapshot_free(&snapshot);
	if (!lit)
		hint_triggers(strip, NULL);
	return ok;
}

void command_on(const struct request *request)
{
	const struct strip *strip, *end = request->strips + request->strip_count;
	bool failed = false;

	for (strip = request->strips; strip < end; strip++)
		must(device_check_access(strip, &failure));

	/* A failing bus must not keep the other strips dark. */
	for (strip = request->strips; strip < end; strip++) {
		if ((!lamp_is_faded(strip) && switch_is_on(strip)) || bring_back(strip)) {
			hint_dimmed(strip);
		} else {
			warnx("%s", failure.message);
			failed = true;
		}
	}
	if (failed)
		exit(EXIT_FAILURE);
}
