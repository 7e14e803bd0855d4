/* SPDX-License-Identifier: GPL-2.0-only */
/* What the suites share */

#ifndef APA102_FIXTURE_H
#define APA102_FIXTURE_H

#include <kunit/test.h>
#include <linux/prandom.h>

#include "color.h"
#include "encode.h"

/* Zeroed, and exactly this long, so that KASAN sees a byte too many */
static inline void *test_alloc(struct kunit *test, size_t count, size_t size)
{
	void *memory = kunit_kcalloc(test, count, size, GFP_KERNEL);

	KUNIT_ASSERT_NOT_NULL(test, memory);
	return memory;
}

static inline struct apa102_picture test_picture(struct kunit *test,
						 unsigned int count, u32 word)
{
	struct apa102_picture picture = {
		.words = test_alloc(test, count, sizeof(u32)),
		.pixels16 = test_alloc(test, count, sizeof(struct apa102_pixel16)),
		.length = count,
	};

	memset32(picture.words, word, count);
	return picture;
}

/* It is clear. */
static inline struct apa102_picture test_layer(struct kunit *test, unsigned int count)
{
	struct apa102_picture layer = test_picture(test, count, 0);

	layer.opacities = test_alloc(test, count, sizeof(*layer.opacities));
	layer.is_16bit = true;
	return layer;
}

static inline u32 test_gamma(u32 hundredths)
{
	return APA102_GAMMAS(hundredths, hundredths, hundredths);
}

#define TEST_DEFAULTS {					\
	[APA102_GAMMA] = APA102_NO_GAMMA,		\
	[APA102_WHITE_BALANCE] = 0xffffff00,		\
	[APA102_BRIGHTNESS] = 255,			\
	[APA102_GLOBAL_BRIGHTNESS] = 31,		\
	[APA102_ORDER] = APA102_BGR,			\
}

static inline struct apa102_color *test_color(struct kunit *test, unsigned int length,
					      bool chip_is_16bit)
{
	struct apa102_color *color = test_alloc(test, 1, apa102_color_size(length));
	static const u32 settings[APA102_RENDER_SETTINGS] = TEST_DEFAULTS;

	apa102_color_configure(color, settings, chip_is_16bit);
	return color;
}

/* Its chunks follow each other, from chunks[0] on, and hold no zeros. */
static inline struct apa102_wire *test_wire(struct kunit *test, size_t size)
{
	size_t i, chunks = DIV_ROUND_UP(size, APA102_CHUNK_SIZE);
	struct apa102_wire *wire = test_alloc(test, 1, struct_size(wire, chunks, chunks));
	u8 *bytes = memset(test_alloc(test, size, 1), 0x5a, size);

	for (i = 0; i < chunks; i++)
		wire->chunks[i] = bytes + i * APA102_CHUNK_SIZE;
	return wire;
}

static inline struct rnd_state test_rng(void)
{
	struct rnd_state rng;

	prandom_seed_state(&rng, 102);
	return rng;
}

static inline u32 test_below(struct rnd_state *rng, u32 limit)
{
	return prandom_u32_state(rng) % limit;
}

static inline u32 test_word(struct rnd_state *rng)
{
	return prandom_u32_state(rng) | APA102_START_BITS;
}

#endif
