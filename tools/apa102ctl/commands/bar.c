// SPDX-License-Identifier: GPL-2.0-only
/* The command bar: light a share of the pixels, and darken the rest */

#include <math.h>

#include "commands/commands.h"
#include "common/fail.h"
#include "draw/tracks.h"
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

static void draw_bar(struct track *track, double share, struct color color)
{
	unsigned int i, c, count = 0;
	/* How many pixels are still to be lit */
	double left;

	for (i = 0; i < track->strip->length; i++)
		count += track->chosen[i];
	left = share * count;
	track_fill(track, (struct color){ .channel[TRANSPARENCY] = color.channel[TRANSPARENCY] });

	for (i = 0; i < track->strip->length && left > 0; i++) {
		if (!track->chosen[i])
			continue;
		for (c = 0; c < CHANNELS; c++)
			track->frame[i].channel[c] = lround(color.channel[c] * fmin(left, 1));
		left--;
	}
}

void command_bar(const struct request *request)
{
	struct tracks tracks;
	struct track *track;
	struct color color;
	double share;

	color = operands_optional_color(request, take_share(request, &share), WHITE);
	tracks_open(&tracks, request);
	for (track = tracks.of; track < tracks.end; track++)
		draw_bar(track, share, color);
	tracks_paint(&tracks, share ? color : BLACK, request->pixels);
}
