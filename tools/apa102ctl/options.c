// SPDX-License-Identifier: GPL-2.0-only
/* The options. To add one, give it a row here and a member in struct request. */

#include <sys/param.h>
#include <unistd.h>

#include "common/fail.h"
#include "options.h"
#include "settings/values.h"
#include "strip/layers.h"
#include "text/pixels.h"
#include "text/units.h"
#include "text/words.h"

#define MOST_SPEED	100
#define MOST_FPS	10000
#define MOST_COUNT	10000
/* As in: 1 hour 5 min 30 sec */
#define MOST_TIME_WORDS	6

/* Returns how many of @words make the longest time, as the shell cuts "1m 30s" apart. */
static size_t count_time_words(char *const *words, size_t count)
{
	double seconds;

	for (count = MIN(count, MOST_TIME_WORDS); count > 1; count--) {
		char *text = join_words(words, count);
		bool found = text_to_seconds(text, &seconds);

		free(text);
		if (found)
			break;
	}
	return count;
}

static double to_seconds(const char *text)
{
	double seconds;

	if (!text_to_seconds(text, &seconds))
		errx(EXIT_USAGE, "cannot read the time '%s'; write 2, 0.5, 250ms, 1m30s or 1h",
		     text);
	return seconds;
}

static unsigned int to_number(const char *text, const char *what, unsigned int most)
{
	unsigned int number;

	if (!text_to_uint(text, &number) || !number || number > most)
		errx(EXIT_USAGE, "the %s must be a number from 1 to %u, not '%s'", what, most,
		     text);
	return number;
}

static void read_time(void *into, const char *text)
{
	struct request *request = into;

	request->time = to_seconds(text);
}

static void read_timeout(void *into, const char *text)
{
	struct request *request = into;

	request->timeout = text_is_one_of(text, "never off none") ? 0 : to_seconds(text);
}

static void read_layer(void *into, const char *text)
{
	struct request *request = into;

	request->layer = to_number(text, "layer", APA102_MAX_PRIORITY);
}

static void read_count(void *into, const char *text)
{
	struct request *request = into;

	request->count = to_number(text, "count", MOST_COUNT);
}

static void read_port(void *into, const char *text)
{
	struct request *request = into;

	request->port = to_number(text, "port", UINT16_MAX);
}

static void read_start_channel(void *into, const char *text)
{
	struct request *request = into;

	request->start_channel = to_number(text, "start channel", INT32_MAX);
}

/* It may be a fraction, as ffprobe prints it: 30000/1001 */
static void read_fps(void *into, const char *text)
{
	struct request *request = into;
	const char *at = text;
	double fps, divisor = 1;

	if (!text_take_quantity(&at, &fps) ||
	    (text_take(&at, "/") && !text_take_quantity(&at, &divisor)) ||
	    !(text_is_blank(at) || text_is_one_of(at, "fps hz")) ||
	    !fps || fps > MOST_FPS * divisor)
		errx(EXIT_USAGE,
		     "--fps must be above 0 and at most %d, such as 30 or 29.97, not '%s'",
		     MOST_FPS, text);
	request->fps = fps / divisor;
}

static void read_speed(void *into, const char *text)
{
	struct request *request = into;
	const char *at = text;
	double speed = 0, sign = text_take(&at, "-") ? -1 : 1;

	text_take_quantity(&at, &speed);
	if (text_take(&at, "%"))
		speed /= 100;
	else
		text_take(&at, "x");
	if (!text_is_blank(at) || !speed || speed > MOST_SPEED)
		errx(EXIT_USAGE,
		     "--speed is a factor of at most %d, such as 2, 0.5, or -1 for backwards, not '%s'",
		     MOST_SPEED, text);
	request->speed = sign * speed;
}

static void read_color(void *into, const char *text)
{
	struct request *request = into;
	const char *term = getenv("TERM") ?: "", *no_color = getenv("NO_COLOR") ?: "";

	if (!text_is_one_of(text, "auto always never"))
		errx(EXIT_USAGE, "--color must be auto, always or never, not '%s'", text);
	request->terminal = isatty(STDOUT_FILENO) && strcmp(term, "dumb");
	request->use_color = text_is(text, "auto") ? request->terminal && !*no_color :
						     text_is(text, "always");
}

static void read_format(void *into, const char *text)
{
	struct request *request = into;

	if (!format_parse(text, &request->format))
		errx(EXIT_USAGE, "--format must be %s, not '%s'; PPM needs none",
		     setting_rule(SETTING_FORMAT), text);
}

