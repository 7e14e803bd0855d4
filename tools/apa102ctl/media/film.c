// SPDX-License-Identifier: GPL-2.0-only
/*
 * The source for all that ffmpeg decodes. A still picture is a film of one frame.
 *
 * ffmpeg takes a while to start, which must not show in a loop. So a short film
 * is kept in memory and decoded only once. For a long one, the ffmpeg for the
 * next round is started early, and waits at its full pipe.
 */

#include <math.h>

#include "media/film.h"
#include "common/fail.h"
#include "media/ffmpeg.h"
#include "media/gif.h"
#include "media/netpbm.h"

#define MOST_KEPT_BYTES	(16 << 20)
/* For a first frame whose time is not known. ffmpeg assumes the same. */
#define USUAL_SECONDS	0.04

struct kept_frame {
	struct kept_frame *next;
	double seconds;
	uint8_t bytes[];
};

struct film {
	struct source source;
	const struct source_options *options;
	struct ffmpeg_job job;
	struct fit fit;

	struct child decoder;
	/* The frames that it has given, when the next begins, and how long the last one shows */
	unsigned long long given;
	double time;
	double seconds;
	/* The user knows that the film is damaged. */
	bool has_warned;

	/* The frames so far, while they fit. @kept_end is where to link the next. */
	struct kept_frame *kept;
	struct kept_frame **kept_end;
	/* The next frame to give again */
	struct kept_frame *replayed;
	/* The film loops, but is too long to keep. */
	bool has_spare;
	struct child spare;
};

static void forget_frames(struct film *film)
{
	while (film->kept) {
		struct kept_frame *next = film->kept->next;

		free(film->kept);
		film->kept = next;
	}
}

static void prepare_loop(struct film *film, const struct frame *frame)
{
	size_t size = film->fit.width * film->fit.height * film->fit.format;
	struct kept_frame *kept;

	if (film->given * (sizeof(*kept) + size) > MOST_KEPT_BYTES) {
		forget_frames(film);
		ffmpeg_start(&film->spare, &film->job, film->options);
		film->has_spare = true;
		return;
	}

	kept = xcalloc(1, sizeof(*kept) + size);
	kept->seconds = frame->seconds;
	memcpy(kept->bytes, frame->bytes, size);
	*film->kept_end = kept;
	film->kept_end = &kept->next;
}

/* ffmpeg gets past most damage and ends with status 0, but its log tells. */
static void finish(struct film *film, const char *fault)
{
	struct child *decoder = &film->decoder;

	if (decoder->output.cut_short || decoder->extra.cut_short)
		return;
	/* With more to write, it would never end. */
	if (fault && !decoder->output.ended)
		errx(EXIT_FAILURE, "%s: %s", decoder->output.name, fault);

	child_finish(decoder);
	if (!film->given) {
		must(child_log_is_clean(decoder, &failure));
		errx(EXIT_FAILURE, "%s has no pictures", decoder->output.name);
	}
	if (film->job.is_recording || film->has_warned || child_log_is_clean(decoder, &failure))
		return;

	/* What has played once can play again. */
	if (!film->options->loops)
		fail();
	warnx("warning: %s", failure.message);
	film->has_warned = true;
}

static bool next_decoded(struct source *source, struct frame *frame)
{
	struct film *film = (struct film *)source;
	struct child *decoder = &film->decoder;
	const char *fault = NULL;
	double end;

	/* A frame ends when the next begins. The picture with no time after it is the repeat. */
	if ((!film->given && !ffmpeg_take_time(decoder, &film->time)) ||
	    !netpbm_read(&decoder->output, &film->fit, &fault) ||
	    !ffmpeg_take_time(decoder, &end)) {
		finish(film, fault);
		return false;
	}
	/* A damaged picture is not shown at all. */
	if (!film->given++ && film->job.signature != SIGNATURE_VIDEO)
		must(child_log_is_clean(decoder, &failure));

	/* Where a time is missing or goes backwards, the last frame's length is the best guess. */
	if (end > film->time)
		film->seconds = end - film->time;
	if (film->job.signature == SIGNATURE_GIF)
		film->seconds = gif_seconds(lround(film->seconds * 100));
	film->time = end;

	/* ffmpeg gives all frames the depth of the first, so the kept ones have one format. */
	source->format = film->fit.format;
	*frame = (struct frame){ .bytes = film->fit.frame, .seconds = film->seconds };
	if (film->options->loops && !film->has_spare)
		prepare_loop(film, frame);
	return true;
}

static bool next_kept(struct source *source, struct frame *frame)
{
	struct film *film = (struct film *)source;
	const struct kept_frame *kept = film->replayed;

	if (!kept)
		return false;
	*frame = (struct frame){ .bytes = kept->bytes, .seconds = kept->seconds };
	film->replayed = kept->next;
	return true;
}

static void rewind_film(struct source *source)
{
	struct film *film = (struct film *)source;

	if (film->has_spare) {
		child_close(&film->decoder);
		film->decoder = film->spare;
		film->given = 0;
		ffmpeg_start(&film->spare, &film->job, film->options);
	} else {
		film->replayed = film->kept;
		source->next = next_kept;
	}
}

static void release_film(struct source *source)
{
	struct film *film = (struct film *)source;

	child_close(&film->decoder);
	if (film->has_spare)
		child_close(&film->spare);
	forget_frames(film);
	fit_free(&film->fit);
}

struct source *film_open(struct input *input, enum signature signature,
			 const struct source_options *options)
{
	struct ffmpeg_job job = { .file = input, .signature = signature };
	struct film *film;

	/* Only its name tells Motion JPEG from a JPEG that has further pictures after it. */
	if (signature == SIGNATURE_JPEG && signature_by_name(input->name) == SIGNATURE_VIDEO)
		job.signature = SIGNATURE_VIDEO;
	if (job.signature == SIGNATURE_VIDEO && !ffmpeg_probe(&job))
		return NULL;
	if (job.signature == SIGNATURE_GIF && !gif_measure(input->fd, &job.seconds, &failure))
		errx(EXIT_FAILURE, "%s %s", input->name, failure.message);

	film = xcalloc(1, sizeof(*film));
	*film = (struct film){
		.source = {
			.next = next_decoded,
			.rewind = rewind_film,
			.release = release_film,
			.has_pictures = true,
			.seconds = job.seconds,
		},
		.options = options,
		.job = job,
		.seconds = USUAL_SECONDS,
		.kept_end = &film->kept,
	};
	fit_init(&film->fit, options->width, options->height, options->picture_format);
	ffmpeg_start(&film->decoder, &film->job, options);
	return &film->source;
}
