// SPDX-License-Identifier: GPL-2.0-only
/* The command identify: the chips cannot be read, so it asks the user what they show */

#include <math.h>
#include <stdio.h>
#include <string.h>
#include <unistd.h>

#include "attach/record.h"
#include "attach/typed.h"
#include "attaching/edit.h"
#include "attaching/report.h"
#include "attaching/target.h"
#include "attaching/trial.h"
#include "base/event.h"
#include "commands/commands.h"
#include "common/fail.h"
#include "common/strips.h"
#include "draw/draw.h"
#include "lamp/snapshot.h"
#include "operands.h"
#include "strip/bus.h"
#include "strip/find.h"
#include "strip/shape.h"
#include "text/words.h"

/* Eight LEDs with one colour at an eighth of its light draw 20 mA, which any supply has. */
#define PATTERN_LEDS	8
#define PATTERN_LIGHT	0.125
/* If a pixel has many LEDs they get less light, but at least enough to tell the colour. */
#define LEAST_LIGHT	0.02

#define NO_ANSWER	(-1)

/* The index of a colour here is that of its channel. */
static const char *const color_answers[] = { "red", "green", "blue", "none", NULL };
static const char *const no_yes[] = { "no", "yes", NULL };
static const char channel_letters[] = "rgb";

struct quiz {
	const struct strip *strip;
	struct shape shape;
	struct canvas canvas;
	/* The pixels that are to be lit */
	bool *pattern;
	/* For each colour byte on the wire, a colour that lights it alone */
	struct color probe[CHANNELS];

	char order[CHANNELS + 1];
	unsigned int length;

	struct spi_device device;
	/* The strip exists only for these questions. */
	bool is_trial;
	/* The parameters for attach. Once they are known, no answer is needed any more. */
	char parameters[STRIP_TEXT_SIZE];
};

/* Choose the pixels of a few LEDs from the place @first, and before @end. */
static void choose_pattern(struct quiz *quiz, unsigned int first, unsigned int end)
{
	unsigned int place, count = 0;

	memset(quiz->pattern, false, quiz->strip->length);
	for (place = first; place < end && count < PATTERN_LEDS; place++) {
		unsigned int index = quiz->shape.indexes[place];

		if (index < quiz->strip->length) {
			quiz->pattern[index] = true;
			count++;
		}
	}
}

static double pattern_light(const struct quiz *quiz)
{
	unsigned int place, count = 0;

	for (place = 0; place < quiz->shape.places; place++)
		if (quiz->shape.indexes[place] < quiz->strip->length)
			count += quiz->pattern[quiz->shape.indexes[place]];
	return fmax(PATTERN_LIGHT * PATTERN_LEDS / fmax(count, PATTERN_LEDS), LEAST_LIGHT);
}

/* The colours make up for the settings, so no setting has to be changed and put back. */
static void choose_probes(struct quiz *quiz)
{
	const struct strip *strip = quiz->strip;
	char order[STRIP_TEXT_SIZE], white_balance[STRIP_TEXT_SIZE];
	const char *gains = white_balance;
	double brightness = read_number(strip, "brightness") / 255;
	double level = read_number(strip, "global_brightness") / 31;
	double gamma[CHANNELS];
	unsigned int c, gain = 0;

	must(strip_read_gamma(strip, gamma, &failure));
	must(strip_read_text(strip, "color_order", order, &failure));
	must(strip_read_text(strip, "white_balance", white_balance, &failure));
	for (c = 0; c < CHANNELS; c++) {
		const char *place = strchr(order, channel_letters[c]);
		double most;

		if (!place || place - order >= CHANNELS || !text_take_uint(&gains, &gain))
			errx(EXIT_FAILURE, "cannot make sense of the settings of %s", strip->name);

		most = gain / 255.0 * brightness * level;
		if (most < 1.0 / 255)
			errx(EXIT_FAILURE,
			     "%s is dimmed too far to see anything\n"
			     "Raise brightness, global_brightness or white_balance with 'apa102ctl config'.",
			     strip->name);

		quiz->probe[place - order].channel[c] =
			COLOR_MAX * pow(fmin(pattern_light(quiz) / most, 1), 1 / gamma[c]);
	}
}

static void light(struct quiz *quiz, unsigned int byte)
{
	unsigned int i;

	for (i = 0; i < quiz->strip->length; i++)
		device_pack(&quiz->canvas.device, i, quiz->pattern[i] ? quiz->probe[byte] : BLACK);
	must(canvas_draw(&quiz->canvas, &failure));
}

/* The user's answers mean nothing once another command draws too. */
static bool is_alone(const struct quiz *quiz)
{
	return quiz->canvas.count == quiz->strip->length;
}

