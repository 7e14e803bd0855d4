/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * How pixels are kept in memory
 *
 * A pixel is one entry of the picture that users draw, and an LED is one chip
 * on the wire. A pixel has three colours and a level, which is a 5-bit dimmer
 * that only the format lbgr32 can set.
 */

#ifndef APA102_PIXEL_H
#define APA102_PIXEL_H

#include <linux/math.h>
#include <linux/types.h>

#define APA102_MAX_PIXELS	65535
#define APA102_COLORS		3	/* red, green, blue: in this order */
#define APA102_MAX_LEVEL	31
/* Loops over pixels are unrolled: their bodies cost little more than counting. */
#define APA102_UNROLL		8

/*
 * A word is a pixel with 8 bits a colour: 0xRRGGBBLL, where LL is three ones
 * and the level. In little-endian order, these are the bytes of an APA102.
 */
#define APA102_RGB_MASK		0xffffff00U
#define APA102_START_BITS	0xe0U
#define APA102_FULL_LEVEL	(APA102_START_BITS | APA102_MAX_LEVEL)
#define APA102_BLACK		APA102_FULL_LEVEL

/* Turns an 8-bit colour into a 16-bit one: 0xff becomes 0xffff. */
#define APA102_8_TO_16		257

/* The opacity of a pixel that hides what is below it. A clear one has 0. */
#define APA102_OPAQUE		0xffffU

struct apa102_pixel16 {
	u16 color[APA102_COLORS];
	u16 level;
} __aligned(8);

/**
 * struct apa102_picture - an array of pixels
 * @words: the pixels with 8 bits a colour
 * @pixels16: the pixels with 16 bits a colour; valid only if @is_16bit
 * @length: the number of pixels
 * @is_16bit: @pixels16 holds the picture. Only the strip's own picture then keeps
 *	a rounded copy in @words, for its LED class devices.
 * @opacities: each pixel's, in a layer, which always has 16 bits; otherwise NULL
 */
struct apa102_picture {
	u32 *words;
	struct apa102_pixel16 *pixels16;
	unsigned int length;
	bool is_16bit;
	u16 *opacities;
};

static inline u32 apa102_word(u32 red, u32 green, u32 blue, u32 level)
{
	return red << 24 | green << 16 | blue << 8 | APA102_START_BITS | level;
}

static inline u32 apa102_level(u32 word)
{
	return word & APA102_MAX_LEVEL;
}

static inline u32 apa102_color8(u32 word, unsigned int color)
{
	return (word >> (24 - 8 * color)) & 0xff;
}

static inline struct apa102_pixel16 apa102_to_pixel16(u32 word)
{
	return (struct apa102_pixel16) {
		.color = { apa102_color8(word, 0) * APA102_8_TO_16,
			   apa102_color8(word, 1) * APA102_8_TO_16,
			   apa102_color8(word, 2) * APA102_8_TO_16 },
		.level = apa102_level(word),
	};
}

/* DIV_ROUND_CLOSEST(value, APA102_8_TO_16), without a division */
static inline u32 apa102_to_8bit(u32 value)
{
	const u32 reciprocal = DIV_ROUND_UP(1U << 24, APA102_8_TO_16);

	return (value * reciprocal + APA102_8_TO_16 * (reciprocal / 2)) >> 24;
}

static inline u32 apa102_to_word(const struct apa102_pixel16 *pixel)
{
	return apa102_word(apa102_to_8bit(pixel->color[0]), apa102_to_8bit(pixel->color[1]),
			   apa102_to_8bit(pixel->color[2]), pixel->level);
}

/* Mix two 16-bit colours, and round. The sum fits in 32 bits. */
static inline u32 apa102_blend(u32 top, u32 below, u32 opacity)
{
	return (top * opacity + below * (APA102_OPAQUE - opacity) + APA102_OPAQUE / 2) /
	       APA102_OPAQUE;
}

static inline struct apa102_pixel16
apa102_picture_get(const struct apa102_picture *picture, unsigned int i)
{
	return picture->is_16bit ? picture->pixels16[i] : apa102_to_pixel16(picture->words[i]);
}

static inline void apa102_picture_set(const struct apa102_picture *picture,
				      unsigned int i, u32 word)
{
	picture->words[i] = word;
	if (picture->is_16bit)
		picture->pixels16[i] = apa102_to_pixel16(word);
}

#endif
