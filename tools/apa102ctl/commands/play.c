// SPDX-License-Identifier: GPL-2.0-only
/*
 * The command play: when each frame of a source is shown
 *
 * A file with its own timing keeps it, and loses the frames that the bus has no
 * time for. Of any other input, and with --fps, every frame is shown.
 */

#include "base/event.h"
#include "commands/commands.h"
#include "common/fail.h"
#include "draw/screen.h"
#include "media/progress.h"
#include "media/source.h"

/* A shorter delay is caught up. After a longer one, as when a pipe has paused, it is not. */
#define MOST_LATE_SECONDS	0.1
/* The same where frames are skipped to catch up. Ctrl-Z thus pauses a film. */
#define MOST_SKIPPED_SECONDS	2
/* If decoding is too slow, every frame is late. One is still shown this often. */
#define MOST_SKIPPING_SECONDS	0.1
/* On one core, decoding the next frame at once would delay the drivers in sending this one. */
#define HANDOVER_SECONDS	0.0002

struct player {
	struct screen screen;
	struct source source;
	double fps;
	bool shows_progress;

	/* When the next frame is to be shown */
	double due;
	/* Since when frames have been skipped, or NEVER if the last one was shown */
	double skipping_since;
};

static bool wait_for_input(void *screen, struct pollfd *file, double deadline)
{
	return screen_wait(screen, file, deadline);
}

/* Move on to the next frame's time. Returns false if this frame's is over already. */
static bool schedule(struct player *p, const struct frame *frame)
{
	bool keeps_time = frame->seconds && !p->fps;
	double now = clock_now();

	if (now > p->due + (keeps_time ? MOST_SKIPPED_SECONDS : MOST_LATE_SECONDS))
		p->due = now;
	p->due += p->fps ? 1 / p->fps : frame->seconds ?: screen_least_seconds(&p->screen);

	if (keeps_time && now > p->due && now < p->skipping_since + MOST_SKIPPING_SECONDS) {
		p->skipping_since = fmin(p->skipping_since, now);
		return false;
	}
	p->skipping_since = NEVER;
	return true;
}

/* Returns false if it is time to stop. */
static bool play_frame(struct player *p, const struct frame *frame)
{
	struct screen *screen = &p->screen;
	bool is_first = !screen->is_taken;

	/* Only now, so that a bad file leaves an earlier command running. */
	if (is_first)
		screen_take(screen, p->source.has_images);
	screen_pack(screen, p->source.format, frame->bytes);
	if (!screen_wait(screen, NULL, p->due) || !screen_wait_for_room(screen))
		return false;

	if (is_first)
		p->due = clock_now();
	if (!schedule(p, frame))
		return true;
	return screen_show(screen) &&
	       screen_wait(screen, NULL, fmin(p->due, clock_now() + HANDOVER_SECONDS));
}

/* Returns true if it has played at least one frame, and has reached the end of the input. */
static bool play_through(struct player *p)
{
	double position = 0, step = p->fps ? 1 / p->fps : 0;
	double length = p->source.seconds ?: p->source.frames * step;
	bool has_played = false;
	struct frame frame;

	while (source_next(&p->source, &frame)) {
		if (!play_frame(p, &frame))
			return false;
		/* A live stream of frames has no end to get closer to. */
		if (p->shows_progress && (length || frame.seconds))
			progress_show(position, length);
		position += frame.seconds ?: step;
		has_played = true;
	}
	return has_played && !p->screen.has_stopped;
}

static void play(struct player *p, bool loops, const char *name)
{
	while (play_through(p) && loops)
		source_rewind(&p->source);
	if (p->screen.has_stopped)
		return;
	if (!p->screen.is_taken)
		errx(EXIT_FAILURE, "%s has no frame", name);

	/* The last frame stays on the strip, so it is shown however late it is. */
	if (p->skipping_since < NEVER && !screen_show(&p->screen))
		return;
	/* Wait out its time too, so that a script can play one file after another. */
	screen_wait(&p->screen, NULL, p->due);
}

void command_play(const struct request *request)
{
	struct player p = {
		.fps = request->fps,
		.shows_progress = progress_possible(),
		.skipping_since = NEVER,
	};
	struct source_options options;
	struct input input;

	input_open(&input, request->file, request->loop,
		   (struct waiter){ .wait = wait_for_input, .data = &p.screen });
	screen_open(&p.screen, request);
	event_catch_stop();

	options = (struct source_options){
		.length = p.screen.length,
		.width = p.screen.width,
		.height = p.screen.height,
		/* 8 bits are faster to write, so several strips begin a frame closer together. */
		.image_format = request->layer ? RGBA64LE :
				p.screen.has_fine_steps ? RGB48LE : RGB24,
		.format = request->format,
		.first_channel = request->start_channel - 1,
		.loops = request->loop,
	};
	if (source_open(&p.source, &input, &options))
		play(&p, request->loop, input.name);
	source_close(&p.source);

	progress_erase();
	screen_close(&p.screen);
	input_close(&input);
	if (!request->loop)
		event_die_if_stopped();
}
