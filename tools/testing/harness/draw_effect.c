// SPDX-License-Identifier: GPL-2.0-only
/*
 * Draws the frames that effects.py asks for. A request is one line:
 *
 *   NAME SECONDS GAMMA LENGTH WIDTH HEIGHT RED GREEN BLUE PIXELS
 *
 * A negative RED asks for the effect's own colour. PIXELS has a 0 or a 1 for each
 * pixel, or is "all". The answer is the frame, with 16 bits for each channel.
 */

#include <assert.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "effects/effect.h"

static void draw(const struct effect *effect, struct stage stage, const int *rgb,
		 double seconds, const char *pixels)
{
	struct color color = { { rgb[0], rgb[1], rgb[2] } };
	struct color *frame = calloc(stage.length, sizeof(*frame));
	bool *flags = calloc(stage.length, sizeof(*flags));
	unsigned int i;

	if (strcmp(pixels, "all")) {
		for (i = 0; i < stage.length; i++)
			flags[i] = pixels[i] == '1';
		stage.pixels = flags;
	}
	effect_draw(effect, &stage, rgb[0] < 0 ? effect->color : color, seconds, frame);
	for (i = 0; i < stage.length; i++)
		fwrite(frame[i].channel, sizeof(*frame->channel), CHANNELS, stdout);
	fflush(stdout);
	free(flags);
	free(frame);
}

int main(void)
{
	struct stage stage = {};
	double seconds, gamma;
	char *name, *pixels;
	int rgb[CHANNELS], i;

	while (scanf("%ms %lf %lf %u %u %u %d %d %d %ms", &name, &seconds, &gamma, &stage.length,
		     &stage.width, &stage.height, &rgb[0], &rgb[1], &rgb[2], &pixels) == 10) {
		assert(effect_find(name));
		for (i = 0; i < CHANNELS; i++)
			stage.gamma[i] = gamma;
		draw(effect_find(name), stage, rgb, seconds, pixels);
		free(pixels);
		free(name);
	}
	return EXIT_SUCCESS;
}
