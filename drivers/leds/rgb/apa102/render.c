// SPDX-License-Identifier: GPL-2.0-only
/*
 * From a picture and the settings to the bytes of an update
 *
 * An update is one transmission down the chain, and its reach is the number of
 * LEDs that it covers, from the first on. The stages are shape, colour, current
 * limit and encoding. The shape comes first, so that the limit counts LEDs and
 * not pixels. No stage uses a device, a lock or an allocator.
 */

#include <linux/align.h>
#include <linux/bitops.h>
#include <linux/limits.h>
#include <linux/math64.h>
#include <linux/string.h>
#include <linux/units.h>

#include "compat.h"
#include "render.h"

struct apa102_renderer {
	const struct apa102_chain *chain;
	/* The settings and the factor of the last update */
	u32 settings[APA102_RENDER_SETTINGS];
	u32 factor;
	/* One entry for each LED. Words and 16-bit pixels share their memory. */
	struct apa102_picture input;
	struct apa102_picture output;
	/* @input matches the picture that was last copied, for every LED. */
	bool input_valid;
	/* The chain's feeds, and after them the whole chain */
	struct apa102_limiter limiter;
	struct apa102_color *color;
	u64 memory[];
};

static size_t apa102_input_size(const struct apa102_chain *chain)
{
	return chain->leds * sizeof(struct apa102_pixel16);
}

static size_t apa102_output_size(const struct apa102_chain *chain)
{
	if (apa102_chip_is_16bit(chain->chip))
		return apa102_input_size(chain);
	return ALIGN(chain->leds * sizeof(u32), sizeof(u64));
}

size_t apa102_renderer_size(const struct apa102_chain *chain)
{
	return sizeof(struct apa102_renderer) + apa102_input_size(chain) +
	       apa102_output_size(chain) + apa102_color_size(chain->leds);
}

/* The load of one colour of one LED at full output, which draws led_microamp */
static u32 apa102_full_load(const struct apa102_chain *chain)
{
	return APA102_MAX_LEVEL * (apa102_chip_is_16bit(chain->chip) ? U16_MAX : U8_MAX);
}

/* The highest load that keeps so many @leds within @limit_ma, which covers them when dark */
static u64 apa102_budget(const struct apa102_chain *chain, u32 leds, u32 limit_ma)
{
	u64 microamp = mul_u32_u32(limit_ma - leds * APA102_IDLE_MA, MILLI);

	if (!limit_ma)
		return APA102_NO_BUDGET;
	return div_u64(microamp * apa102_full_load(chain), chain->led_microamp);
}

/* @r is zeroed memory of apa102_renderer_size(). */
void apa102_renderer_init(struct apa102_renderer *r, const struct apa102_chain *chain)
{
	void *input = r->memory, *output = input + apa102_input_size(chain);
	unsigned int i;

	r->chain = chain;
	r->input = (struct apa102_picture) { .words = input, .pixels16 = input };
	r->output = (struct apa102_picture) { .words = output, .pixels16 = output };
	r->output.is_16bit = apa102_chip_is_16bit(chain->chip);
	r->color = output + apa102_output_size(chain);

	for (i = 0; i < chain->feed_count; i++) {
		const struct apa102_feed *feed = &chain->feeds[i];

		apa102_limiter_add(&r->limiter, feed->first, feed->end);
		r->limiter.budgets[i] = apa102_budget(chain, feed->end - feed->first,
						      feed->limit_ma);
	}
	apa102_limiter_add(&r->limiter, 0, chain->leds);
}

/* Copy a picture into the order of the chain. Only the first @reach LEDs have changed. */
void apa102_renderer_copy(struct apa102_renderer *r, const struct apa102_picture *from,
			  unsigned int reach)
{
	/* With a local copy, the compiler need not read the pointers after each store. */
	const struct apa102_picture picture = *from;
	bool is_16bit = picture.is_16bit || apa102_chip_is_16bit(r->chain->chip);
	struct apa102_pixel16 *pixels16 = r->input.pixels16;
	const u16 *map = r->chain->map;
	u32 *words = r->input.words;
	size_t i;

	if (!r->input_valid || is_16bit != r->input.is_16bit)
		reach = r->chain->leds;
	r->input.is_16bit = is_16bit;
	r->input_valid = true;

	if (!is_16bit && !map) {
		memcpy(words, picture.words, reach * sizeof(*words));
	} else if (!is_16bit) {
		unrolled_count(APA102_UNROLL)
		for (i = 0; i < reach; i++)
			words[i] = picture.words[map[i]];
	} else if (picture.is_16bit && map) {
		unrolled_count(APA102_UNROLL)
		for (i = 0; i < reach; i++)
			pixels16[i] = picture.pixels16[map[i]];
	} else if (picture.is_16bit) {
		memcpy(pixels16, picture.pixels16, reach * sizeof(*pixels16));
	} else {
		for (i = 0; i < reach; i++)
			pixels16[i] = apa102_to_pixel16(picture.words[map ? map[i] : i]);
	}
}

/* Copy back each pixel that an LED shows. @to has 16 bits, and the extra black pixel. */
void apa102_renderer_recall(const struct apa102_renderer *r, const struct apa102_picture *to)
{
	const u16 *map = r->chain->map;
	unsigned int i;

	for (i = 0; i < r->chain->leds; i++)
		to->pixels16[map ? map[i] : i] = apa102_picture_get(&r->input, i);
}

