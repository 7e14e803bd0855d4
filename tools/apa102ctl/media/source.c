// SPDX-License-Identifier: GPL-2.0-only
/* Finding out what an input is, and opening the source for that */

#include <ctype.h>
#include <sys/param.h>

#include "media/source.h"
#include "base/clock.h"
#include "common/fail.h"
#include "media/film.h"
#include "media/pictures.h"
#include "media/raw.h"
#include "media/sequence.h"

/*
 * The first frame of a short strip can look like the start of a header. It is
 * then held back until the input pauses for so long, or for so long in all.
 */
#define HEADER_PAUSE_SECONDS	0.5
#define HEADER_MOST_SECONDS	3

/* No picture, video or show begins with so many bytes of text. SVG is the exception. */
#define TEXT_BYTES		128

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

struct source *source_open(struct input *input, const struct source_options *options)
{
	enum signature found = SIGNATURE_NONE;

	if (!options->format)
		found = identify(input, options->length * RGB24);
	if (input->cut_short)
		return NULL;
	if (options->first_channel && found != SIGNATURE_FSEQ)
		errx(EXIT_USAGE, "--start-channel is for .fseq shows, and %s is not played as one",
		     input->name);

	if (found == SIGNATURE_NONE)
		return raw_open(input, options);
	if (found == SIGNATURE_NETPBM)
		return pictures_open(input, options);
	if (!input_make_file(input))
		return NULL;
	if (found == SIGNATURE_FSEQ)
		return sequence_open(input, options);
	return film_open(input, found, options);
}

void source_close(struct source *source)
{
	if (source->release)
		source->release(source);
	free(source);
}
