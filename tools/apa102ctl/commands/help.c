// SPDX-License-Identifier: GPL-2.0-only
/* The tables of commands and options as --help, for the manual page, and for bash */

#include "attach/parameters.h"
#include "command.h"
#include "commands/commands.h"
#include "common/fail.h"
#include "effects/effect.h"
#include "operands.h"
#include "options.h"
#include "text/color_names.h"
#include "text/words.h"

#define USAGE_WIDTH	24

static const char settings_note[] =
	"Each also takes 'default', the value that the strip started with. max_ma\n"
	"and order are other names for current_limit_ma and color_order.\n";

/* Returns the text of a @command with all that belongs to it, for the caller to free. */
static char *full_text(const struct command *command)
{
	size_t size;
	enum setting s;
	char *text;
	FILE *file = open_memstream(&text, &size);

	must(file || error_no_memory(&failure));
	fputs(command->text, file);
	if (command->lists_settings) {
		fputs("The settings are:\n", file);
		for (s = 0; s < SETTINGS; s++)
			fprintf(file, "  %-22s %s\n", setting_name(s), setting_rule(s));
		fputs(settings_note, file);
	}
	must(!fclose(file) || error_no_memory(&failure));
	return text;
}

static void print_command(const struct command *command)
{
	const char *line, *operands = command->operands ?: "";
	char *text = full_text(command);

	printf("Usage: apa102ctl %s %s%s[OPTION...]\n%s\nOptions:\n", command->name, operands,
	       *operands ? " " : "", text);
	free(text);
	usage_print_options(stdout, options, command->options);
	usage_print_options(stdout, options, "help");
	if (strstr(operands, "COLOUR")) {
		putchar('\n');
		operands_explain_colors(stdout, false);
	}

	puts("\nExamples:");
	for (line = command->examples; *line; line = strchr(line, '\n') + 1)
		printf("  %.*s\n", (int)strcspn(line, "\n"), line);
}

static void print_summary(void)
{
	const struct command *command;

	puts("Usage: apa102ctl [-d NAME] COMMAND [ARGUMENT...] [OPTION...]\n"
	     "Set up and drive APA102, SK9822 and HD108 LED strips.\n"
	     "\n"
	     "Commands:");
	for (command = commands; command->name; command++)
		printf("  %s %-*s %s\n", command->name, USAGE_WIDTH - (int)strlen(command->name),
		       command->operands ?: "", command->summary);

	puts("\nOptions:");
	usage_print_options(stdout, options, "device all help version");
	putchar('\n');
	operands_explain_colors(stdout, false);
	puts("\n"
	     "Examples:\n"
	     "  apa102ctl fill orange\n"
	     "  apa102ctl set 0,4,8-11 hsv:200,100,50\n"
	     "  apa102ctl -d desk fade off --time 10m\n"
	     "  apa102ctl config gamma=2.2 && sudo apa102ctl save\n"
	     "  apa102ctl listen --bind 0.0.0.0\n"
	     "\n"
	     "Exit status: 0 on success, 1 on failure, 2 for a wrong command line.");
}

static void print_roff(void)
{
	const struct usage_option *option;
	const struct command *command;

	puts(".SH COMMANDS");
	for (command = commands; command->name; command++) {
		char *text = full_text(command);

		printf(".TP\n\\fB%s\\fR", command->name);
		if (command->operands)
			printf(" \\fI%s\\fR", command->operands);
		for (option = options; option->name; option++) {
			if (!usage_names_have(command->options, option->name) ||
			    usage_names_have("device all", option->name))
				continue;
			fputs(" [\\fB\\-\\-", stdout);
			usage_roff_words(stdout, option->name, strlen(option->name));
			printf(option->value ? "\\fR\\ \\fI%s\\fR]" : "\\fR]", option->value);
		}
		putchar('\n');
		usage_roff_text(stdout, text);
		free(text);
	}
	puts(".SH OPTIONS");
	usage_roff_options(stdout, options);
}

/* Each of the option's names is a key, so that the script knows that a value follows it. */
static void print_bash_option(const struct usage_option *option)
{
	char *names = xstrdup(option->aliases ?: ""), *rest = names;
	const char *name, *choices = option->choices ?: option->value;

	if (option->letter)
		printf("\t[-%c]='%s'\n", option->letter, choices);
	for (name = option->name; name && *name; name = strsep(&rest, " "))
		printf("\t[--%s]='%s'\n", name, choices);
	free(names);
}

/* The entries of an associative array, which apa102ctl.bash explains */
static void print_bash(void)
{
	const struct usage_option *option;
	const struct command *command;
	size_t i;

	for (command = commands; command->name; command++)
		printf("\t['%s options']='%s' ['%s operands']='%s'\n", command->name,
		       command->options, command->name, command->operands ?: "");
	for (option = options; option->name; option++)
		if (option->value && option->help)
			print_bash_option(option);

	fputs("\t[COMMAND]='", stdout);
	for (command = commands; command->name; command++)
		printf(" %s", command->name);
	fputs("'\n\t[EFFECT]='", stdout);
	for (i = 0; effects[i].name; i++)
		printf(" %s", effects[i].name);
	fputs("'\n\t[COLOUR]='", stdout);
	for (i = 0; led_names[i].name; i++)
		printf(" %s", led_names[i].name);
	fputs("'\n\t[SETTING]='", stdout);
	for (i = 0; i < SETTINGS; i++)
		printf(" %s=", setting_name(i));
	fputs("'\n\t[PARAMETER]='", stdout);
	for (i = 0; i < PARAMETERS; i++) {
		const struct parameter_spec *spec = parameter_spec(i);
		bool is_flag = spec->kind == KIND_FLAG || spec->kind == KIND_CHIP;

		printf(is_flag ? " %s" : " %s=", spec->name);
	}
	puts("'");
}

void command_help(const struct request *request)
{
	const char *suffix = options_given("reference"), *topic = *request->words;

	if (topic && text_is(topic, "help"))
		topic = request->words[1];

	if (suffix && !strcmp(suffix, "bash"))
		print_bash();
	else if (suffix)
		print_roff();
	else if (!topic || text_is(topic, "help"))
		print_summary();
	else if (text_is_one_of(topic, "colours colors"))
		operands_explain_colors(stdout, true);
	else
		print_command(command_find(topic));
}