/* Make the copy black, except for the pixels in the bitmap @keep, which may be NULL. */
void apa102_renderer_darken(struct apa102_renderer *r, const unsigned long *keep)
{
	const u16 *map = r->chain->map;
	unsigned int i;

	for (i = 0; i < r->chain->leds; i++) {
		if (keep && test_bit(map ? map[i] : i, keep))
			continue;
		if (r->input.is_16bit)
			r->input.pixels16[i] = apa102_to_pixel16(APA102_BLACK);
		else
			r->input.words[i] = APA102_BLACK;
	}
	r->input_valid = false;
}

/* Returns true if the settings differ from those of the last call. */
static bool apa102_configure(struct apa102_renderer *r, const u32 *settings)
{
	if (!memcmp(r->settings, settings, sizeof(r->settings)))
		return false;

	memcpy(r->settings, settings, sizeof(r->settings));
	apa102_color_configure(r->color, settings, apa102_chip_is_16bit(r->chain->chip));
	r->limiter.budgets[r->chain->feed_count] = apa102_budget(r->chain, r->chain->leds,
								 settings[APA102_LIMIT_MA]);
	return true;
}

static bool apa102_is_limited(const struct apa102_renderer *r)
{
	return r->settings[APA102_LIMIT_MA] || r->chain->feed_count;
}

/* Do the settings leave every colour as it is? */
static bool apa102_is_neutral(const struct apa102_renderer *r)
{
	return !apa102_is_limited(r) && apa102_color_is_neutral(r->settings);
}

/* Can the input go to the wire as it is? */
static bool apa102_is_direct(const struct apa102_renderer *r)
{
	return apa102_is_neutral(r) && r->input.is_16bit == apa102_chip_is_16bit(r->chain->chip);
}

/* How many LEDs to work out for an update that covers @reach */
static unsigned int apa102_leds_needed(const struct apa102_renderer *r, unsigned int reach)
{
	/* The LEDs that an update leaves out draw current too. */
	if (apa102_is_limited(r) || r->settings[APA102_POWER_OFF_MS])
		return r->chain->leds;
	return reach;
}

/* Round 16-bit colours to 8 bits: a quick way to what neutral settings give. */
static void apa102_narrow(struct apa102_renderer *r, unsigned int count)
{
	const struct apa102_pixel16 *pixel = r->input.pixels16;
	u32 *word = r->output.words, *end = word + count;

	unrolled_count(APA102_UNROLL)
	for (; word < end; word++, pixel++)
		*word = apa102_to_word(pixel);
}

/* Convert at least the first @reach LEDs to lights, and return their factor. */
static u32 apa102_convert(struct apa102_renderer *r, unsigned int reach)
{
	apa102_color_convert(r->color, &r->input, apa102_leds_needed(r, reach));

	if (!apa102_is_limited(r))
		return apa102_color_full_factor(r->color);
	return apa102_limit_factor(&r->limiter, r->color);
}

/*
 * Write an update that covers at least the first @reach LEDs, and return how
 * many it covers. The caller must send it, or else the whole chain next.
 */
unsigned int apa102_render(struct apa102_renderer *r, const u32 *settings,
			   unsigned int reach, struct apa102_wire *wire)
{
	const struct apa102_picture *leds = &r->output;
	const struct apa102_chain *chain = r->chain;
	u32 factor;

	if (apa102_configure(r, settings) || chain->whole_updates)
		reach = chain->leds;
	factor = apa102_color_full_factor(r->color);

	if (apa102_is_direct(r)) {
		leds = &r->input;
	} else if (apa102_is_neutral(r)) {
		apa102_narrow(r, apa102_leds_needed(r, reach));
	} else {
		factor = apa102_convert(r, reach);
		apa102_color_output(r->color, factor, &r->output);
	}

	/* A new factor changes every LED. Only a limit or a setting brings one. */
	if (factor != r->factor)
		reach = chain->leds;
	r->factor = factor;

	apa102_encode(chain->chip, leds, reach, settings[APA102_ORDER], chain->sections, wire);
	return reach;
}

/* Is every LED dark after the last update? Only known while power_off_ms is set. */
bool apa102_render_is_dark(const struct apa102_renderer *r)
{
	const struct apa102_picture *leds = apa102_is_direct(r) ? &r->input : &r->output;
	unsigned int i;

	for (i = 0; i < r->chain->leds; i++) {
		struct apa102_pixel16 led = apa102_picture_get(leds, i);

		if (led.level && (led.color[0] || led.color[1] || led.color[2]))
			return false;
	}
	return true;
}

static u64 apa102_milliamp(const struct apa102_chain *chain, u32 leds, u64 load)
{
	u64 microamp = mul_u64_u32_div(load, chain->led_microamp, apa102_full_load(chain));

	return leds * APA102_IDLE_MA + DIV_ROUND_CLOSEST_ULL(microamp, MILLI);
}

/*
 * Estimate what the chain draws, in mA. Not for a renderer that makes updates:
 * its next update would no longer notice that the settings are new.
 */
u64 apa102_render_current(struct apa102_renderer *r, const u32 *settings)
{
	const struct apa102_chain *chain = r->chain;

	apa102_configure(r, settings);
	apa102_limiter_measure(&r->limiter, r->color, apa102_convert(r, chain->leds));
	return apa102_milliamp(chain, chain->leds, r->limiter.loads[chain->feed_count]);
}

/* One feed's part of the last estimate */
u64 apa102_render_feed_current(const struct apa102_renderer *r, unsigned int feed)
{
	const struct apa102_feed *own = &r->chain->feeds[feed];

	return apa102_milliamp(r->chain, own->end - own->first, r->limiter.loads[feed]);
}
