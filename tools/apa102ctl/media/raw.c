// SPDX-License-Identifier: GPL-2.0-only
/* The source for raw frames */

#include <unistd.h>

#include "media/raw.h"
#include "common/fail.h"
#include "media/signature.h"

struct raw {
	struct source source;
	struct input *input;
	unsigned int length;
	/* No --format was given. */
	bool is_guessed;
	/* The bytes are played as raw frames, but are still watched for a header. */
	bool unsure;
};

static noreturn void fail_leftover(const struct raw *raw, size_t leftover)
{
	errx(EXIT_FAILURE,
	     "%s ends with part of a frame: %zu bytes, where %u pixels of %s take %u\n"
	     "%sCheck its size and --format.", raw->input->name, leftover, raw->length,
	     format_name(raw->source.format), raw->length * raw->source.format,
	     raw->is_guessed ? "It is no kind of picture or video that play knows.\n" : "");
}

static void watch_for_header(struct raw *raw)
{
	const struct input *input = raw->input;
	const char *kind;
	enum signature found = signature_find(input->bytes, input->end, &kind);

	if (found != SIGNATURE_NONE && found != SIGNATURE_UNSURE)
		errx(EXIT_FAILURE,
		     "%s is %s, but its header came too slowly to tell in time\n"
		     "If it really is raw frames, give its --format.", input->name, kind);
	raw->unsure = input->end < SIGNATURE_MOST_BYTES;
}

static bool next_raw(struct source *source, struct frame *frame)
{
	struct raw *raw = (struct raw *)source;
	struct input *input = raw->input;
	size_t leftover;

	*frame = (struct frame){ .bytes = input_take(input, raw->length * source->format) };
	if (raw->unsure)
		watch_for_header(raw);

	leftover = input->end - input->at;
	if (!frame->bytes && !input->cut_short && leftover > (input_peek(input, 0) == '\n'))
		fail_leftover(raw, leftover);
	return frame->bytes;
}

static void rewind_raw(struct source *source)
{
	input_rewind(((struct raw *)source)->input);
}

size_t raw_leftover(const struct input *input, size_t frame_size)
{
	size_t leftover = input->size > 0 ? input->size % frame_size : 0;
	char last = 0;

	/* The newline that echo adds does not count. */
	if (leftover == 1 && pread(input->fd, &last, 1, input->start + input->size - 1) == 1)
		return last != '\n';
	return leftover;
}

struct source *raw_open(struct input *input, const struct source_options *options)
{
	struct raw *raw = xcalloc(1, sizeof(*raw));
	enum format format = options->format ?: RGB24;
	size_t size = options->length * format, leftover = raw_leftover(input, size);

	*raw = (struct raw){
		.source = { .next = next_raw, .rewind = rewind_raw, .format = format },
		.input = input,
		.length = options->length,
		.is_guessed = !options->format,
		.unsure = !options->format,
	};
	if (leftover)
		fail_leftover(raw, leftover);
	if (input->size > 0)
		raw->source.frames = input->size / size;
	return &raw->source;
}
