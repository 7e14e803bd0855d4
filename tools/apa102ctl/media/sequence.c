// SPDX-License-Identifier: GPL-2.0-only
/* The source for a sequence of xLights or FPP: a show in an .fseq file */

#include <sys/param.h>

#include "common/fail.h"
#include "media/fseq.h"
#include "media/sequence.h"

struct sequence {
	struct source source;
	const char *name;
	struct fseq show;
	/* The channels that are played */
	uint32_t first;
	uint32_t count;
	uint8_t channels[];
};

static bool next_step(struct source *source, struct frame *frame)
{
	struct sequence *s = (struct sequence *)source;

	if (s->show.next == s->show.header.frames)
		return false;
	if (!fseq_read(&s->show, s->first, s->count, s->channels, &failure))
		errx(EXIT_FAILURE, "%s: %s", s->name, failure.message);
	*frame = (struct frame){ .bytes = s->channels, .seconds = s->show.header.step_ms / 1e3 };
	return true;
}

static void rewind_sequence(struct source *source)
{
	fseq_rewind(&((struct sequence *)source)->show);
}

static void release_sequence(struct source *source)
{
	fseq_close(&((struct sequence *)source)->show);
}

/* With a wrong --start-channel the show would seem to play, but the pixels would be dark. */
static void check_channels(const struct sequence *s)
{
	const struct fseq_header *header = &s->show.header;
	uint32_t held = fseq_held(&s->show, s->first, s->count);
	unsigned long long first = UINT32_MAX, end = 0;
	unsigned int i;

	for (i = 0; i < header->range_count; i++) {
		first = MIN(first, header->ranges[i].first);
		end = MAX(end, (uint64_t)header->ranges[i].first + header->ranges[i].count);
	}
	if (!held)
		errx(EXIT_FAILURE,
		     "%s has none of the channels %u to %u\n"
		     "Its first is %llu and its last %llu; choose with --start-channel.",
		     s->name, s->first + 1, s->first + s->count, first + 1, end);
	if (held < s->count)
		warnx("%s has only %u of the channels %u to %u; the others stay dark", s->name,
		      held, s->first + 1, s->first + s->count);
}

struct source *sequence_open(struct input *input, const struct source_options *options)
{
	struct sequence *s = xcalloc(1, sizeof(*s) + options->length * RGB24);

	s->name = input->name;
	s->first = options->first_channel;
	s->count = options->length * RGB24;
	if (!fseq_open(&s->show, input->fd, 0, &failure))
		errx(EXIT_FAILURE, "%s: %s", s->name, failure.message);
	check_channels(s);

	s->source = (struct source){
		.next = next_step,
		.rewind = rewind_sequence,
		.release = release_sequence,
		.format = RGB24,
		.seconds = s->show.header.step_ms / 1e3 * s->show.header.frames,
	};
	return &s->source;
}
