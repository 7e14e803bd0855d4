// SPDX-License-Identifier: GPL-2.0-only
/* The options on the command line */

#include <ctype.h>
#include <getopt.h>
#include <unistd.h>

#include "common/fail.h"
#include "ddp/packet.h"
#include "options.h"
#include "settings/values.h"
#include "text/pixels.h"
#include "text/units.h"
#include "text/words.h"

#define DEFAULT_TIMEOUT_SECONDS	5
#define MOST_SPEED		100
#define MOST_FPS		10000
/* As in: 1 hour 5 min 30 sec */
#define MOST_TIME_WORDS		6

static const struct option options[] = {
	{ "device", required_argument, NULL, 'd' },
	{ "time", required_argument, NULL, 't' },
	{ "pixels", required_argument, NULL, 'X' },
	{ "speed", required_argument, NULL, 'M' },
	{ "watch", no_argument, NULL, 'w' },
	{ "color", required_argument, NULL, 'C' },
	{ "colour", required_argument, NULL, 'C' },
	{ "json", no_argument, NULL, 'J' },
	{ "file", required_argument, NULL, 'I' },
	{ "picture", no_argument, NULL, 'k' },
	{ "picture-only", no_argument, NULL, 'K' },
	{ "log", no_argument, NULL, 'G' },
	{ "format", required_argument, NULL, 'F' },
	{ "fps", required_argument, NULL, 'R' },
	{ "loop", no_argument, NULL, 'L' },
	{ "bind", required_argument, NULL, 'B' },
	{ "port", required_argument, NULL, 'P' },
	{ "timeout", required_argument, NULL, 'T' },
	{ "start-channel", required_argument, NULL, 'S' },
	{ "rgbw", no_argument, NULL, 'Q' },
	{ "wait", no_argument, NULL, 'A' },
	{ "once", no_argument, NULL, 'O' },
	{ "saved", no_argument, NULL, 'E' },
	{ "all", no_argument, NULL, 'a' },
	{ "anyway", no_argument, NULL, 'Y' },
	{ "help", no_argument, NULL, 'h' },
	{ "version", no_argument, NULL, 'V' },
	/* Scripts may use these abbreviations, which newer options have made ambiguous. */
	{ "p", required_argument, NULL, 'P' },
	{ "pi", required_argument, NULL, 'X' },
	{ "s", required_argument, NULL, 'S' },
	{ "w", no_argument, NULL, 'w' },
	{ "wa", no_argument, NULL, 'w' },
	{ NULL, 0, NULL, 0 }
};

/* By the letters above: each option's last argument, "" if it takes none, NULL if it is absent */
static const char *given[128];
/* An earlier argument that a different one has replaced */
static const char *replaced[128];

const char *options_given(int letter)
{
	return given[letter];
}

/* The -1 in "set -1 red" and the -10% in "brightness -10%" are no options. */
static bool is_option(const char *word)
{
	return word[0] == '-' && word[1] && !isdigit((unsigned char)word[1]);
}

/* In a script with CRLF line ends, the last word may be just white space. */
static void add_word(struct request *request, char *word)
{
	if (*word)
		request->words[request->word_count++] = word;
}

/* Returns how many of @words make the longest time, as the shell cuts "1m 30s" apart. */
static size_t count_time_words(char *const *words, size_t count)
{
	bool found = false;
	double seconds;

	for (count = count < MOST_TIME_WORDS ? count : MOST_TIME_WORDS; count > 1; count--) {
		char *text = join_words(words, count);

		found = text_to_seconds(text, &seconds);
		free(text);
		if (found)
			break;
	}
	return count;
}

/* Returns the argument of the option just read, with any further words that belong to it. */
static const char *take_argument(int letter, int argc, char **argv)
{
	size_t used = 1, count = argc - optind + 1;
	char **words = argv + optind - 1;

	if (!optarg)
		return "";

	*words = text_trim(optarg);
	if (letter == 'X')
		used = pixels_count_words(words, count);
	else if (letter == 't' || letter == 'T')
		used = count_time_words(words, count);
	optind += used - 1;
	return used > 1 ? join_words(words, used) : *words;
}

static void note_option(struct request *request, int letter, const char *argument)
{
	if (letter == 'd' && request->device_count == MAX_STRIPS)
		errx(EXIT_USAGE, "there can be at most %d of --device", MAX_STRIPS);

	if (letter == 'd')
		request->devices[request->device_count++] = argument;
	else if (given[letter] && strcmp(given[letter], argument))
		replaced[letter] = given[letter];
	given[letter] = argument;
}

void options_read(struct request *request, int argc, char **argv)
{
	request->words = xcalloc(argc + 1, sizeof(*request->words));
	while (optind < argc) {
		char *at = argv[optind];
		int letter;

		if (!is_option(at)) {
			add_word(request, argv[optind++]);
			continue;
		}
		if (at[1] == '-')
			for (; *at && *at != '='; at++)
				*at = tolower((unsigned char)*at);

		letter = getopt_long(argc, argv, "+d:t:whV", options, NULL);
		if (letter < 0)
			break;
		if (letter == '?')
			errx(EXIT_USAGE, "wrong usage; try 'apa102ctl --help'");
		note_option(request, letter, take_argument(letter, argc, argv));
	}
	while (optind < argc)
		add_word(request, argv[optind++]);
}

/* What does the job that someone expects of an option which the command lacks */
static const struct {
	const char *commands;
	int letter;
	const char *advice;
} alternatives[] = {
	{ "off", 't', "to go dark slowly, write: fade off --time TIME" },
	{ "fill on", 't', "to get there slowly, write: fade COLOUR --time TIME" },
	{ "set", 't', "to get there slowly, write: fade COLOUR --pixels PIXELS --time TIME" },
	{ "off", 'X', "for some pixels, write: set PIXELS off" },
	{ "fill on set", 'X', "for some pixels, write: set PIXELS COLOUR" },
	{ "restore", 'k', "it shows a saved picture without being asked" },
};

