// SPDX-License-Identifier: GPL-2.0-only
/* What ffmpeg's errors mean, where its own words do not tell a user */

#include <string.h>
#include <unistd.h>

#include "base/util.h"
#include "media/cause.h"

/* In a WebP, a colour profile can come before the mark of an animation. */
#define HEAD_SIZE	16384

static const struct {
	const char *error;
	/* The start of the file must have this too. */
	const char *mark;
	const char *cause;
} causes[] = {
	{ "Unrecognized option", "", "needs ffmpeg 5.1 or later, and this one is older" },
	{ "image data not found", "ANIM",
	  "is an animated WebP, which this ffmpeg cannot read; save it as a GIF" },
	{ "moov atom not found", "mif1",
	  "is a HEIC picture, which this ffmpeg cannot read; save it as JPEG or PNG" },
	{ "moov atom not found", "ftyp", "is cut off, as by an unfinished download or recording" },
};

const char *cause_find(const struct input *file, const char *errors)
{
	char head[HEAD_SIZE];
	ssize_t size = pread(file->fd, head, sizeof(head), 0);
	size_t i;

	for (i = 0; size > 0 && i < ARRAY_SIZE(causes); i++)
		if (strstr(errors, causes[i].error) &&
		    memmem(head, size, causes[i].mark, strlen(causes[i].mark)))
			return causes[i].cause;
	return "is damaged, or ffmpeg does not know its format";
}
