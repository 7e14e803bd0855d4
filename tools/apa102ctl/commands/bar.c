// SPDX-License-Identifier: GPL-2.0-only
/* The command bar: light a share of the pixels, and darken the rest */

#include <math.h>

#include "commands/commands.h"
#include "common/fail.h"
#include "draw/paint.h"
#include "operands.h"
#include "text/words.h"

/* Read "40", "40%" or "2/5" as a share from 0 to 1. Returns how many words that took. */
static size_t take_share(const struct request *request, double *share)
{
	size_t used = request->word_count > 1 && text_is(request->words[1], "%") ? 2 : 1;
	const char *text = *request->words;
	double part, whole = 100;

	if (!text)
		errx(EXIT_USAGE, "bar needs a percentage, as in: bar 40 green");
	if (!text_take_quantity(&text, &part) ||
	    (text_take(&text, "/") ? !text_to_decimal(text, &whole) :
				     !text_is_blank(text) && !text_is(text, "%")) ||
	    !whole || part > whole)
		errx(EXIT_USAGE,
		     "bar begins with a percentage from 0 to 100, or a share such as 3/8, not '%s'",
		     *request->words);

	*share = part / whole;
	return used;
}

static void draw_bar(const struct strip *strip, struct painting *painting, double share,
		     struct color color)
{
	unsigned int i, c, count = 0;
	/* How many pixels are still to be lit */
	double left;

	for (i = 0; i < strip->length; i++)
		count += painting->pixels[i];
	left = share * count;

	for (i = 0; i < strip->length && left > 0; i++) {
		if (!painting->pixels[i])
			continue;
		for (c = 0; c < CHANNELS; c++)
			painting->frame[i].channel[c] = lround(color.channel[c] * fmin(left, 1));
		left--;
	}
}

void command_bar(const struct request *request)
{
	struct painting paintings[MAX_STRIPS];
	struct color color;
	double share;
	size_t i;

	color = operands_optional_color(request, take_share(request, &share), WHITE);
	for (i = 0; i < request->strip_count; i++) {
		const struct strip *strip = &request->strips[i];

		paintings[i] = (struct painting){
			.frame = xcalloc(strip->length, sizeof(struct color)),
			.pixels = paint_choose(strip, request->pixels),
			.hint_triggers = request->pixels,
			.strongest = share ? color : BLACK,
		};
		draw_bar(strip, &paintings[i], share, color);
	}
	paint_frames(request->strips, paintings, request->strip_count);
}
