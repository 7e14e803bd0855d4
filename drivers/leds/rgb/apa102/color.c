// SPDX-License-Identifier: GPL-2.0-only
/*
 * From pixels to the numbers that the chips take
 *
 * Each LED's pixel is first converted to a light: its colours after gamma and
 * the other settings, as fractions of full output. A light is then multiplied
 * by a factor and rounded to an output: whole steps for each colour, and the
 * chip's 5-bit field. The factor is the number of steps that full output gets,
 * and the current limit lowers it. The load is the sum of steps x field over
 * all colours of all LEDs, to which the current is proportional.
 *
 * The limit rests on two things here. Only apa102_round() makes an output, so
 * the load that is counted is the load that is sent. And an output depends only
 * on its own pixel, the settings and the factor, so an LED that a partial update
 * leaves out still holds what is counted for it.
 */

#include <linux/minmax.h>
#include <linux/overflow.h>

#include "color.h"
#include "compat.h"
#include "gamma.h"

/* The bits after the point in a factor, and in a fraction times a factor */
#define APA102_FACTOR_BITS	16
#define APA102_STEP_BITS	(APA102_FRACTION_BITS + APA102_FACTOR_BITS)
#define APA102_STEP		BIT_ULL(APA102_STEP_BITS)

/* 255.5 steps, counted in halves: the least that no longer rounds to a byte */
#define APA102_BYTE_HALF_STEPS	(2 * U8_MAX + 1)

/* With hdr, the colours include the level, and apa102_round() raises the field from 1. */
struct apa102_light {
	u32 color[APA102_COLORS];
	u32 field;
};

struct apa102_output {
	unsigned long steps[APA102_COLORS];
	u32 field;
};

struct apa102_color {
	/* The light of a white pixel at each level, with all settings but gamma */
	struct apa102_light white[APA102_MAX_LEVEL + 1];
	struct apa102_gamma gamma[APA102_COLORS];
	u32 full_factor;
	bool chip_is_16bit;
	bool hdr;
	bool keep_lit;

	unsigned int count;
	struct apa102_light lights[];
};

size_t apa102_color_size(unsigned int leds)
{
	return sizeof(struct apa102_color) + leds * sizeof(struct apa102_light);
}

/* @color is zeroed before the first call. */
void apa102_color_configure(struct apa102_color *color, const u32 *settings, bool chip_is_16bit)
{
	const u32 undimmed = APA102_MAX_LEVEL * APA102_MAX_LEVEL;
	u32 level, c;

	color->chip_is_16bit = chip_is_16bit;
	color->hdr = settings[APA102_HDR] && !chip_is_16bit;
	color->keep_lit = settings[APA102_KEEP_LIT];
	color->full_factor = (chip_is_16bit ? U16_MAX : U8_MAX) *
			     (color->hdr ? APA102_MAX_LEVEL : 1U) << APA102_FACTOR_BITS;
	for (c = 0; c < APA102_COLORS; c++)
		apa102_gamma_set(&color->gamma[c], apa102_gamma_setting(settings[APA102_GAMMA], c));

	for (level = 0; level <= APA102_MAX_LEVEL; level++) {
		struct apa102_light *white = &color->white[level];
		u32 dimmer = level * settings[APA102_GLOBAL_BRIGHTNESS];

		/* The dimmer goes into the field, or with hdr into the colours. */
		white->field = color->hdr ? 1 : DIV_ROUND_CLOSEST(dimmer, APA102_MAX_LEVEL);
		if (dimmer && !white->field)
			white->field = 1;

		for (c = 0; c < APA102_COLORS; c++) {
			u32 gain = apa102_color8(settings[APA102_WHITE_BALANCE], c) *
				   settings[APA102_BRIGHTNESS] * (color->hdr ? dimmer : undimmed);

			white->color[c] = mul_u64_u32_div(APA102_ONE, gain,
							  U8_MAX * U8_MAX * undimmed);
		}
	}
}

/* With these settings and the full factor, is each output just its pixel? */
bool apa102_color_is_neutral(const u32 *settings)
{
	return settings[APA102_GAMMA] == APA102_NO_GAMMA &&
	       settings[APA102_WHITE_BALANCE] == APA102_RGB_MASK &&
	       settings[APA102_BRIGHTNESS] == U8_MAX &&
	       settings[APA102_GLOBAL_BRIGHTNESS] == APA102_MAX_LEVEL &&
	       !settings[APA102_HDR] && !settings[APA102_KEEP_LIT];
}

/* The factor of a picture that the current limit does not dim */
u32 apa102_color_full_factor(const struct apa102_color *color)
{
	return color->full_factor;
}

static __always_inline unsigned long apa102_steps(u32 fraction, u32 factor)
{
	return (mul_u32_u32(fraction, factor) + APA102_STEP / 2) >> APA102_STEP_BITS;
}

static __always_inline u32 apa102_brightest(const struct apa102_light *light)
{
	return max3(light->color[0], light->color[1], light->color[2]);
}

/* @red, @green and @blue are fractions, after gamma. */
static __always_inline struct apa102_light apa102_light(const struct apa102_light *white,
							u32 red, u32 green, u32 blue)
{
	return (struct apa102_light) {
		.color = { apa102_fraction_mul(red, white->color[0]),
			   apa102_fraction_mul(green, white->color[1]),
			   apa102_fraction_mul(blue, white->color[2]) },
		.field = white->field,
	};
}

