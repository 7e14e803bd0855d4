// SPDX-License-Identifier: GPL-2.0-only
/* Finding out what an input is, and taking frames from each kind */

#include <ctype.h>
#include <sys/param.h>
#include <unistd.h>

#include "base/clock.h"
#include "common/fail.h"
#include "media/film.h"
#include "media/fseq.h"
#include "media/netpbm.h"
#include "media/source.h"

/*
 * The first frame of a short strip can look like the start of a header. It is
 * then held back until the input pauses for so long, or for so long in all.
 */
#define HEADER_PAUSE_SECONDS	0.5
#define HEADER_MOST_SECONDS	3

/* No image, video or show begins with so many bytes of text. SVG is the exception. */
#define TEXT_BYTES		128

/* Returns how many bytes follow the last whole raw frame of a file. For a pipe it returns 0. */
static size_t raw_leftover(const struct input *input, size_t frame_size)
{
	size_t leftover = input->size > 0 ? input->size % frame_size : 0;
	char last = 0;

	/* The newline that echo adds does not count. */
	if (leftover == 1 && pread(input->fd, &last, 1, input->start + input->size - 1) == 1)
		return last != '\n';
	return leftover;
}

static noreturn void fail_leftover(const struct source *s, size_t leftover)
{
	unsigned int length = s->options->length;

	errx(EXIT_FAILURE,
	     "%s ends with part of a frame: %zu bytes, where %u pixels of %s take %u\n"
	     "%sCheck its size and --format.", s->input->name, leftover, length,
	     format_name(s->format), length * s->format,
	     s->options->format ? "" : "It is no kind of picture or video that play knows.\n");
}

static void watch_for_header(struct source *s)
{
	const struct input *input = s->input;
	const char *kind;
	enum signature found = signature_find(input->bytes, input->end, &kind);

	if (found != SIGNATURE_NONE && found != SIGNATURE_UNSURE)
		errx(EXIT_FAILURE,
		     "%s is %s, but its header came too slowly to tell in time\n"
		     "If it really is raw frames, give its --format.", input->name, kind);
	s->may_have_header = input->end < SIGNATURE_MOST_BYTES;
}

static bool next_raw(struct source *s, struct frame *frame)
{
	struct input *input = s->input;
	size_t leftover;

	frame->bytes = input_take(input, s->options->length * s->format);
	if (s->may_have_header)
		watch_for_header(s);

	leftover = input->end - input->at;
	if (!frame->bytes && !input->cut_short && leftover > (input_peek(input, 0) == '\n'))
		fail_leftover(s, leftover);
	return frame->bytes;
}

static void open_raw(struct source *s)
{
	size_t size = s->options->length * s->format, leftover = raw_leftover(s->input, size);

	if (leftover)
		fail_leftover(s, leftover);
	s->may_have_header = !s->options->format;
	s->frames = MAX(s->input->size, 0) / size;
}

static bool next_netpbm(struct source *s)
{
	const char *fault;

	if (netpbm_read(s->input, &s->fit, &fault))
		return true;
	if (fault && !s->input->cut_short)
		errx(EXIT_FAILURE, "%s: %s", s->input->name, fault);
	return false;
}

static bool next_of_show(struct source *s, struct frame *frame)
{
	if (s->show->next == s->show->frames)
		return false;
	if (!fseq_read(s->show, s->options->first_channel, s->options->length * RGB24,
		       s->channels, &failure))
		errx(EXIT_FAILURE, "%s: %s", s->input->name, failure.message);
	*frame = (struct frame){ .bytes = s->channels, .seconds = s->show->step_ms / 1e3 };
	return true;
}

/* With a wrong --start-channel the show would seem to play, but the pixels would be dark. */
static void check_channels(const struct source *s)
{
	uint32_t from = s->options->first_channel, count = s->options->length * RGB24;
	uint32_t held = fseq_held(s->show, from, count);
	const struct fseq_range *ranges = s->show->ranges;
	unsigned long long first = UINT32_MAX, end = 0;
	unsigned int i;

	for (i = 0; i < s->show->range_count; i++) {
		first = MIN(first, ranges[i].first);
		end = MAX(end, (uint64_t)ranges[i].first + ranges[i].count);
	}
	if (!held)
		errx(EXIT_FAILURE,
		     "%s has none of the channels %u to %u\n"
		     "Its first is %llu and its last %llu; choose with --start-channel.",
		     s->input->name, from + 1, from + count, first + 1, end);
	if (held < count)
		warnx("%s has only %u of the channels %u to %u; the others stay dark",
		      s->input->name, held, from + 1, from + count);
}

