// SPDX-License-Identifier: GPL-2.0-only
/*
 * Blending layers over the picture
 *
 * This works on the colours as they were written, in 16 bits. It comes before
 * the renderer, so the shape, the settings and the limit apply to its result.
 */

#include <linux/bitmap.h>
#include <linux/math.h>

#include "compat.h"
#include "compose.h"

/* Blend a partly clear pixel over another. Its format has no level, so @top has the full one. */
static __always_inline void apa102_mix(const struct apa102_pixel16 *top, u32 opacity,
				       u32 red, u32 green, u32 blue, u32 level,
				       struct apa102_pixel16 *out)
{
	if (unlikely(level != APA102_MAX_LEVEL)) {
		red = DIV_ROUND_CLOSEST(red * level, APA102_MAX_LEVEL);
		green = DIV_ROUND_CLOSEST(green * level, APA102_MAX_LEVEL);
		blue = DIV_ROUND_CLOSEST(blue * level, APA102_MAX_LEVEL);
	}
	out->color[0] = apa102_blend(top->color[0], red, opacity);
	out->color[1] = apa102_blend(top->color[1], green, opacity);
	out->color[2] = apa102_blend(top->color[2], blue, opacity);
	out->level = APA102_MAX_LEVEL;
}

/* @out may be the pixels of @below. A constant @is_16bit keeps its tests out of the loop. */
static __always_inline void apa102_lay_over(const struct apa102_picture *below, bool is_16bit,
					    const struct apa102_picture *layer, size_t first,
					    size_t end, struct apa102_pixel16 *out)
{
	const struct apa102_pixel16 *top = layer->pixels16 + first, *pixels = below->pixels16;
	const u16 *opacities = layer->opacities;
	const u32 *words = below->words;
	size_t i;

	out += first;
	unrolled_count(APA102_UNROLL)
	for (i = first; i < end; i++, top++, out++) {
		u32 opacity = opacities[i];

		if (!opacity)
			*out = is_16bit ? pixels[i] : apa102_to_pixel16(words[i]);
		else if (opacity == APA102_OPAQUE)
			*out = *top;
		else if (is_16bit)
			apa102_mix(top, opacity, pixels[i].color[0], pixels[i].color[1],
				   pixels[i].color[2], pixels[i].level, out);
		else
			apa102_mix(top, opacity, apa102_color8(words[i], 0) * APA102_8_TO_16,
				   apa102_color8(words[i], 1) * APA102_8_TO_16,
				   apa102_color8(words[i], 2) * APA102_8_TO_16,
				   apa102_level(words[i]), out);
	}
}

/* Work out the pixels from @first to before @end, each at its own index in @out. */
void apa102_compose(const struct apa102_scene *scene, unsigned int first, unsigned int end,
		    struct apa102_pixel16 *out)
{
	const struct apa102_picture so_far = { .pixels16 = out, .is_16bit = true };
	const struct apa102_picture *below = scene->picture;
	unsigned int i;

	if (!scene->count)
		for (i = first; i < end; i++)
			out[i] = apa102_picture_get(scene->picture, i);

	for (i = 0; i < scene->count; i++, below = &so_far) {
		if (below->is_16bit)
			apa102_lay_over(below, true, scene->layers[i], first, end, out);
		else
			apa102_lay_over(below, false, scene->layers[i], first, end, out);
	}

	for_each_set_bit_from(first, scene->on_top, end)
		out[first] = apa102_picture_get(scene->picture, first);
}
