/* SPDX-License-Identifier: GPL-2.0-only */
/* Blending layers over the picture */

#ifndef APA102_COMPOSE_H
#define APA102_COMPOSE_H

#include <linux/leds-apa102.h>

#include "pixel.h"

/**
 * struct apa102_scene - all that makes up what a strip shows
 * @picture: what lies at the bottom
 * @layers: what lies over it, from the bottom up. Each has opacities.
 * @count: the number of @layers
 * @on_top: a bitmap of the pixels of @picture that no layer covers
 */
struct apa102_scene {
	const struct apa102_picture *picture;
	const struct apa102_picture *layers[APA102_MAX_LAYERS];
	unsigned int count;
	const unsigned long *on_top;
};

void apa102_compose(const struct apa102_scene *scene, unsigned int first, unsigned int end,
		    struct apa102_pixel16 *out);

#endif
