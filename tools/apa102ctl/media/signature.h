/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef APA102CTL_MEDIA_SIGNATURE_H
#define APA102CTL_MEDIA_SIGNATURE_H

#include <stddef.h>
#include <stdint.h>

/* So many bytes always give an answer. */
#define SIGNATURE_MOST_BYTES	1024

enum signature {
	/* They begin no file that is known here, so they can be raw frames. */
	SIGNATURE_NONE,
	/* They could be the start of a header; more bytes will tell. */
	SIGNATURE_UNSURE,
	SIGNATURE_NETPBM,
	SIGNATURE_FSEQ,

	/* These go to ffmpeg. The first four are images that need care of their own. */
	SIGNATURE_GIF,
	SIGNATURE_JPEG,
	SIGNATURE_TGA,
	SIGNATURE_SVG,
	SIGNATURE_IMAGE,
	SIGNATURE_VIDEO,

	/* A sound, an archive or another file that cannot be played */
	SIGNATURE_OTHER,
	SIGNATURES
};

/* Look at the first bytes of a file. For SIGNATURE_OTHER, *@kind names it for the user. */
enum signature signature_find(const uint8_t *bytes, size_t size, const char **kind);
enum signature signature_by_name(const char *name);

#endif
