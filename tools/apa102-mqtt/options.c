// SPDX-License-Identifier: GPL-2.0-only
/* The command line. No message repeats a value, which might be a password. */

#include <err.h>
#include <getopt.h>
#include <stdio.h>

#include "text/words.h"

#include "config.h"
#include "options.h"

static const char help[] =
	"Usage: apa102-mqtt [--config FILE] [--broker URL] [--setup | --forget]\n"
	"Make every LED strip and zone a light in Home Assistant, through an MQTT broker.\n"
	"\n"
	"      --setup        ask for the broker and a login, try them, save them,\n"
	"                     and enable the service\n"
	"      --forget       remove the lights that are gone from Home Assistant;\n"
	"                     if the service is stopped, all of this machine's\n"
	"      --config FILE  the configuration, in place of " CONFIG_PATH "\n"
	"      --broker URL   mqtt://HOST[:PORT] or mqtts://HOST[:PORT], in place of\n"
	"                     the configuration's\n"
	"  -h, --help         print this\n"
	"\n"
	"Without --setup or --forget, it runs until it is stopped.\n";

static void set_action(struct options *options, enum action action)
{
	if (options->action != ACTION_SERVE && options->action != action)
		errx(EXIT_USAGE, "--setup and --forget cannot be combined");
	options->action = action;
}

static void set_value(const char **value, const char *option)
{
	const char *text = text_trim(optarg);

	if (!*text)
		errx(EXIT_USAGE, "%s needs a value; try --help", option);
	if (*value && strcmp(*value, text))
		errx(EXIT_USAGE, "%s is given twice; keep one", option);
	*value = text;
}

static void refuse_option(const char *word)
{
	const char letter[] = { '-', optopt, '\0' };

	if (optopt > ' ')
		word = letter;
	if (text_is_one_of(word, "-u -p") || strstr(word, "-pass") || strstr(word, "-user"))
		errx(EXIT_USAGE, "every user can read a command line; give the login to --setup");
	errx(EXIT_USAGE, "cannot use the option '%.*s'; try --help", (int)strcspn(word, "=: "),
	     word);
}

void options_parse(struct options *options, int argc, char **argv)
{
	enum { CONFIG = 1, BROKER, SETUP, FORGET };
	static const struct option known[] = {
		{ "config", required_argument, NULL, CONFIG },
		{ "broker", required_argument, NULL, BROKER },
		{ "setup", no_argument, NULL, SETUP },
		{ "forget", no_argument, NULL, FORGET },
		{ "help", no_argument, NULL, 'h' },
		{ }
	};
	int option;

	*options = (struct options){ .action = ACTION_SERVE };
	while ((option = getopt_long(argc, argv, ":h", known, NULL)) != -1) {
		switch (option) {
		case CONFIG:
			set_value(&options->config, "--config");
			break;
		case BROKER:
			set_value(&options->broker, "--broker");
			break;
		case SETUP:
			set_action(options, ACTION_SETUP);
			break;
		case FORGET:
			set_action(options, ACTION_FORGET);
			break;
		case 'h':
			fputs(help, stdout);
			exit(EXIT_SUCCESS);
		case ':':
			errx(EXIT_USAGE, "%s needs a value; try --help", argv[optind - 1]);
		default:
			refuse_option(argv[optind - 1]);
		}
	}

	for (; optind < argc; optind++)
		if (!text_is_blank(argv[optind]))
			errx(EXIT_USAGE, "it takes only options, such as --setup or --broker URL");
}
