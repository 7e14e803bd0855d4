// SPDX-License-Identifier: GPL-2.0-only
/* The command line. No message repeats a value, which might be a password. */

#include <err.h>

#include "config.h"

static void set_action(struct options *options, enum action action)
{
	if (options->action != ACTION_SERVE && options->action != action)
		errx(EXIT_USAGE, "--setup and --forget cannot be combined");
	options->action = action;
}

static void read_setup(void *options, const char *nothing)
{
	set_action(options, ACTION_SETUP);
}

static void read_forget(void *options, const char *nothing)
{
	set_action(options, ACTION_FORGET);
}

static void set_once(const char **value, const char *option, const char *text)
{
	if (!*text)
		errx(EXIT_USAGE, "%s needs a value; try --help", option);
	if (*value && strcmp(*value, text))
		errx(EXIT_USAGE, "%s is given twice; keep one", option);
	*value = text;
}

static void read_config(void *options, const char *path)
{
	set_once(&((struct options *)options)->config, "--config", path);
}

static void read_broker(void *options, const char *url)
{
	set_once(&((struct options *)options)->broker, "--broker", url);
}

static void refuse_login(void *options, const char *nothing)
{
	errx(EXIT_USAGE, "every user can read a command line; give the login to --setup");
}

static const struct usage_option known[] = {
	{ "setup", .read = read_setup,
	  .help = "Ask for the broker and a login, and try them. If they\n"
		  "work, save them, enable the service and start it\n"
		  "afresh. The answers may come from a pipe, one a line.\n"
		  "With --config and another file, the service is left\n"
		  "alone.\n" },
	{ "forget", .read = read_forget,
	  .help = "Remove the lights that are gone from Home Assistant.\n"
		  "If the service is stopped, remove all of this\n"
		  "machine's.\n" },
	{ "config", .value = "FILE", .read = read_config, .otherwise = CONFIG_PATH,
	  .help = "The configuration.\n" },
	{ "broker", .value = "URL", .read = read_broker,
	  .help = "mqtt://HOST[:PORT] or mqtts://HOST[:PORT], in place of\n"
		  "the configuration's broker, with its login.\n" },
	{ "help", 'h', .member = offsetof(struct options, help),
	  .help = "Print a summary.\n" },
	{ "username", 'u', .aliases = "user", .value = "NAME", .read = refuse_login },
	{ "password", 'p', .aliases = "pass passwd", .value = "TEXT", .read = refuse_login },
	{ "pw", 'P', .value = "TEXT", .read = refuse_login },
	/* For "make reference" */
	{ "reference", .value = "SUFFIX", .member = offsetof(struct options, reference) },
	{ }
};

void options_parse(struct options *options, char **argv)
{
	struct usage_reader reader = { .options = known, .words = argv + 1 };
	struct error error;

	*options = (struct options){ .action = ACTION_SERVE };
	while (!options->help && usage_next(&reader, &error)) {
		if (!reader.option)
			errx(EXIT_USAGE, "it takes only options, such as --setup or --broker URL");
		usage_store(reader.option, options, reader.value);
	}

	if (options->help) {
		puts("Usage: apa102-mqtt [--config FILE] [--broker URL] [--setup | --forget]\n"
		     "Make every LED strip and zone a light in Home Assistant, through an MQTT broker.\n"
		     "Without --setup or --forget, it runs until it is stopped.\n");
		usage_print_options(stdout, known, NULL);
		exit(EXIT_SUCCESS);
	}
	if (error.code)
		errx(EXIT_USAGE, "%s; try --help", error.message);
	if (options->reference) {
		usage_roff_options(stdout, known);
		exit(EXIT_SUCCESS);
	}
}
