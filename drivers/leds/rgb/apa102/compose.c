// SPDX-License-Identifier: GPL-2.0-only
/*
 * Blending layers over the picture
 *
 * This works on the colours as they were written, in 16 bits. It comes before
 * the renderer, so the shape, the settings and the limit apply to its result.
 */

#include <linux/bitmap.h>
#include <linux/math.h>

#include "compose.h"

/* The same light at the full level */
static struct apa102_pixel16 apa102_fold_level(struct apa102_pixel16 pixel)
{
	unsigned int c;

	for (c = 0; c < APA102_COLORS; c++)
		pixel.color[c] = DIV_ROUND_CLOSEST((u32)pixel.color[c] * pixel.level,
						   APA102_MAX_LEVEL);
	pixel.level = APA102_MAX_LEVEL;
	return pixel;
}

static void apa102_lay_over(const struct apa102_picture *layer, unsigned int first,
			    unsigned int end, struct apa102_pixel16 *out)
{
	const struct apa102_pixel16 *top = layer->pixels16 + first;
	struct apa102_pixel16 *below = out + first;
	const u16 *opacities = layer->opacities;
	size_t i;

	for (i = first; i < end; i++, top++, below++) {
		u32 opacity = opacities[i];

		if (!opacity)
			continue;
		if (opacity == APA102_OPAQUE) {
			*below = *top;
			continue;
		}

		/* @top has the full level, since no format has both a level and an opacity. */
		if (unlikely(below->level != APA102_MAX_LEVEL))
			*below = apa102_fold_level(*below);
		below->color[0] = apa102_blend(top->color[0], below->color[0], opacity);
		below->color[1] = apa102_blend(top->color[1], below->color[1], opacity);
		below->color[2] = apa102_blend(top->color[2], below->color[2], opacity);
	}
}

/* Work out the pixels from @first to before @end, each at its own index in @out. */
void apa102_compose(const struct apa102_scene *scene, unsigned int first, unsigned int end,
		    struct apa102_pixel16 *out)
{
	unsigned int i;

	apa102_picture_copy16(scene->picture, first, end, out);
	for (i = 0; i < scene->count; i++)
		apa102_lay_over(scene->layers[i], first, end, out);

	for_each_set_bit_from(first, scene->on_top, end)
		out[first] = apa102_picture_get(scene->picture, first);
}
