/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef APA102CTL_COMMON_REQUEST_H
#define APA102CTL_COMMON_REQUEST_H

#include <stdbool.h>

#include "ddp/udp.h"
#include "strip/format.h"
#include "strip/strip.h"
#include "text/color.h"

/* The answer to a DDP query lists them all, and xLights reads only 1024 bytes of it. */
#define MAX_STRIPS	16

/* A command line that has been read and checked */
struct request {
	const char *version;
	/* The name of the command, and those of the options that it takes */
	const char *command;
	const char *options;
	/* It takes --time only with --layer. */
	bool is_still;
	/* The argument of each --device, or after --all the name of each strip */
	const char *devices[MAX_STRIPS];
	unsigned int device_count;
	/* The strips that they name, or the only one. Some commands find their own. */
	struct strip strips[MAX_STRIPS];
	size_t strip_count;

	/* What follows the command */
	char **words;
	size_t word_count;
	/* From operands_color() */
	struct color color;

	/* The options, of which options.c tells more. One that is not given is 0 or its default. */
	const char *pixels;
	bool json;
	bool watch;
	/* Standard output is a terminal that takes escape sequences. */
	bool terminal;
	bool use_color;
	/* In seconds; negative if not given */
	double time;
	/* Of an effect: 1 is usual, and a negative one runs backwards. */
	double speed;
	/* A priority, or 0 for the picture */
	unsigned int layer;
	unsigned int count;

	const char *file;
	bool picture;
	bool picture_only;
	bool log;
	bool once;
	bool saved;
	bool all;
	bool anyway;
	enum format format;
	double fps;
	bool loop;

	union udp_address bind;
	unsigned int port;
	unsigned int start_channel;
	double timeout;
	bool rgbw;
	bool wait;
};

#endif