static noreturn void fail_option(const char *name, const struct option *option)
{
	size_t i;

	for (i = 0; i < ARRAY_SIZE(alternatives); i++)
		if (alternatives[i].letter == option->val &&
		    text_is_one_of(name, alternatives[i].commands))
			errx(EXIT_USAGE, "%s does not take --%s; %s", name, option->name,
			     alternatives[i].advice);
	errx(EXIT_USAGE, "%s does not take --%s; try 'apa102ctl %s --help'", name, option->name,
	     name);
}

void options_check(const char *name, const char *letters)
{
	const struct option *option;

	for (option = options; option->name; option++)
		if (given[option->val] && !strchr(letters, option->val == 'a' ? 'd' : option->val))
			fail_option(name, option);
	if (given['a'] && given['d'])
		errx(EXIT_USAGE, "--all takes every strip; give either it or -d");
}

/* This is no error, so that a script can overrule an option in an alias. */
static void warn_of_repeats(void)
{
	const struct option *option;

	for (option = options; option->name; option++) {
		int letter = option->val;

		if (replaced[letter])
			warnx("--%s is given more than once: '%s' replaces '%s'%s", option->name,
			      given[letter], replaced[letter],
			      letter == 'X' ? "; for both, join them with a comma" : "");
		/* Some options have two names. */
		replaced[letter] = NULL;
	}
}

static double get_seconds(int letter, double otherwise)
{
	double seconds = otherwise;

	if (given[letter] && !text_to_seconds(given[letter], &seconds))
		errx(EXIT_USAGE, "cannot read the time '%s'; write 2, 0.5, 250ms, 1m30s or 1h",
		     given[letter]);
	return seconds;
}

static unsigned int get_number(int letter, const char *what, unsigned int max,
			       unsigned int otherwise)
{
	unsigned int number = otherwise;

	if (given[letter] && (!text_to_uint(given[letter], &number) || !number || number > max))
		errx(EXIT_USAGE, "the %s must be a number from 1 to %u, not '%s'", what, max,
		     given[letter]);
	return number;
}

static double get_timeout(void)
{
	if (given['T'] && text_is_one_of(given['T'], "never off none"))
		return 0;
	return get_seconds('T', DEFAULT_TIMEOUT_SECONDS);
}

/* It may be a fraction, as ffprobe prints it: 30000/1001 */
static double get_fps(void)
{
	const char *text = given['R'];
	double fps, divisor = 1;

	if (!text_take_quantity(&text, &fps) ||
	    (text_take(&text, "/") && !text_take_quantity(&text, &divisor)) ||
	    !(text_is_blank(text) || text_is_one_of(text, "fps hz")) ||
	    !fps || fps > MOST_FPS * divisor)
		errx(EXIT_USAGE,
		     "--fps must be above 0 and at most %d, such as 30 or 29.97, not '%s'",
		     MOST_FPS, given['R']);
	return fps / divisor;
}

static double get_speed(void)
{
	const char *text = given['M'];
	double speed, sign = text_take(&text, "-") ? -1 : 1;

	if (text_take_quantity(&text, &speed)) {
		if (text_take(&text, "%"))
			speed /= 100;
		else
			text_take(&text, "x");
		if (text_is_blank(text) && speed && speed <= MOST_SPEED)
			return sign * speed;
	}
	errx(EXIT_USAGE,
	     "--speed is a factor of at most %d, such as 2, 0.5, or -1 for backwards, not '%s'",
	     MOST_SPEED, given['M']);
}

static bool get_use_color(bool terminal)
{
	const char *when = given['C'], *no_color = getenv("NO_COLOR");

	if (!when || text_is(when, "auto"))
		return terminal && !(no_color && *no_color);
	if (!text_is(when, "always") && !text_is(when, "never"))
		errx(EXIT_USAGE, "--color must be auto, always or never, not '%s'", when);
	return text_is(when, "always");
}

void options_apply(struct request *request)
{
	const char *term = getenv("TERM");

	warn_of_repeats();
	request->log = given['G'];
	request->once = given['O'];
	request->saved = given['E'];
	request->all = given['a'];
	request->anyway = given['Y'];
	request->json = given['J'];
	request->watch = given['w'];
	request->terminal = isatty(STDOUT_FILENO) && !(term && !strcmp(term, "dumb"));
	request->use_color = get_use_color(request->terminal);
	request->time = get_seconds('t', -1);
	request->speed = given['M'] ? get_speed() : 1;
	request->timeout = get_timeout();
	request->port = get_number('P', "port", UINT16_MAX, DDP_PORT);
	request->start_channel = get_number('S', "start channel", INT32_MAX, 1);
	request->rgbw = given['Q'];
	request->wait = given['A'];
	request->file = given['I'];
	request->picture = given['k'];
	request->picture_only = given['K'];
	request->loop = given['L'];
	request->fps = given['R'] ? get_fps() : 0;

	if (given['F'] && !format_parse(given['F'], &request->format))
		errx(EXIT_USAGE, "--format must be %s, not '%s'; PPM needs none",
		     setting_rule(SETTING_FORMAT), given['F']);
	if (!udp_parse(given['B'] ?: "127.0.0.1", &request->bind))
		errx(EXIT_USAGE,
		     "cannot read the address '%s'; write one like 192.168.1.20, 0.0.0.0 or ::",
		     given['B']);
}
