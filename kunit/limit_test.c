// SPDX-License-Identifier: GPL-2.0-only

#include "fixture.h"
#include "limit.h"

#define LENGTH		300
#define ROUNDS		1500

static u64 load_between(const struct apa102_picture *out, u32 first, u32 end)
{
	u64 load = 0;
	u32 i;

	for (i = first; i < end; i++) {
		u32 word = out->words[i];

		if (out->is_16bit)
			load += (out->pixels16[i].color[0] + out->pixels16[i].color[1] +
				 out->pixels16[i].color[2]) * out->pixels16[i].level;
		else
			load += ((word >> 24) + (word >> 16 & 0xff) + (word >> 8 & 0xff)) *
				(word & 31);
	}
	return load;
}

static u64 load_of(const struct apa102_picture *out)
{
	return load_between(out, 0, out->length);
}

/* The highest load within the budget that any one factor gives */
static u64 best_load(const struct apa102_color *color, u64 budget,
		     const struct apa102_picture *out)
{
	u32 bit, factor = 0;

	for (bit = BIT(31); bit; bit >>= 1) {
		if (factor + bit > apa102_color_full_factor(color))
			continue;
		apa102_color_output(color, factor + bit, out);
		if (load_of(out) <= budget)
			factor += bit;
	}
	/* Within 1/16 of a step of a stair, either side of it is right. */
	apa102_color_output(color, factor - factor / 4000, out);
	return load_of(out);
}

/* For the converted picture, whose load without a limit is @full */
static void check_limit(struct kunit *test, struct apa102_color *color,
			const struct apa102_picture *out, u64 full, u64 budget)
{
	struct apa102_limiter *limiter = test_alloc(test, 1, sizeof(*limiter));
	u32 factor;
	u64 load;

	apa102_limiter_add(limiter, 0, out->length);
	limiter->budgets[0] = budget;
	factor = apa102_limit_factor(limiter, color);
	load = apa102_color_load(color, factor, 0, out->length);
	kunit_kfree(test, limiter);

	apa102_color_output(color, factor, out);
	KUNIT_ASSERT_EQ(test, load, load_of(out));
	KUNIT_ASSERT_LE(test, load, budget);
	KUNIT_ASSERT_EQ(test, factor == apa102_color_full_factor(color), full <= budget);
	KUNIT_ASSERT_GE_MSG(test, 100 * load, 97 * best_load(color, budget, out),
			    "%llu of %llu, for %u pixels", budget, full, out->length);
}

static void random_settings(struct rnd_state *rng, struct apa102_color *color, bool is_16bit)
{
	u32 settings[APA102_RENDER_SETTINGS] = TEST_DEFAULTS;

	settings[APA102_GAMMA] = test_gamma(100 + test_below(rng, 301));
	settings[APA102_BRIGHTNESS] = test_below(rng, 256);
	settings[APA102_GLOBAL_BRIGHTNESS] = test_below(rng, 32);
	settings[APA102_HDR] = test_below(rng, 2);
	settings[APA102_KEEP_LIT] = !test_below(rng, 4);
	apa102_color_configure(color, settings, is_16bit);
}

/* From one colour to noise, and from colours that are nearly the same to any */
static void random_picture(struct rnd_state *rng, struct apa102_picture *in, bool is_16bit)
{
	u32 kinds = 1 + test_below(rng, test_below(rng, 2) ? 3 : in->length);
	u32 i, c, near = GENMASK(test_below(rng, 16), 0), base = prandom_u32_state(rng);
	bool levels = test_below(rng, 2);

	in->is_16bit = is_16bit || test_below(rng, 2);
	for (i = 0; i < in->length; i++) {
		struct apa102_pixel16 *pixel = &in->pixels16[i];

		for (c = 0; c < 3; c++)
			pixel->color[c] = (base >> 8 * c) ^ (prandom_u32_state(rng) & near);
		pixel->level = levels ? test_below(rng, 32) : 31;
		*pixel = in->pixels16[i % kinds];
		in->words[i] = apa102_word(pixel->color[0] >> 8, pixel->color[1] >> 8,
					   pixel->color[2] >> 8, pixel->level);
	}
}