static void open_show(struct source *s)
{
	s->show = fseq_open(s->input->fd, &failure);
	if (!s->show)
		errx(EXIT_FAILURE, "%s: %s", s->input->name, failure.message);
	check_channels(s);
	s->channels = xcalloc(s->options->length, RGB24);
	s->seconds = s->show->step_ms / 1e3 * s->show->frames;
}

static enum signature await_signature(struct input *input, size_t frame_size, const char **kind)
{
	double give_up = NEVER, deadline = NEVER;
	enum signature found;

	do {
		size_t before = input->end;

		input_read_more(input, deadline);
		/* Without a whole frame there is nothing to show, so waiting costs nothing. */
		if (input->end > before && input->end >= frame_size) {
			give_up = fmin(give_up, clock_now() + HEADER_MOST_SECONDS);
			deadline = fmin(give_up, clock_now() + HEADER_PAUSE_SECONDS);
		}
		found = signature_find(input->bytes, input->end, kind);
		/* Some patterns begin with any bytes, and can still match later. */
		if (found == SIGNATURE_NONE && input->end < frame_size)
			found = SIGNATURE_UNSURE;
	} while (found == SIGNATURE_UNSURE && !input->ended && !input->cut_short &&
		 clock_now() < deadline);
	return found == SIGNATURE_UNSURE ? SIGNATURE_NONE : found;
}

/* A download that has failed often leaves the server's answer under the file's name. */
static void refuse_text(const struct input *input)
{
	size_t i, size = MIN(input->end, TEXT_BYTES);
	char text[TEXT_BYTES + 1] = "";
	const char *line;

	for (i = 0; i < size; i++) {
		if (!isprint(input->bytes[i]) && !isspace(input->bytes[i]))
			return;
		text[i] = isspace(input->bytes[i]) ? ' ' : input->bytes[i];
	}
	line = text + strspn(text, " ");
	errx(EXIT_FAILURE, "%s holds only text, as after a failed download. It begins:\n    %.72s",
	     input->name, line);
}

static enum signature identify(struct input *input, size_t frame_size)
{
	const char *kind;
	enum signature found = await_signature(input, frame_size, &kind);

	if (found == SIGNATURE_OTHER)
		errx(EXIT_FAILURE,
		     "%s is %s; play takes pictures, videos, .fseq shows and raw frames\n"
		     "If it really is raw frames, give its --format.", input->name, kind);
	/* The name counts only for a file that cannot be raw frames. */
	if (found != SIGNATURE_NONE || !raw_leftover(input, frame_size))
		return found;

	found = signature_by_name(input->name);
	if (found != SIGNATURE_NONE && found != SIGNATURE_SVG)
		refuse_text(input);
	return found;
}

bool source_open(struct source *s, struct input *input, const struct source_options *options)
{
	enum signature found = SIGNATURE_NONE;

	*s = (struct source){
		.input = input, .options = options, .format = options->format ?: RGB24
	};
	if (!options->format)
		found = identify(input, options->length * RGB24);
	if (input->cut_short)
		return false;
	if (options->first_channel && found != SIGNATURE_FSEQ)
		errx(EXIT_USAGE, "--start-channel is for .fseq shows, and %s is not played as one",
		     input->name);

	if (found != SIGNATURE_NONE && found != SIGNATURE_NETPBM && !input_make_file(input))
		return false;

	if (found == SIGNATURE_NONE) {
		open_raw(s);
	} else if (found == SIGNATURE_FSEQ) {
		open_show(s);
	} else {
		s->has_images = true;
		fit_init(&s->fit, options->width, options->height, options->image_format);
		if (found != SIGNATURE_NETPBM) {
			s->film = film_open(input, found, &s->fit, options->loops, &s->seconds);
			return s->film;
		}
	}
	return true;
}

bool source_next(struct source *s, struct frame *frame)
{
	*frame = (struct frame){ .bytes = s->fit.frame };
	if (!s->has_images)
		return s->show ? next_of_show(s, frame) : next_raw(s, frame);

	if (s->film ? !film_next(s->film, &frame->seconds) : !next_netpbm(s))
		return false;
	s->format = s->fit.format;
	return true;
}

void source_rewind(struct source *s)
{
	if (s->film)
		film_rewind(s->film);
	else if (s->show)
		fseq_rewind(s->show);
	else
		input_rewind(s->input);
}

void source_close(struct source *s)
{
	if (s->film)
		film_close(s->film);
	if (s->show)
		fseq_close(s->show);
	fit_free(&s->fit);
	free(s->channels);
}
