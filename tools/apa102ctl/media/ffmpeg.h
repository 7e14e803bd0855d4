/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef APA102CTL_MEDIA_FFMPEG_H
#define APA102CTL_MEDIA_FFMPEG_H

#include "media/child.h"
#include "media/fit.h"
#include "media/signature.h"

/* A file, and what ffmpeg has to be told to decode it */
struct decoding {
	const struct input *file;
	enum signature signature;
	const struct fit *fit;

	/* ffmpeg_probe() fills in the rest, which only a video needs. */
	unsigned int stream;
	/* If set, it replaces ffmpeg's own choice. */
	const char *decoder;
	bool may_be_clear;
	/* A broadcast's recording begins and ends anywhere, so errors in it are usual. */
	bool is_recording;
	double seconds;
};

/* Exits if the file has no images. Returns false if the wait was cut short. */
bool ffmpeg_probe(struct decoding *decoding);

/*
 * The output of @child is a Netpbm image for each frame, and then the last
 * one again, whose time is the end of the file.
 */
void ffmpeg_start(struct child *child, const struct decoding *decoding);
/* Take the time in seconds at which the next of those images begins. NAN if it has none. */
bool ffmpeg_take_time(struct child *child, double *time);

#endif
