// SPDX-License-Identifier: GPL-2.0-only

#include "fixture.h"
#include "render.h"

#define WHITE		0xffffffff

static const struct apa102_section one_section = { U32_MAX };

static struct apa102_renderer *loaded(struct kunit *test, const struct apa102_chain *chain,
				      const struct apa102_picture *picture)
{
	struct apa102_renderer *r = test_alloc(test, 1, apa102_renderer_size(chain));

	apa102_renderer_init(r, chain);
	apa102_renderer_copy(r, picture, chain->leds);
	return r;
}

static u64 estimate(struct kunit *test, const struct apa102_chip *chip, u32 leds, u32 microamp,
		    u32 word)
{
	struct apa102_chain chain = { chip, leds, microamp, NULL, &one_section };
	struct apa102_picture picture = test_picture(test, leds, word);
	static const u32 settings[APA102_RENDER_SETTINGS] = TEST_DEFAULTS;

	return apa102_render_current(loaded(test, &chain, &picture), settings);
}

static void estimates(struct kunit *test)
{
	const struct apa102_chip *chips[] = { &apa102_chip_apa102, &apa102_chip_hd108 };
	unsigned int i;

	for (i = 0; i < ARRAY_SIZE(chips); i++) {
		KUNIT_EXPECT_EQ(test, estimate(test, chips[i], 60, 20000, 0xff), 60);
		KUNIT_EXPECT_EQ(test, estimate(test, chips[i], 256, 20000, WHITE), 15616);
		KUNIT_EXPECT_EQ(test, estimate(test, chips[i], 1, 10000, WHITE), 31);
		KUNIT_EXPECT_EQ(test, estimate(test, chips[i], 65535, 4000000000U, WHITE),
				65535 * 12000001ULL);
	}
}

static const struct white_case {
	const char *name;
	unsigned int count;
	u32 limit_ma;
	u8 byte;
} white_cases[] = {
	{ "at the limit", 256, 15616, 0xff },
	{ "the highest limit", 1, U32_MAX, 0xff },
	/* (5500 - 256) / (256 x 60) x 255 = 87.06 */
	{ "a 16x16 panel on 5.5 A", 256, 5500, 0x57 },
	/* 10.9, which must not round up */
	{ "just short of a step", 100, 356, 0x0a },
	{ "nothing to spare", 100, 100, 0x00 },
	/* 1000000 / (65535 x 60) x 255 = 64.85 */
	{ "the longest chain", 65535, 1065535, 0x40 },
};

KUNIT_ARRAY_PARAM_DESC(white, white_cases, name);

static void white_under_a_limit(struct kunit *test)
{
	const struct white_case *c = test->param_value;
	struct apa102_chain chain = { &apa102_chip_apa102, c->count, 20000, NULL, &one_section };
	struct apa102_wire *wire = test_wire(test, apa102_update_size(chain.chip, c->count));
	struct apa102_picture picture = test_picture(test, c->count, WHITE);
	u8 wanted[] = { 0xff, c->byte, c->byte, c->byte };
	u32 settings[APA102_RENDER_SETTINGS] = TEST_DEFAULTS;

	settings[APA102_LIMIT_MA] = c->limit_ma;
	apa102_render(loaded(test, &chain, &picture), settings, c->count, wire);
	KUNIT_EXPECT_MEMEQ(test, wire->chunks[0] + 4, wanted, 4);
	KUNIT_EXPECT_MEMEQ(test, wire->chunks[0] + 4 * c->count, wanted, 4);
}

