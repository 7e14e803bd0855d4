// SPDX-License-Identifier: GPL-2.0-only
/* apa102ctl: reads the command line, finds the strips, and runs the command */

#include <unistd.h>

#include "command.h"
#include "commands/commands.h"
#include "common/fail.h"
#include "common/log.h"
#include "common/strips.h"
#include "draw/hint.h"
#include "operands.h"
#include "options.h"
#include "text/printable.h"
#include "text/words.h"

#define VERSION		"1.4.0"

static void run(struct request *request)
{
	const struct command *command = command_find(*request->words++);

	request->word_count--;
	request->command = command->name;
	request->options = command->options;
	request->is_still = command->is_still;
	if (!command->prints_escapes)
		printable_guard(&stdout, isatty(STDOUT_FILENO) ? _IOLBF : _IOFBF);

	options_check(request);
	if (options_given("log"))
		log_messages_at_exit();
	options_apply(request);
	if (!command->operands)
		operands_none(request);
	else if (command->read_operands)
		command->read_operands(request);

	if (usage_names_have(command->options, "device") && !command->finds_strips)
		strips_find(request);
	hint_rectangle(request->strips, request->strip_count, request->pixels);
	command->run(request);
}

int main(int argc, char **argv)
{
	static struct request request = { .version = VERSION };

	printable_guard(&stderr, _IONBF);
	options_read(&request, argc, argv);
	if (options_given("help") || options_given("reference") ||
	    (request.word_count && text_is(*request.words, "help")))
		command_help(&request);
	else if (options_given("version"))
		puts("apa102ctl " VERSION);
	else
		run(&request);

	if (fflush(stdout) || ferror(stdout))
		err(EXIT_FAILURE, "cannot write the output");
	return EXIT_SUCCESS;
}
