// SPDX-License-Identifier: GPL-2.0-only
/* apa102-mqtt: the strips as lights in Home Assistant */

#include <err.h>

#include "text/printable.h"

#include "actions.h"

int main(int argc, char **argv)
{
	static struct config config;
	struct options options;
	struct error error;
	bool ok;

	printable_guard(&stderr, _IOLBF);
	options_parse(&options, argv);
	if (options.action == ACTION_SETUP)
		return setup_run(&options);
	if (!config_load(&config, &options, &error))
		errx(EXIT_USAGE, "%s", error.message);

	ok = options.action == ACTION_FORGET ? forget_run(&config, &error) :
					       service_run(&config, &error);
	if (!ok)
		errx(error.code == ERROR_USAGE ? EXIT_USAGE : EXIT_FAILURE, "%s", error.message);
	return EXIT_SUCCESS;
}
