/* SPDX-License-Identifier: GPL-2.0-only */
/* From a picture and the settings to the bytes of an update */

#ifndef APA102_RENDER_H
#define APA102_RENDER_H

#include "encode.h"
#include "limit.h"

/* What a dark LED draws */
#define APA102_IDLE_MA		1

/**
 * struct apa102_chain - the LEDs on the wire
 * @chip: their kind
 * @leds: their number
 * @led_microamp: what one colour of one LED draws at full output
 * @map: for each LED, the index of the pixel that it shows; NULL if LED n shows
 *	pixel n. An LED that stays dark shows a black pixel just past the picture.
 * @sections: where the colour order changes; see apa102_encode()
 * @whole_updates: every update must cover the whole chain
 * @feeds: the parts that have a current limit of their own
 * @feed_count: their number
 */
struct apa102_chain {
	const struct apa102_chip *chip;
	u32 leds;
	u32 led_microamp;
	const u16 *map;
	const struct apa102_section *sections;
	bool whole_updates;
	struct apa102_feed feeds[APA102_MAX_FEEDS];
	u32 feed_count;
};

struct apa102_renderer;

size_t apa102_renderer_size(const struct apa102_chain *chain);
void apa102_renderer_init(struct apa102_renderer *r, const struct apa102_chain *chain);
void apa102_renderer_copy(struct apa102_renderer *r, const struct apa102_picture *from,
			  unsigned int reach);
void apa102_renderer_recall(const struct apa102_renderer *r, const struct apa102_picture *to);
void apa102_renderer_darken(struct apa102_renderer *r, const unsigned long *keep);

unsigned int apa102_render(struct apa102_renderer *r, const u32 *settings,
			   unsigned int reach, struct apa102_wire *wire);
bool apa102_render_is_dark(const struct apa102_renderer *r);
u64 apa102_render_current(struct apa102_renderer *r, const u32 *settings);
u64 apa102_render_feed_current(const struct apa102_renderer *r, unsigned int feed);

#endif
