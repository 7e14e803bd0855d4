/* SPDX-License-Identifier: GPL-2.0-only */
/* A source of frames: whatever play reads, behind one interface */
#ifndef APA102CTL_MEDIA_SOURCE_H
#define APA102CTL_MEDIA_SOURCE_H

#include "media/fit.h"
#include "media/input.h"

/* What the frames are for */
struct source_options {
	/* The pixels in a raw frame, or in a frame of a show */
	unsigned int length;
	/* The size of an image. With a side of 1 it is a line, which images are stretched to. */
	unsigned int width;
	unsigned int height;
	/* The format for images of 8 bits. Scaling them gives values between their steps. */
	enum format image_format;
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

struct source {
	/* That of the latest frame. An image of more than 8 bits changes it to rgb48le. */
	enum format format;
	/* A frame has width times height pixels, instead of the length. */
	bool has_images;
	/* The length of the whole input. Each is 0 if it is not known. */
	double seconds;
	unsigned long long frames;

	/* Only source.c uses the rest. With neither a film nor a show, it reads @input itself. */
	struct input *input;
	const struct source_options *options;
	struct fit fit;
	struct film *film;
	struct fseq *show;
	uint8_t *channels;
	/* The bytes are played as raw frames, but could still turn out to be a header. */
	bool may_have_header;
};

/*
 * These exit on a failure. The first two return false if a wait was cut short, and
 * source_next() at the end too. @input and @options must outlive the source.
 */
bool source_open(struct source *source, struct input *input, const struct source_options *options);
bool source_next(struct source *source, struct frame *frame);
/* Go back to the first frame. Only for a source that loops and has reached its end. */
void source_rewind(struct source *source);
/* Call this whatever source_open() has returned. */
void source_close(struct source *source);

#endif