static void random_pictures(struct kunit *test, bool is_16bit, u32 rounds)
{
	struct apa102_picture in = test_picture(test, LENGTH, 0);
	struct apa102_picture out = test_picture(test, LENGTH, 0);
	struct apa102_color *color = test_color(test, LENGTH, is_16bit);
	struct rnd_state rng = test_rng();
	u64 full, budget;
	u32 round;

	out.is_16bit = is_16bit;
	for (round = 0; round < rounds; round++) {
		if (round % 25 == 0)
			random_settings(&rng, color, is_16bit);
		in.length = round % 7 ? 1 + test_below(&rng, 40) : LENGTH;
		out.length = in.length;
		random_picture(&rng, &in, is_16bit);

		apa102_color_convert(color, &in, in.length);
		apa102_color_output(color, apa102_color_full_factor(color), &out);
		full = load_of(&out);
		budget = round % 8 ? test_below(&rng, full + 2) >> (round % 5) : full;
		check_limit(test, color, &out, full, budget);
	}
}

static void on_8_bit_chips(struct kunit *test)
{
	random_pictures(test, false, ROUNDS);
}

static void on_16_bit_chips(struct kunit *test)
{
	random_pictures(test, true, ROUNDS / 3);
}

/*
 * With hdr, a pixel just past 255 steps is rounded to every second one. If all
 * its colours go up, as 257, 1 and 1 do, a guess from its light overshoots the budget.
 */
static void where_hdr_rounds_coarsely(struct kunit *test)
{
	const u32 count = 8;
	struct apa102_picture in = test_picture(test, count, 0);
	struct apa102_picture out = test_picture(test, count, 0);
	struct apa102_color *color = test_color(test, count, false);
	u32 settings[APA102_RENDER_SETTINGS] = TEST_DEFAULTS, red;
	u64 full, budget;

	settings[APA102_HDR] = true;
	apa102_color_configure(color, settings, false);

	for (red = 195; red <= 255; red += 20) {
		memset32(in.words, apa102_word(red, 1, 1, 31), count);
		apa102_color_convert(color, &in, count);
		apa102_color_output(color, apa102_color_full_factor(color), &out);
		full = load_of(&out);

		for (budget = 250 * count; budget < 280 * count; budget++)
			check_limit(test, color, &out, full, budget);
	}
}

/* Feeds may overlap, nest, or leave LEDs out. */
static void with_feeds(struct kunit *test)
{
	const u32 count = 40;
	struct apa102_limiter *limiter = test_alloc(test, 1, sizeof(*limiter));
	struct apa102_picture in = test_picture(test, count, 0);
	struct apa102_picture out = test_picture(test, count, 0);
	struct apa102_color *color = test_color(test, count, false);
	u32 first[APA102_MAX_LIMITS], end[APA102_MAX_LIMITS], round, feeds, factor, i;
	struct rnd_state rng = test_rng();

	for (round = 0; round < ROUNDS / 5; round++) {
		if (round % 25 == 0)
			random_settings(&rng, color, false);
		random_picture(&rng, &in, false);
		apa102_color_convert(color, &in, count);
		apa102_color_output(color, apa102_color_full_factor(color), &out);

		memset(limiter, 0, sizeof(*limiter));
		feeds = 1 + test_below(&rng, round % 2 ? 3 : APA102_MAX_LIMITS);
		for (i = 0; i < feeds; i++) {
			first[i] = test_below(&rng, count);
			end[i] = first[i] + 1 + test_below(&rng, count - first[i]);
			apa102_limiter_add(limiter, first[i], end[i]);
			limiter->budgets[i] = (load_between(&out, first[i], end[i]) *
					       (16 + test_below(&rng, 64))) >> 6;
		}

		factor = apa102_limit_factor(limiter, color);
		apa102_limiter_measure(limiter, color, factor);
		apa102_color_output(color, factor, &out);
		for (i = 0; i < feeds; i++) {
			u64 load = load_between(&out, first[i], end[i]);

			KUNIT_ASSERT_EQ(test, limiter->loads[i], load);
			KUNIT_ASSERT_LE(test, load, limiter->budgets[i]);
		}
	}
}

static struct kunit_case limit_cases[] = {
	KUNIT_CASE_SLOW(on_8_bit_chips),
	KUNIT_CASE_SLOW(on_16_bit_chips),
	KUNIT_CASE(where_hdr_rounds_coarsely),
	KUNIT_CASE(with_feeds),
	{ }
};

static struct kunit_suite limit_suite = {
	.name = "apa102-limit",
	.test_cases = limit_cases,
};

kunit_test_suite(limit_suite);
