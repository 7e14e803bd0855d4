// SPDX-License-Identifier: GPL-2.0-only

#include "compose.h"
#include "fixture.h"

#define PIXELS	4

struct compose_fixture {
	struct apa102_picture picture;
	struct apa102_picture layers[2];
	unsigned long on_top;
	struct apa102_pixel16 out[PIXELS];
};

/* Two clear layers over an 8-bit picture at level 10 */
static int compose_setup(struct kunit *test)
{
	struct compose_fixture *f = test_alloc(test, 1, sizeof(*f));

	f->picture = test_picture(test, PIXELS, apa102_word(255, 31, 0, 10));
	f->layers[0] = test_layer(test, PIXELS);
	f->layers[1] = test_layer(test, PIXELS);
	test->priv = f;
	return 0;
}

static void paint(struct apa102_picture *layer, unsigned int i, u16 grey, u16 level, u16 opacity)
{
	layer->pixels16[i] = (struct apa102_pixel16) { { grey, grey, grey }, level };
	layer->opacities[i] = opacity;
}

static void compose(struct compose_fixture *f, unsigned int first, unsigned int end)
{
	struct apa102_scene scene = {
		&f->picture, { &f->layers[0], &f->layers[1] }, 2, &f->on_top
	};

	apa102_compose(&scene, first, end, f->out);
}

static void expect(struct kunit *test, unsigned int i, u16 red, u16 green, u16 blue, u16 level)
{
	struct apa102_pixel16 wanted = { { red, green, blue }, level };
	struct compose_fixture *f = test->priv;

	KUNIT_EXPECT_MEMEQ_MSG(test, &f->out[i], &wanted, sizeof(wanted), "pixel %u", i);
}

static void clear_and_opaque_are_exact(struct kunit *test)
{
	struct compose_fixture *f = test->priv;

	paint(&f->layers[0], 0, 999, 31, 0);
	paint(&f->layers[0], 1, 999, 3, 65535);
	paint(&f->layers[0], 2, 999, 31, 30000);
	paint(&f->layers[1], 2, 7, 5, 65535);
	compose(f, 0, PIXELS);
	expect(test, 0, 65535, 7967, 0, 10);
	expect(test, 1, 999, 999, 999, 3);
	expect(test, 2, 7, 7, 7, 5);
}

static void a_partly_clear_pixel_folds_the_level_in(struct kunit *test)
{
	struct compose_fixture *f = test->priv;

	/* A fifth of 1000, and four fifths of 10/31 of the picture: 21140, 2570 and 0 */
	paint(&f->layers[0], 0, 1000, 31, 13107);
	compose(f, 0, PIXELS);
	expect(test, 0, 17112, 2256, 200, 31);
}

static void a_trigger_is_on_top(struct kunit *test)
{
	struct compose_fixture *f = test->priv;

	paint(&f->layers[1], 1, 999, 31, 65535);
	paint(&f->layers[1], 2, 999, 31, 65535);
	f->on_top = BIT(2);
	compose(f, 0, PIXELS);
	expect(test, 1, 999, 999, 999, 31);
	expect(test, 2, 65535, 7967, 0, 10);
}

static void only_the_range_is_composed(struct kunit *test)
{
	struct compose_fixture *f = test->priv;
	unsigned int i;

	for (i = 0; i < PIXELS; i++)
		paint(&f->layers[0], i, 999, 31, 65535);
	f->on_top = BIT(0) | BIT(3);
	compose(f, 1, 3);
	expect(test, 0, 0, 0, 0, 0);
	expect(test, 1, 999, 999, 999, 31);
	expect(test, 2, 999, 999, 999, 31);
	expect(test, 3, 0, 0, 0, 0);
}

/* Often at or next to an end of the range */
static u16 any_value(struct rnd_state *rng)
{
	return test_below(rng, 2) ? test_below(rng, 65536) : test_below(rng, 4) - 2;
}

static void a_blend_is_the_nearest_value(struct kunit *test)
{
	struct compose_fixture *f = test->priv;
	struct rnd_state rng = test_rng();
	unsigned int round;

	for (round = 0; round < 5000; round++) {
		s64 below = any_value(&rng), top = any_value(&rng), opacity = any_value(&rng);
		s64 exact = 65535 * below + (top - below) * opacity;

		paint(&f->layers[0], 0, below, 31, 65535);
		paint(&f->layers[1], 0, top, 31, opacity);
		compose(f, 0, 1);
		KUNIT_ASSERT_LE(test, abs(65535LL * f->out[0].color[round % 3] - exact), 32767);
	}
}

static struct kunit_case compose_cases[] = {
	KUNIT_CASE(clear_and_opaque_are_exact),
	KUNIT_CASE(a_partly_clear_pixel_folds_the_level_in),
	KUNIT_CASE(a_trigger_is_on_top),
	KUNIT_CASE(only_the_range_is_composed),
	KUNIT_CASE(a_blend_is_the_nearest_value),
	{ }
};

static struct kunit_suite compose_suite = {
	.name = "apa102-compose",
	.init = compose_setup,
	.test_cases = compose_cases,
};

kunit_test_suite(compose_suite);