static void read_bind(void *into, const char *text)
{
	struct request *request = into;

	if (!udp_parse(text, &request->bind))
		errx(EXIT_USAGE,
		     "cannot read the address '%s'; write one like 192.168.1.20, 0.0.0.0 or ::",
		     text);
}

#define MEMBER(name)	offsetof(struct request, name)

/* The short aliases are abbreviations that scripts may use, and newer options made ambiguous. */
const struct usage_option options[] = {
	{ "time", 't', .value = "TIME", .read = read_time, .count_words = count_time_words,
	  .help = "Seconds, or with units: 0.5, 250ms, 1m30s, 1h, 1:30.\n" },
	{ "pixels", .aliases = "pi", .value = "PIXELS", .member = MEMBER(pixels),
	  .count_words = pixels_count_words,
	  .help = "Only these, as for set: 5, 0,4,8-11, 5- or a zone.\n" },
	{ "speed", .value = "FACTOR", .read = read_speed, .otherwise = "1",
	  .help = "2 is twice as fast as usual, and -1 runs backwards.\n" },
	{ "layer", .value = "N", .read = read_layer,
	  .help = "Draw over the picture and over lower layers, 1 to 255,\n"
		  "for as long as the command runs. They show through\n"
		  "what is transparent, as in the colour '#ff000080'.\n" },
	{ "count", .value = "N", .read = read_count, .otherwise = "3",
	  .help = "How many times it blinks.\n" },
	{ "watch", 'w', .aliases = "w wa", .member = MEMBER(watch),
	  .help = "Draw the frame again whenever it changes; on a\n"
		  "terminal, as much of it as fits.\n" },
	{ "color", .aliases = "colour c co", .value = "WHEN", .read = read_color,
	  .otherwise = "auto", .choices = "auto always never",
	  .help = "always, never, or auto: on a terminal, unless NO_COLOR\n"
		  "is set. It is also spelled --colour.\n" },
	{ "json", .member = MEMBER(json),
	  .help = "Print JSON.\n" },
	{ "picture", .member = MEMBER(picture),
	  .help = "Save the picture too, in NAME.picture. A strip that is\n"
		  "off is saved as off, with the picture for 'on'.\n" },
	{ "picture-only", .member = MEMBER(picture_only),
	  .help = "Save the picture, and no setting. Once you enable the\n"
		  "unit apa102-remember, it does that at each shutdown.\n" },
	{ "file", .value = "FILE", .member = MEMBER(file),
	  .help = "Another settings file; - is standard output or input.\n"
		  "In a folder, which save creates for several strips,\n"
		  "each strip has a file of its own name.\n" },
	{ "once", .member = MEMBER(once),
	  .help = "Leave what is remembered for the next boot as it is.\n" },
	{ "saved", .member = MEMBER(saved),
	  .help = "Attach what is remembered, as udev does at boot.\n" },
	{ "anyway", .member = MEMBER(anyway),
	  .help = "Detach the strip even if a program has it open.\n" },
	{ "log", .member = MEMBER(log),
	  .help = "Act as at boot, and send messages to the kernel's log.\n" },
	{ "loop", .member = MEMBER(loop),
	  .help = "Start again at the end, until interrupted.\n" },
	{ "fps", .value = "N", .read = read_fps,
	  .help = "Show every frame, N a second: 30, 29.97 or 30000/1001.\n" },
	{ "format", .value = "FORMAT", .read = read_format, .choices = "rgb24 rgb48le lbgr32",
	  .help = "The input is raw frames, whatever it looks like:\n"
		  "rgb24, rgb48le or lbgr32. Otherwise raw means rgb24.\n" },
	{ "bind", .value = "ADDRESS", .read = read_bind,
	  .otherwise = "127.0.0.1", .choices = "127.0.0.1 0.0.0.0",
	  .help = "An IPv4 or IPv6 address of this machine. 0.0.0.0 lets\n"
		  "anyone on the network in: DDP has no authentication.\n" },
	{ "port", .aliases = "p", .value = "PORT", .read = read_port, .otherwise = "4048",
	  .help = "The UDP port to listen on.\n" },
	{ "timeout", .value = "TIME", .read = read_timeout, .count_words = count_time_words,
	  .otherwise = "5", .choices = "never",
	  .help = "Go dark this long after the last accepted packet, or\n"
		  "at exit. What was drawn after that packet stays. 0 or\n"
		  "never turns this off, as Hyperion needs.\n" },
	{ "start-channel", .aliases = "s", .value = "N", .read = read_start_channel,
	  .otherwise = "1",
	  .help = "The number that an .fseq show, or a sender such as\n"
		  "xLights or FPP, has for the strip's first channel.\n" },
	{ "rgbw", .member = MEMBER(rgbw),
	  .help = "Packets of type 0 or 1 have four channels a pixel, as\n"
		  "xLights and FPP send RGBW.\n" },
	{ "wait", .member = MEMBER(wait),
	  .help = "Wait for the strips to appear, and to come back when\n"
		  "attach changes one.\n" },
	{ "device", 'd', .value = "NAME",
	  .help = "The strip, if there are several: apa102-desk, desk or\n"
		  "/dev/apa102-desk. Repeat it for up to 16 strips.\n" },
	{ "all", .member = MEMBER(all),
	  .help = "Every strip, in the order of list.\n" },
	{ "help", 'h',
	  .help = "Print a summary; after a command, its own.\n" },
	{ "version", 'V',
	  .help = "Print the version.\n" },
	/* For "make reference" */
	{ "reference", .value = "SUFFIX" },
	{ }
};

