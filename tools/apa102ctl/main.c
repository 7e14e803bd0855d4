// SPDX-License-Identifier: GPL-2.0-only
/* apa102ctl: finds the command and its strips, and runs it */

#include <stdio.h>
#include <unistd.h>

#include "commands/commands.h"
#include "common/fail.h"
#include "common/log.h"
#include "common/strips.h"
#include "draw/hint.h"
#include "effects/effect.h"
#include "help.h"
#include "media/progress.h"
#include "operands.h"
#include "options.h"
#include "settings/values.h"
#include "strip/find.h"
#include "text/printable.h"
#include "text/words.h"

#define VERSION		"1.3.0"
#define TRY_HELP	"; try 'apa102ctl --help'"

enum strips {
	/* The command looks for strips itself. */
	OWN_SEARCH,
	/* It gets those of -d or --all in the request. */
	MANY_STRIPS,
};

static const struct command {
	const char *name;
	void (*run)(const struct request *request);
	/* NULL if the command reads its words itself */
	void (*read_operands)(struct request *request, const char *name);
	enum strips strips;
	/* The options that it takes, by their letters in options.c; d includes --all */
	const char *options;
} commands[] = {
	{ "list", command_list, operands_none, OWN_SEARCH, "J" },
	{ "check", command_check, operands_none, OWN_SEARCH, "" },
	{ "info", command_info, operands_none, MANY_STRIPS, "dJ" },
	{ "fill", command_fill, operands_color, MANY_STRIPS, "d" },
	{ "off", command_off, operands_none, MANY_STRIPS, "d" },
	{ "on", command_on, operands_none, MANY_STRIPS, "d" },
	{ "toggle", command_toggle, operands_none, MANY_STRIPS, "d" },
	{ "set", command_set, operands_strokes, MANY_STRIPS, "d" },
	{ "fade", command_fade, operands_color, MANY_STRIPS, "dtX" },
	{ "bar", command_bar, NULL, MANY_STRIPS, "dX" },
	{ "effect", command_effect, NULL, MANY_STRIPS, "dtXM" },
	{ "rainbow", command_rainbow, operands_none, MANY_STRIPS, "dtXM" },
	{ "play", command_play, operands_file, MANY_STRIPS, "dFRLS" },
	{ "trigger", command_trigger, NULL, MANY_STRIPS, "d" },
	{ "brightness", command_brightness, NULL, MANY_STRIPS, "dt" },
	{ "config", command_config, NULL, MANY_STRIPS, "d" },
	{ "save", command_save, operands_none, MANY_STRIPS, "dIkK" },
	{ "restore", command_restore, operands_none, MANY_STRIPS, "dIG" },
	{ "identify", command_identify, NULL, OWN_SEARCH, "d" },
	{ "attach", command_attach, NULL, OWN_SEARCH, "dOEG" },
	{ "detach", command_detach, NULL, OWN_SEARCH, "dOY" },
	{ "show", command_show, operands_none, MANY_STRIPS, "dwC" },
	{ "listen", command_listen, operands_none, OWN_SEARCH, "dBPTSQA" },
};

static const struct command *find_command(const char *name)
{
	const struct command *command = commands;
	struct color color;
	struct strip strip;

	if (!name)
		errx(EXIT_USAGE, "no command" TRY_HELP);

	for (; command < commands + ARRAY_SIZE(commands); command++)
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
	errx(EXIT_USAGE, "unknown command '%s'" TRY_HELP, name);
}

static void run(struct request request, FILE *plain_stderr)
{
	const struct command *command = find_command(*request.words);
	size_t i;

	/* show draws with escape sequences. */
	if (command->run != command_show)
		printable_guard(&stdout, isatty(STDOUT_FILENO) ? _IOLBF : _IOFBF);
	/* The line of progress has escape sequences of its own. */
	if (command->run == command_play && progress_possible())
		stderr = plain_stderr;

	options_check(command->name, command->options);
	if (options_given('G'))
		log_messages_at_exit();
	options_apply(&request);

	request.strokes = xcalloc(request.word_count, sizeof(*request.strokes));
	request.strokes->pixels = options_given('X');
	request.stroke_count = 1;
	request.words++;
	request.word_count--;
	if (command->read_operands)
		command->read_operands(&request, command->name);

	if (command->strips == MANY_STRIPS)
		strips_find(&request);
	for (i = 0; i < request.stroke_count; i++)
		hint_rectangle(request.strips, request.strip_count, request.strokes[i].pixels);
	command->run(&request);
	free(request.strokes);
}

static void help(const char *topic)
{
	if (!topic || text_is(topic, "help"))
		help_print();
	else if (text_is(topic, "colours") || text_is(topic, "colors"))
		help_print_color_names();
	else
		help_print_command(find_command(topic)->name);
}

int main(int argc, char **argv)
{
	struct request request = { .version = VERSION };
	FILE *plain_stderr = stderr;
	int i;

	printable_guard(&stderr, _IONBF);

	/* getopt_long() would not recognise "--json" with the CR of a CRLF script after it. */
	for (i = 1; i < argc; i++)
		argv[i] = text_trim(argv[i]);

	options_read(&request, argc, argv);
	if (request.word_count && text_is(request.words[0], "help"))
		help(request.words[1]);
	else if (options_given('h'))
		help(request.words[0]);
	else if (options_given('V'))
		puts("apa102ctl " VERSION);
	else
		run(request, plain_stderr);
	free(request.words);

	if (fflush(stdout) || ferror(stdout))
		err(EXIT_FAILURE, "cannot write the output");
	return EXIT_SUCCESS;
}
