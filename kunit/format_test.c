// SPDX-License-Identifier: GPL-2.0-only

#include "fixture.h"
#include "format.h"

static void unpack(struct apa102_picture *picture, unsigned int first, unsigned int count,
		   enum apa102_format format, const void *data)
{
	apa102_unpack(picture, &(struct apa102_run) { first, count, format, data });
}

static void one_pixel_in_every_format(struct kunit *test)
{
	static const u8 bytes[APA102_FORMATS][8] = {
		[APA102_RGB24] = { 0x11, 0x22, 0x33 },
		[APA102_RGB48LE] = { 0x11, 0x11, 0x22, 0x22, 0x33, 0x33 },
		[APA102_LBGR32] = { 0xff, 0x33, 0x22, 0x11 },
		[APA102_RGBA32] = { 0x11, 0x22, 0x33, 0xff },
		[APA102_RGBA64LE] = { 0x11, 0x11, 0x22, 0x22, 0x33, 0x33, 0xff, 0xff },
	};
	struct apa102_picture picture = test_picture(test, 3, 0);
	unsigned int from, to;
	u8 out[8];

	for (from = 0; from < APA102_FORMATS; from++) {
		unpack(&picture, 1, 1, from, bytes[from]);
		KUNIT_EXPECT_EQ(test, picture.words[0] | picture.words[2], 0);

		for (to = 0; to < APA102_FORMATS; to++) {
			size_t size = apa102_pixel_size(to);

			apa102_pack(&picture, size, size, to, out);
			KUNIT_EXPECT_MEMEQ(test, out, bytes[to], size);
		}
	}
}

static void lbgr32_keeps_the_level_alone(struct kunit *test)
{
	struct apa102_picture picture = test_picture(test, 1, 0);
	u8 out[4];

	unpack(&picture, 0, 1, APA102_LBGR32, "\x45\x03\x02\x01");
	KUNIT_EXPECT_EQ(test, picture.words[0], apa102_word(1, 2, 3, 5));
	apa102_pack(&picture, 0, 4, APA102_LBGR32, out);
	KUNIT_EXPECT_MEMEQ(test, out, "\xe5\x03\x02\x01", 4);
}

static void an_opacity_dims_a_picture_and_stays_in_a_layer(struct kunit *test)
{
	struct apa102_picture picture = test_picture(test, 1, 0), layer = test_layer(test, 1);
	u8 out[4];

	unpack(&picture, 0, 1, APA102_RGBA32, "\xff\x64\x00\x33");
	KUNIT_EXPECT_EQ(test, picture.words[0], apa102_word(51, 20, 0, 31));
	apa102_pack(&picture, 0, 4, APA102_RGBA32, out);
	KUNIT_EXPECT_MEMEQ(test, out, "\x33\x14\x00\xff", 4);

	unpack(&layer, 0, 1, APA102_RGBA32, "\xff\x64\x00\x33");
	apa102_pack(&layer, 0, 4, APA102_RGBA32, out);
	KUNIT_EXPECT_MEMEQ(test, out, "\xff\x64\x00\x33", 4);

	unpack(&layer, 0, 1, APA102_RGB24, "\x01\x02\x03");
	apa102_pack(&layer, 0, 4, APA102_RGBA32, out);
	KUNIT_EXPECT_MEMEQ(test, out, "\x01\x02\x03\xff", 4);
}

static void every_16_bit_value_is_kept_and_rounded(struct kunit *test)
{
	struct apa102_picture picture = test_picture(test, 1, 0);
	__le16 in[3], out[3];
	u8 byte;
	u32 v;

	for (v = 0; v <= 65535; v++) {
		in[0] = cpu_to_le16(v);
		in[1] = cpu_to_le16(65535 - v);
		in[2] = cpu_to_le16((v * 7) % 65536);
		unpack(&picture, 0, 1, APA102_RGB48LE, in);
		apa102_pack(&picture, 0, 6, APA102_RGB48LE, (u8 *)out);
		apa102_pack(&picture, 0, 1, APA102_RGB24, &byte);
		KUNIT_ASSERT_MEMEQ(test, out, in, 6);
		KUNIT_ASSERT_EQ(test, byte, (v * 255 + 32767) / 65535);
	}
}

static void any_run_of_bytes_reads_back(struct kunit *test)
{
	struct apa102_picture picture = test_picture(test, 5, 0);
	u8 *in = test_alloc(test, 15, 1), out[16];
	struct rnd_state rng = test_rng();
	size_t at, len;

	prandom_bytes_state(&rng, in, 15);
	unpack(&picture, 0, 5, APA102_RGB24, in);

	for (at = 0; at <= 15; at++) {
		for (len = 0; at + len <= 15; len++) {
			out[len] = 0x5a;
			apa102_pack(&picture, at, len, APA102_RGB24, out);
			KUNIT_ASSERT_MEMEQ(test, out, in + at, len);
			KUNIT_ASSERT_EQ(test, out[len], 0x5a);
		}
	}
}

static struct kunit_case format_cases[] = {
	KUNIT_CASE(one_pixel_in_every_format),
	KUNIT_CASE(lbgr32_keeps_the_level_alone),
	KUNIT_CASE(an_opacity_dims_a_picture_and_stays_in_a_layer),
	KUNIT_CASE_SLOW(every_16_bit_value_is_kept_and_rounded),
	KUNIT_CASE(any_run_of_bytes_reads_back),
	{ }
};

static struct kunit_suite format_suite = {
	.name = "apa102-format",
	.test_cases = format_cases,
};

kunit_test_suite(format_suite);
