// SPDX-License-Identifier: GPL-2.0-only
/* Finding a command by its name */

#include "command.h"
#include "commands/commands.h"
#include "common/fail.h"
#include "effects/effect.h"
#include "operands.h"
#include "settings/values.h"
#include "strip/find.h"
#include "text/words.h"

#define COMMAND(id, ...)	{ .name = #id, .run = command_##id, __VA_ARGS__ }

const struct command commands[] = {
#include "commands/table.h"
	{ }
};

const struct command *command_find(const char *name)
{
	const struct command *command = commands;
	struct color color;
	struct strip strip;

	if (!name)
		errx(EXIT_USAGE, "no command; try 'apa102ctl --help'");

	for (; command->name; command++)
		if (text_is(name, command->name))
			return command;

	if (setting_find(name) < SETTINGS)
		errx(EXIT_USAGE,
		     "unknown command '%s'; to change that setting, write: config %s=VALUE",
		     name, setting_name(setting_find(name)));
	if (effect_find(name))
		errx(EXIT_USAGE, "unknown command '%s'; for that effect, write: effect %s",
		     name, name);
	if (color_parse(name, &color))
		errx(EXIT_USAGE,
		     "unknown command '%s'; for that colour, write: fill %s", name, name);
	if (strip_find(&strip, name, &failure))
		errx(EXIT_USAGE, "unknown command '%s'; for that strip, write: -d %s", name, name);
	errx(EXIT_USAGE, "unknown command '%s'; try 'apa102ctl --help'", name);
}