/* For each option: its last value, and an earlier one that a different one has replaced */
static const char *given[ARRAY_SIZE(options)];
static const char *replaced[ARRAY_SIZE(options)];

const char *options_given(const char *name)
{
	size_t i = 0;

	while (strcmp(options[i].name, name))
		i++;
	return given[i];
}

static void note_option(struct request *request, size_t i, const char *value)
{
	if (!strcmp(options[i].name, "device")) {
		if (request->device_count == MAX_STRIPS)
			errx(EXIT_USAGE, "there can be at most %d of --device", MAX_STRIPS);
		request->devices[request->device_count++] = value;
		return;
	}

	if (given[i] && strcmp(given[i], value))
		replaced[i] = given[i];
	given[i] = value;
}

void options_read(struct request *request, int argc, char **argv)
{
	struct usage_reader reader = { .options = options, .words = argv + 1 };

	request->words = xcalloc(argc, sizeof(*request->words));
	while (usage_next(&reader, &failure)) {
		if (reader.option)
			note_option(request, reader.option - options, reader.value);
		else
			request->words[request->word_count++] = reader.value;
	}
	must(!failure.code || error_append(&failure, "; try 'apa102ctl --help'"));
}

/* Options that people try on a command that lacks them, and what to write in their place */
static const struct {
	const char *commands;
	const char *option;
	const char *advice;
} alternatives[] = {
	{ "off", "time", "to go dark slowly, write: fade off --time TIME" },
	{ "fill", "time", "to show it for a while, add: --layer 10\n"
			  "To get there slowly, write: fade COLOUR --time TIME" },
	{ "on", "time", "to get there slowly, write: fade COLOUR --time TIME" },
	{ "set", "time", "to get there slowly, write: fade COLOUR --pixels PIXELS --time TIME" },
	{ "bar", "time", "to show it for a while, add: --layer 10" },
	{ "off", "pixels", "for some pixels, write: set PIXELS off" },
	{ "fill on set", "pixels", "for some pixels, write: set PIXELS COLOUR" },
	{ "off", "layer", "to end one layer, write: fill transparent --layer N --time 0" },
	{ "restore", "picture", "it shows a saved picture without being asked" },
};

bool options_allow(const struct request *request, const char *option)
{
	if (request->is_still && !strcmp(option, "time"))
		return options_given("layer");
	return usage_names_have(request->options, option);
}

static void check_option(const struct request *request, const char *option)
{
	const char *command = request->command;
	size_t i;

	if (options_allow(request, option))
		return;

	for (i = 0; i < ARRAY_SIZE(alternatives); i++)
		if (!strcmp(alternatives[i].option, option) &&
		    usage_names_have(alternatives[i].commands, command))
			errx(EXIT_USAGE, "%s does not take --%s; %s", command, option,
			     alternatives[i].advice);
	errx(EXIT_USAGE, "%s does not take --%s; try 'apa102ctl %s --help'", command, option,
	     command);
}

void options_check(const struct request *request)
{
	size_t i;

	if (request->device_count)
		check_option(request, "device");
	for (i = 0; options[i].name; i++)
		if (given[i])
			check_option(request, options[i].name);
	if (options_given("all") && request->device_count)
		errx(EXIT_USAGE, "--all takes every strip; give either it or -d");
}

void options_apply(struct request *request)
{
	size_t i;

	request->time = -1;
	for (i = 0; options[i].name; i++) {
		const char *value = given[i] ?: options[i].otherwise;

		/* This is no error, so that a script can overrule an option in an alias. */
		if (replaced[i])
			warnx("--%s is given more than once: '%s' replaces '%s'%s", options[i].name,
			      value, replaced[i],
			      strcmp(options[i].name, "pixels") ? "" :
			      "; for both, join them with a comma");
		if (value)
			usage_store(&options[i], request, value);
	}
}
