// SPDX-License-Identifier: GPL-2.0-only
/* The source for Netpbm pictures: one, or a stream of them */

#include "media/pictures.h"
#include "common/fail.h"
#include "media/netpbm.h"

struct pictures {
	struct source source;
	struct input *input;
	struct fit fit;
};

static bool next_picture(struct source *source, struct frame *frame)
{
	struct pictures *pictures = (struct pictures *)source;
	const char *fault;

	*frame = (struct frame){ .bytes = pictures->fit.frame };
	if (netpbm_read(pictures->input, &pictures->fit, &fault)) {
		source->format = pictures->fit.format;
		return true;
	}
	if (fault && !pictures->input->cut_short)
		errx(EXIT_FAILURE, "%s: %s", pictures->input->name, fault);
	return false;
}

static void rewind_pictures(struct source *source)
{
	input_rewind(((struct pictures *)source)->input);
}

static void release_pictures(struct source *source)
{
	fit_free(&((struct pictures *)source)->fit);
}

struct source *pictures_open(struct input *input, const struct source_options *options)
{
	struct pictures *pictures = xcalloc(1, sizeof(*pictures));

	pictures->source = (struct source){
		.next = next_picture,
		.rewind = rewind_pictures,
		.release = release_pictures,
		.has_pictures = true,
	};
	pictures->input = input;
	fit_init(&pictures->fit, options->width, options->height, options->picture_format);
	return &pictures->source;
}
