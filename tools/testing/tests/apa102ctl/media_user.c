// SPDX-License-Identifier: GPL-2.0-only
/*
 * media_user FILE WIDTH HEIGHT [ROUNDS [FIRST_CHANNEL]]
 *
 * Reads a file as play does, but on the host, where ffmpeg is fast. For each
 * frame it writes its seconds as a double, and its pixels in 16 bits.
 */

#include <stdio.h>

#include "base/event.h"
#include "common/fail.h"
#include "media/source.h"

static bool wait_for_input(void *data, struct pollfd *file, double deadline)
{
	(void)data;
	return event_wait(file, 1, deadline);
}

static void write_frames(struct source *source, unsigned int pixels)
{
	struct frame frame;
	unsigned int i;

	while (source_next(source, &frame)) {
		fwrite(&frame.seconds, sizeof(frame.seconds), 1, stdout);
		for (i = 0; i < pixels; i++) {
			struct color color = format_unpack(source->format, frame.bytes, i, NULL);

			fwrite(color.channel, sizeof(*color.channel), CHANNELS, stdout);
		}
	}
}

int main(int argc, char **argv)
{
	int rounds = argc > 4 ? atoi(argv[4]) : 1;
	struct source_options options = {
		.length = atoi(argv[2]) * atoi(argv[3]),
		.width = atoi(argv[2]),
		.height = atoi(argv[3]),
		.image_format = RGB48LE,
		.first_channel = argc > 5 ? atoi(argv[5]) : 0,
		.loops = rounds > 1,
	};
	struct source source;
	struct input input;

	input_open(&input, argv[1], options.loops, (struct waiter){ .wait = wait_for_input });
	source_open(&source, &input, &options);
	write_frames(&source, options.length);
	while (--rounds) {
		source_rewind(&source);
		write_frames(&source, options.length);
	}
	source_close(&source);
	input_close(&input);
	return EXIT_SUCCESS;
}
