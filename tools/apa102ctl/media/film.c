// SPDX-License-Identifier: GPL-2.0-only
/*
 * All that ffmpeg decodes. A still image is a film of one frame.
 *
 * ffmpeg takes a while to start, which must not show in a loop. So a short film
 * is kept in memory and decoded only once. For a long one, the ffmpeg for the
 * next round is started early, and waits at its full pipe.
 */

#include <math.h>

#include "common/fail.h"
#include "media/ffmpeg.h"
#include "media/film.h"
#include "media/gif.h"
#include "media/netpbm.h"

#define MOST_KEPT_BYTES	(16 << 20)
/* For a first frame whose time is not known. ffmpeg assumes the same. */
#define USUAL_SECONDS	0.04

struct film {
	struct decoding decoding;
	struct fit *fit;
	bool loops;
	/* The user knows that the film is damaged. */
	bool has_warned;

	struct child decoder;
	/* The frames given in this round, when the next begins, and how long the last one shows */
	unsigned long long given;
	double time;
	double seconds;

	/* For a loop, the seconds and then the bytes of each frame, while they fit; or NULL */
	uint8_t *kept;
	/* How many frames those are, once the first round is over; until then 0 */
	unsigned long long kept_count;
	/* The ffmpeg for the next round of a film that is too long to keep. Else its pid is 0. */
	struct child spare;
};

/* ffmpeg gives all frames the depth of the first, so they have one size. */
static size_t frame_size(const struct film *film)
{
	return film->fit->width * film->fit->height * film->fit->format;
}

static void keep_frame(struct film *film)
{
	size_t step = sizeof(film->seconds) + frame_size(film), at = (film->given - 1) * step;

	if (at + step > MOST_KEPT_BYTES) {
		free(film->kept);
		film->kept = NULL;
		ffmpeg_start(&film->spare, &film->decoding);
		return;
	}
	memcpy(film->kept + at, &film->seconds, sizeof(film->seconds));
	memcpy(film->kept + at + sizeof(film->seconds), film->fit->frame, frame_size(film));
}

static bool next_kept(struct film *film)
{
	const uint8_t *at = film->kept + film->given * (sizeof(film->seconds) + frame_size(film));

	if (film->given == film->kept_count)
		return false;
	memcpy(&film->seconds, at, sizeof(film->seconds));
	memcpy(film->fit->frame, at + sizeof(film->seconds), frame_size(film));
	film->given++;
	return true;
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
	if (film->decoding.is_recording || film->has_warned ||
	    child_log_is_clean(decoder, &failure))
		return;

	/* What has played once can play again. */
	if (!film->loops)
		fail();
	warnx("warning: %s", failure.message);
	film->has_warned = true;
}

static bool next_decoded(struct film *film)
{
	struct child *decoder = &film->decoder;
	const char *fault = NULL;
	double end;

	/* A frame ends when the next begins. ffmpeg repeats the last only to tell its end. */
	if ((!film->given && !ffmpeg_take_time(decoder, &film->time)) ||
	    !netpbm_read(&decoder->output, film->fit, &fault) ||
	    !ffmpeg_take_time(decoder, &end)) {
		finish(film, fault);
		return false;
	}
	/* A damaged image is not shown at all. */
	if (!film->given++ && film->decoding.signature != SIGNATURE_VIDEO)
		must(child_log_is_clean(decoder, &failure));

	/* Where a time is missing or goes backwards, the last frame's length is the best guess. */
	if (end > film->time)
		film->seconds = end - film->time;
	if (film->decoding.signature == SIGNATURE_GIF)
		film->seconds = gif_seconds(lround(film->seconds * 100));
	film->time = end;

	if (film->kept)
		keep_frame(film);
	return true;
}

bool film_next(struct film *film, double *seconds)
{
	bool has_frame = film->kept_count ? next_kept(film) : next_decoded(film);

	*seconds = film->seconds;
	return has_frame;
}

void film_rewind(struct film *film)
{
	if (film->kept) {
		film->kept_count = film->given;
	} else {
		child_close(&film->decoder);
		film->decoder = film->spare;
		ffmpeg_start(&film->spare, &film->decoding);
	}
	film->given = 0;
}

struct film *film_open(const struct input *file, enum signature signature, struct fit *fit,
		       bool loops, double *seconds)
{
	struct decoding decoding = { .file = file, .signature = signature, .fit = fit };
	struct film *film;

	/* Only its name tells Motion JPEG from a JPEG that has further images after it. */
	if (signature == SIGNATURE_JPEG && signature_by_name(file->name) == SIGNATURE_VIDEO)
		decoding.signature = SIGNATURE_VIDEO;
	if (decoding.signature == SIGNATURE_VIDEO && !ffmpeg_probe(&decoding))
		return NULL;
	if (signature == SIGNATURE_GIF && !gif_measure(file->fd, &decoding.seconds, &failure))
		errx(EXIT_FAILURE, "%s %s", file->name, failure.message);
	*seconds = decoding.seconds;

	film = xcalloc(1, sizeof(*film));
	*film = (struct film){
		.decoding = decoding,
		.fit = fit,
		.loops = loops,
		.seconds = USUAL_SECONDS,
		/* The pages that stay unwritten take no memory. */
		.kept = loops ? xcalloc(MOST_KEPT_BYTES, 1) : NULL,
	};
	ffmpeg_start(&film->decoder, &film->decoding);
	return film;
}

void film_close(struct film *film)
{
	child_close(&film->decoder);
	if (film->spare.pid)
		child_close(&film->spare);
	free(film->kept);
	free(film);
}
