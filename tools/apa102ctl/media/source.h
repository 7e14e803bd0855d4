/* SPDX-License-Identifier: GPL-2.0-only */
/* A source of frames: whatever play reads, behind one interface */
#ifndef APA102CTL_MEDIA_SOURCE_H
#define APA102CTL_MEDIA_SOURCE_H

#include "media/input.h"
#include "strip/format.h"

/* What the frames are for */
struct source_options {
	/* The pixels in a raw frame, or in a frame of a show */
	unsigned int length;
	/* The size of a picture. With a side of 1 it is a line, which pictures are stretched to. */
	unsigned int width;
	unsigned int height;
	/* The format for pictures of 8 bits. Scaling them gives values between their steps. */
	enum format picture_format;
	/* If not 0, the input is raw frames in this format. */
	enum format format;
	/* The channel of a show that the first pixel begins at, counted from 0 */
	uint32_t first_channel;
	bool loops;
};

struct frame {
	const uint8_t *bytes;
	/* How long it shows, or 0 if the input has no timing */
	double seconds;
};

/* Each kind of source has this as its first member. All of them exit on a failure. */
struct source {
	/* Returns false at the end, and if a wait was cut short. */
	bool (*next)(struct source *source, struct frame *frame);
	/* Go back to the first frame. Only for a source that loops and has reached its end. */
	void (*rewind)(struct source *source);
	/* Frees what the source holds, but not the source itself. May be NULL. */
	void (*release)(struct source *source);

	/* That of the latest frame. A picture of more than 8 bits changes it to rgb48le. */
	enum format format;
	/* A frame has width times height pixels, instead of the length. */
	bool has_pictures;
	/* The length of the whole input. Each is 0 if it is not known. */
	double seconds;
	unsigned long long frames;
};

/* Returns NULL if a wait was cut short. Both arguments must outlive the source. */
struct source *source_open(struct input *input, const struct source_options *options);
void source_close(struct source *source);

#endif