/* It reads byte by byte, since poll() would not see answers in the buffer of stdio. */
static bool read_line(struct quiz *quiz, char *line, size_t size)
{
	size_t used = 0;

	for (;;) {
		struct pollfd input = { .fd = STDIN_FILENO, .events = POLLIN };
		char byte;

		if (!event_wait(&input, 1, clock_now() + CANVAS_LOOK_SECONDS))
			return false;
		must(canvas_answer_claims(&quiz->canvas, &failure));
		if (!is_alone(quiz))
			return false;
		if (!input.revents)
			continue;

		line[used] = '\0';
		if (read(STDIN_FILENO, &byte, 1) != 1)
			return used;
		if (byte == '\n')
			return true;
		if (used < size - 1)
			line[used++] = byte;
	}
}

/* Returns the answer's index in @answers, or NO_ANSWER. The first letter is enough. */
static int ask(struct quiz *quiz, const char *question, const char *const *answers)
{
	char line[256];
	int i;

	for (;;) {
		fprintf(stderr, "%s [", question);
		for (i = 0; answers[i]; i++)
			fprintf(stderr, "%s%s", answers[i], answers[i + 1] ? "/" : "] ");

		if (!read_line(quiz, line, sizeof(line)))
			break;
		if (!isatty(STDIN_FILENO))
			fputc('\n', stderr);

		for (i = 0; answers[i]; i++) {
			const char initial[] = { answers[i][0], '\0' };

			if (text_is(line, answers[i]) || text_is(line, initial))
				return i;
		}
		fputs("Please answer with one of the words in brackets.\n", stderr);
	}

	fputc('\n', stderr);
	if (!is_alone(quiz))
		warnx("another command has taken %s; stop it, and try again", quiz->strip->name);
	else if (!event_stopped() && !*quiz->parameters)
		warnx("the input ended before the last question; run identify in a terminal");
	return NO_ANSWER;
}

/* The third colour follows from the first two, but asking for it catches a wrong answer. */
static bool find_order(struct quiz *quiz)
{
	unsigned int byte;

	for (byte = 0; byte < CHANNELS; byte++) {
		int answer;

		light(quiz, byte);
		answer = ask(quiz, byte ? "And now?" : "Which colour are the first pixels?",
			     color_answers);
		if (answer == NO_ANSWER)
			return false;

		if (answer == CHANNELS) {
			warnx("the strip does not light\n"
			      "Check that it has 5 V and shares ground with the board, that the wires go to\n"
			      "its input end (DI, CI), and that data and clock are not swapped.");
			return false;
		}
		if (strchr(quiz->order, channel_letters[answer])) {
			warnx("%s came twice, which no colour order explains\n"
			      "Try again; if it stays so, lower the clock with the parameter speed.",
			      color_answers[answer]);
			return false;
		}
		quiz->order[byte] = channel_letters[answer];
	}
	return true;
}

static int ask_if_present(struct quiz *quiz, unsigned int place)
{
	choose_pattern(quiz, place, quiz->shape.places);
	light(quiz, 0);
	return ask(quiz, "Is any pixel lit?", no_yes);
}

/* The strip may be longer than configured. Those LEDs cannot be lit, so ask the user. */
static bool confirm_end(struct quiz *quiz)
{
	int answer;

	choose_pattern(quiz, quiz->length - 1, quiz->shape.places);
	light(quiz, 0);
	answer = ask(quiz, "Is the lit pixel the very last of the strip?", no_yes);
	if (!answer)
		warnx("the strip goes on after %u pixels; its colour order is %s\n%s",
		      quiz->length, quiz->order,
		      quiz->length < quiz->strip->length ?
		      "Try again; if it stays so, look for a broken pixel or joint there." :
		      quiz->device.described ?
		      "Attach it with leds= well above that, and try again." :
		      "Raise leds= in the overlay line well above that, reboot and try again.");
	return answer > 0;
}

static bool find_length(struct quiz *quiz)
{
	unsigned int least = 1, most = quiz->strip->length;

	while (least < most) {
		unsigned int guess = (least + most + 1) / 2;
		int answer = ask_if_present(quiz, guess - 1);

		if (answer == NO_ANSWER)
			return false;
		if (answer)
			least = guess;
		else
			most = guess - 1;
	}
	quiz->length = least;
	return confirm_end(quiz);
}

