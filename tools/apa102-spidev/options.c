// SPDX-License-Identifier: GPL-2.0-only
/* The command line */

#include <err.h>

#include "strip/layers.h"
#include "text/words.h"

#include "options.h"
#include "stream.h"

#define MAX_BUS		32767
#define MAX_SELECT	255

static void read_node(void *into, const char *text)
{
	struct options *options = into;
	unsigned int bus, select;
	const char *at = text;

	text_take(&at, "/dev/");
	text_take(&at, "spidev");
	if (!text_take_uint(&at, &bus) || !text_take(&at, ".") || !text_to_uint(at, &select) ||
	    bus > MAX_BUS || select > MAX_SELECT)
		errx(EXIT_USAGE, "--as takes a name like spidev0.1, not '%s'", text);
	if (!names_add(&options->nodes, bus, select))
		errx(EXIT_USAGE, "--as can name at most %d nodes", MAX_NODES);
}

static void read_pixels(void *into, const char *text)
{
	struct options *options = into;
	unsigned int pixels;

	if (!text_to_uint(text, &pixels) || !pixels || pixels > MAX_PIXELS)
		errx(EXIT_USAGE, "--pixels takes a number from 1 to %d, not '%s'",
		     MAX_PIXELS, text);
	if (options->pixels && options->pixels != pixels)
		errx(EXIT_USAGE, "--pixels is given twice, as %u and %u; keep one",
		     options->pixels, pixels);
	options->pixels = pixels;
}

static void read_layer(void *into, const char *text)
{
	struct options *options = into;

	if (!text_to_uint(text, &options->layer) || !options->layer ||
	    options->layer > APA102_MAX_PRIORITY)
		errx(EXIT_USAGE, "--layer takes a number from 1 to %d, not '%s'",
		     APA102_MAX_PRIORITY, text);
}

static void read_strip(void *into, const char *name)
{
	struct options *options = into;

	text_take(&name, "/dev/");
	if (!*name)
		errx(EXIT_USAGE, "-d takes the name of a strip");
	if (options->strip && strcmp(options->strip, name))
		errx(EXIT_USAGE, "-d is given twice, as '%s' and '%s'; %s", options->strip, name,
		     "run one apa102-spidev for each strip");
	options->strip = name;
}

static const struct usage_option known[] = {
	{ "device", 'd', .value = "NAME", .read = read_strip,
	  .help = "The strip, by its name or label, if there are several.\n" },
	{ "as", .value = "spidevB.C", .read = read_node,
	  .help = "A node to provide. Repeat it for up to 16 nodes, which\n"
		  "all draw on the same strip. By default they are the\n"
		  "node of the strip's own bus and chip select, and those\n"
		  "that the parameter 'alone' took away.\n" },
	{ "pixels", .value = "N", .read = read_pixels,
	  .help = "The program's pixels, if it has fewer than the strip.\n"
		  "Many programs end each update with 0xff bytes, which\n"
		  "would otherwise show as white pixels.\n" },
	{ "layer", .value = "N", .read = read_layer,
	  .help = "Draw on a layer, from 1 to 255, over the picture. It\n"
		  "goes when no program has a node open any more.\n" },
	{ "help", 'h', .member = offsetof(struct options, help),
	  .help = "Print a summary.\n" },
	/* For "make reference" */
	{ "reference", .value = "SUFFIX", .member = offsetof(struct options, reference) },
	{ }
};

void options_parse(struct options *options, char **argv)
{
	struct usage_reader reader = { .options = known, .words = argv + 1 };
	struct error error;

	while (!options->help && usage_next(&reader, &error)) {
		if (!reader.option)
			errx(EXIT_USAGE, "'%s' is not an option; try --help", reader.value);
		usage_store(reader.option, options, reader.value);
	}

	if (options->help) {
		puts("Usage: apa102-spidev [OPTION...]\n"
		     "Provide spidev nodes, and show what programs send to them on an LED strip.\n"
		     "It needs root to create the nodes, and runs until it is stopped.\n");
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