static void a_map_picks_the_words(struct kunit *test)
{
	static const u8 wanted[] = { 0xff, 0, 0, 3, 0xff, 0, 0, 0, 0xff, 0, 0, 1, 0xff, 0, 0, 3 };
	static const u8 kept[] = { 0xff, 0, 0, 0, 0xff, 0, 0, 0, 0xff, 0, 0, 1, 0xff, 0, 0, 0 };
	static const u16 map[] = { 2, 3, 0, 2 };
	static const unsigned long keep = BIT(0);
	u32 words[] = { 0x010000ff, 0x020000ff, 0x030000ff, 0x000000ff };
	struct apa102_chain chain = { &apa102_chip_apa102, 4, 20000, map, &one_section };
	struct apa102_renderer *r = loaded(test, &chain, &(struct apa102_picture) { words });
	static const u32 settings[APA102_RENDER_SETTINGS] = TEST_DEFAULTS;
	struct apa102_wire *wire = test_wire(test, 25);

	apa102_render(r, settings, 4, wire);
	KUNIT_EXPECT_MEMEQ(test, wire->chunks[0] + 4, wanted, sizeof(wanted));

	apa102_renderer_darken(r, &keep);
	apa102_render(r, settings, 4, wire);
	KUNIT_EXPECT_MEMEQ(test, wire->chunks[0] + 4, kept, sizeof(kept));
}

static void what_changes_every_led_reaches_all(struct kunit *test)
{
	struct apa102_chain chain = { &apa102_chip_apa102, 4, 20000, NULL, &one_section };
	struct apa102_picture picture = test_picture(test, 4, 0x000000ff);
	struct apa102_renderer *r = loaded(test, &chain, &picture);
	struct apa102_wire *wire = test_wire(test, 25);
	u32 settings[APA102_RENDER_SETTINGS] = TEST_DEFAULTS;

	KUNIT_EXPECT_EQ(test, apa102_render(r, settings, 1, wire), 4);
	KUNIT_EXPECT_EQ(test, apa102_render(r, settings, 1, wire), 1);

	settings[APA102_LIMIT_MA] = 30;
	KUNIT_EXPECT_EQ(test, apa102_render(r, settings, 1, wire), 4);
	KUNIT_EXPECT_EQ(test, apa102_render(r, settings, 1, wire), 1);

	picture.words[0] = WHITE;
	apa102_renderer_copy(r, &picture, 1);
	KUNIT_EXPECT_EQ(test, apa102_render(r, settings, 1, wire), 4);
}

/* A limit that dims nothing takes the long way, so this compares the two. */
static void neutral_settings_round_as_all_others_do(struct kunit *test)
{
	struct apa102_chain chain = { &apa102_chip_apa102, 256, 20000, NULL, &one_section };
	size_t size = apa102_update_size(chain.chip, chain.leds);
	struct apa102_wire *quick = test_wire(test, size), *slow = test_wire(test, size);
	struct apa102_picture picture = test_picture(test, chain.leds, 0);
	u32 i, settings[APA102_RENDER_SETTINGS] = TEST_DEFAULTS;
	struct apa102_renderer *r;

	/* Red and green lie on either side of each point where the byte changes. */
	picture.is_16bit = true;
	for (i = 0; i < chain.leds; i++)
		picture.pixels16[i] = (struct apa102_pixel16) {
			{ 257 * i + 128, 257 * i + 129, 257 * i }, i % 32
		};

	r = loaded(test, &chain, &picture);
	apa102_render(r, settings, chain.leds, quick);
	settings[APA102_LIMIT_MA] = U32_MAX;
	apa102_render(r, settings, chain.leds, slow);
	KUNIT_EXPECT_MEMEQ(test, quick->chunks[0], slow->chunks[0], size);
}

static struct kunit_case render_cases[] = {
	KUNIT_CASE(estimates),
	KUNIT_CASE_PARAM(white_under_a_limit, white_gen_params),
	KUNIT_CASE(a_map_picks_the_words),
	KUNIT_CASE(what_changes_every_led_reaches_all),
	KUNIT_CASE(neutral_settings_round_as_all_others_do),
	{ }
};

static struct kunit_suite render_suite = {
	.name = "apa102-render",
	.test_cases = render_cases,
};

kunit_test_suite(render_suite);