/* Give each light that would round to black one step, in its pixel's strongest colours. */
static void apa102_keep_lit(struct apa102_color *color, const struct apa102_picture *picture)
{
	u32 i, c, one_step = div_u64(APA102_STEP, color->full_factor);

	for (i = 0; i < color->count; i++) {
		struct apa102_pixel16 pixel = apa102_picture_get(picture, i);
		struct apa102_light *light = &color->lights[i];
		u32 strongest = 1;

		if (!light->field || apa102_steps(apa102_brightest(light), color->full_factor))
			continue;

		for (c = 0; c < APA102_COLORS; c++) {
			/* A colour that a setting turns off stays off. */
			if (!color->white[pixel.level].color[c])
				pixel.color[c] = 0;
			strongest = max_t(u32, strongest, pixel.color[c]);
		}
		for (c = 0; c < APA102_COLORS; c++)
			if (pixel.color[c] == strongest)
				light->color[c] = one_step;
	}
}

/* Turn the first @count pixels into the lights that the functions below work on. */
void apa102_color_convert(struct apa102_color *color, const struct apa102_picture *picture,
			  unsigned int count)
{
	struct apa102_light *light = color->lights, *end = light + count;
	const struct apa102_pixel16 *pixel = picture->pixels16;
	const struct apa102_gamma *gamma = color->gamma;
	const u32 *red = gamma[0].of_byte, *green = gamma[1].of_byte, *blue = gamma[2].of_byte;
	const u32 *word = picture->words;

	if (picture->is_16bit) {
		for (; light < end; light++, pixel++)
			*light = apa102_light(&color->white[pixel->level],
					      apa102_gamma_of_u16(&gamma[0], pixel->color[0]),
					      apa102_gamma_of_u16(&gamma[1], pixel->color[1]),
					      apa102_gamma_of_u16(&gamma[2], pixel->color[2]));
	} else {
		unrolled_count(APA102_UNROLL)
		for (; light < end; light++, word++)
			*light = apa102_light(&color->white[apa102_level(*word)],
					      red[apa102_color8(*word, 0)],
					      green[apa102_color8(*word, 1)],
					      blue[apa102_color8(*word, 2)]);
	}

	color->count = count;
	if (color->keep_lit)
		apa102_keep_lit(color, picture);
}

static __always_inline struct apa102_output apa102_round(const struct apa102_light *light,
							 u32 factor, bool hdr)
{
	u32 field = light->field;

	if (hdr) {
		/* Take the lowest field with which the brightest colour fits a byte. */
		u64 bytes = mul_u32_u32(apa102_brightest(light),
					factor / APA102_BYTE_HALF_STEPS + 1);

		field = (bytes >> (APA102_STEP_BITS - 1)) + 1;
		factor /= field;
	}
	return (struct apa102_output) {
		.steps = { apa102_steps(light->color[0], factor),
			   apa102_steps(light->color[1], factor),
			   apa102_steps(light->color[2], factor) },
		.field = field,
	};
}

static __always_inline u64 apa102_sum_load(const struct apa102_light *light,
					   const struct apa102_light *end, u32 factor, bool hdr)
{
	u64 load = 0;

	unrolled_count(APA102_UNROLL)
	for (; light < end; light++) {
		struct apa102_output led = apa102_round(light, factor, hdr);

		load += (u64)(led.steps[0] + led.steps[1] + led.steps[2]) * led.field;
	}
	return load;
}

/* The exact load of what apa102_color_output() writes, from LED @first to before @end */
u64 apa102_color_load(const struct apa102_color *color, u32 factor, unsigned int first,
		      unsigned int end)
{
	/* Here and below, a constant argument keeps the test for hdr out of the loop. */
	if (color->hdr)
		return apa102_sum_load(color->lights + first, color->lights + end, factor, true);
	return apa102_sum_load(color->lights + first, color->lights + end, factor, false);
}

static __always_inline void apa102_write(const struct apa102_color *color, u32 factor, bool hdr,
					 bool is_16bit, const struct apa102_picture *out)
{
	const struct apa102_light *light = color->lights, *end = light + color->count;
	struct apa102_pixel16 *pixel = out->pixels16;
	u32 *word = out->words;

	unrolled_count(APA102_UNROLL)
	for (; light < end; light++) {
		struct apa102_output led = apa102_round(light, factor, hdr);

		if (is_16bit)
			*pixel++ = (struct apa102_pixel16) {
				{ led.steps[0], led.steps[1], led.steps[2] }, led.field
			};
		else
			*word++ = apa102_word(led.steps[0], led.steps[1], led.steps[2], led.field);
	}
}

/* Write the outputs to @out, with the chip's number of bits and each field as the level. */
void apa102_color_output(const struct apa102_color *color, u32 factor,
			 const struct apa102_picture *out)
{
	if (color->hdr)
		apa102_write(color, factor, true, false, out);
	else if (color->chip_is_16bit)
		apa102_write(color, factor, false, true, out);
	else
		apa102_write(color, factor, false, false, out);
}