static void print_overlay_line(const struct quiz *quiz)
{
	const struct strip *strip = quiz->strip;
	const char *label = strip_label(strip);

	if (quiz->shape.has_map) {
		fputs("\nFor the line of your map's overlay:\n", stderr);
		printf("order=%s\n", quiz->order);
		return;
	}

	fputs("\nFor your overlay's line in /boot/firmware/config.txt. Keep its name and other\n"
	      "parameters. For other systems, and to undo it, see overlays.rst in the manual.\n",
	      stderr);
	printf("dtoverlay=apa102,leds=%u,order=%s", quiz->length, quiz->order);
	if (strip->height > 1)
		printf(",width=%u,height=%u", strip->width, strip->height);
	if (quiz->shape.group > 1)
		printf(",group=%u", quiz->shape.group);
	if (quiz->shape.is_mirrored)
		fputs(",mirror", stdout);
	if (label[strspn(label, "0123456789")])
		printf(",label=%s", label);
	putchar('\n');
}

/* A new strip gets a limit that a board can supply, unless its dark LEDs need most of that. */
static bool offer_to_attach(struct quiz *quiz)
{
	unsigned int limit = quiz->length + BOARD_MA / 2;
	char *at = quiz->parameters;

	if (quiz->shape.is_row)
		at += sprintf(at, "leds=%u ", quiz->length);
	at += sprintf(at, "order=%s", quiz->order);
	if (quiz->is_trial && !record_exists(&quiz->device))
		sprintf(at, " max_ma=%u", limit > BOARD_MA ? limit : BOARD_MA);

	fprintf(stderr, "\nThis command sets the strip up, now and for later boots.%s\n",
		!strstr(at, "max_ma") ? "" :
		"\nWith a supply of its own, raise max_ma to what that gives.");
	printf("sudo apa102ctl attach %s %s\n",
	       quiz->is_trial ? quiz->device.spidev : quiz->strip->name, quiz->parameters);
	fflush(stdout);
	return !geteuid() && ask(quiz, "Run it now?", no_yes) > 0;
}

static void attach_findings(struct quiz *quiz)
{
	struct edits edits = { };

	must(typed_words(&edits, (char *[]){ quiz->parameters }, 1, &failure));
	edit_attach(quiz->device.name, &edits, false);
}

static void find_strip(struct quiz *quiz, struct strip *strip, const char *name)
{
	struct bus_device spi;

	if (!strip_find(strip, name, &failure)) {
		must(failure.code != ERROR_USAGE && trial_is_possible(name));
		quiz->is_trial = trial_begin(&quiz->device, name);
		must(strip_find(strip, quiz->device.strip, &failure));
	}
	must(bus_read_device(&spi, strip, &failure) && spi_read(&quiz->device, spi.name, &failure));
}

/* @name may be NULL. It exits unless it finds the answers. */
static void identify(const char *name)
{
	struct strip found_strip, *strip = &found_strip;
	struct quiz quiz = { .strip = strip };
	bool found, wanted = false;
	struct snapshot before;

	find_strip(&quiz, strip, name);
	draw_open(&quiz.canvas, strip);
	must(shape_read(&quiz.shape, strip, &failure));
	quiz.length = quiz.shape.places;
	quiz.pattern = xcalloc(strip->length, sizeof(*quiz.pattern));
	choose_pattern(&quiz, 0, quiz.shape.first_section);
	choose_probes(&quiz);
	canvas_take(&quiz.canvas, NULL, CLAIM_AS_LOAN);
	must(snapshot_take_borrowed(&before, &quiz.canvas, &failure));

	fprintf(stderr, "Watch %s: a few pixels at a time will glow dimly.\n",
		quiz.is_trial ? "the strip" : strip->name);
	/* Whoever has described a panel, groups or a map knows the size. */
	found = find_order(&quiz) && (!quiz.shape.is_row || find_length(&quiz));
	if (found && quiz.device.described)
		wanted = offer_to_attach(&quiz);

	must(snapshot_put_back(&before, &quiz.canvas, &failure));
	snapshot_free(&before);
	draw_close(&quiz.canvas);
	free(quiz.pattern);
	shape_free(&quiz.shape);
	trial_end();
	event_die_if_stopped();
	if (!found)
		exit(EXIT_FAILURE);
	if (wanted)
		attach_findings(&quiz);
	else if (!quiz.device.described)
		print_overlay_line(&quiz);
}

void command_identify(const struct request *given)
{
	struct spi_device devices[MAX_STRIPS];
	struct request request = *given;
	size_t i, count;

	if (!request.all && !request.device_count && request.word_count &&
	    target_is_meant(*request.words)) {
		request.devices[request.device_count++] = *request.words++;
		request.word_count--;
	}
	operands_none(&request);
	if (request.all)
		strips_name_all(&request);

	event_catch_stop();
	if (request.device_count < 2) {
		identify(request.devices[0]);
		return;
	}

	count = target_find_each(devices, request.devices, request.device_count);
	for (i = 0; i < count; i++) {
		struct spi_device device;

		/* The name of a strip without a label can change when another one is attached. */
		must(spi_read(&device, devices[i].name, &failure));
		identify(target_name(&device));
		fflush(stdout);
	}
}
