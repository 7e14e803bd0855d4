// SPDX-License-Identifier: GPL-2.0-only
/* The formats of a frame, to and from pixels */

#include <linux/kernel.h>
#include <linux/minmax.h>
#include <linux/string.h>

#include "compat.h"
#include "format.h"

const char *const apa102_format_names[APA102_FORMATS] = {
	[APA102_RGB24] = "rgb24",
	[APA102_RGB48LE] = "rgb48le",
	[APA102_LBGR32] = "lbgr32",
	[APA102_RGBA32] = "rgba32",
	[APA102_RGBA64LE] = "rgba64le",
};

unsigned int apa102_pixel_size(enum apa102_format format)
{
	static const u8 sizes[APA102_FORMATS] = {
		[APA102_RGB24] = 3,
		[APA102_RGB48LE] = 6,
		[APA102_LBGR32] = 4,
		[APA102_RGBA32] = 4,
		[APA102_RGBA64LE] = 8,
	};

	return sizes[format];
}

static void apa102_fill_pixels16(struct apa102_picture *picture, unsigned int first,
				 unsigned int count)
{
	for (; count; count--, first++)
		picture->pixels16[first] = apa102_to_pixel16(picture->words[first]);
}

/* Set the colours of @pixel, and return its opacity. */
static __always_inline u16 apa102_read_rgba(const u8 *data, bool is_8bit,
					    struct apa102_pixel16 *pixel)
{
	u32 red_blue, green_opacity;

	if (!is_8bit) {
		*pixel = (struct apa102_pixel16) {
			{ get_unaligned_le16(data), get_unaligned_le16(data + 2),
			  get_unaligned_le16(data + 4) }, APA102_MAX_LEVEL
		};
		return get_unaligned_le16(data + 6);
	}

	/* Widen two values at a time, one in each half of a word. */
	red_blue = (get_unaligned_le32(data) & 0x00ff00ff) * APA102_8_TO_16;
	green_opacity = (get_unaligned_le32(data) >> 8 & 0x00ff00ff) * APA102_8_TO_16;
	pixel->color[0] = lower_16_bits(red_blue);
	pixel->color[1] = lower_16_bits(green_opacity);
	pixel->color[2] = upper_16_bits(red_blue);
	pixel->level = APA102_MAX_LEVEL;
	return upper_16_bits(green_opacity);
}

static void apa102_unpack_rgba(const struct apa102_picture *picture, const struct apa102_run *run)
{
	struct apa102_pixel16 *pixel = picture->pixels16 + run->first;
	size_t c, i = run->first, end = i + run->count;
	bool is_8bit = run->format == APA102_RGBA32;
	u16 *opacities = picture->opacities;
	const u8 *data = run->data;

	if (opacities && is_8bit) {
		unrolled_count(APA102_UNROLL)
		for (; i < end; i++, data += 4)
			opacities[i] = apa102_read_rgba(data, true, pixel++);
	} else if (opacities) {
		for (; i < end; i++, data += 8)
			opacities[i] = apa102_read_rgba(data, false, pixel++);
	} else {
		/* A picture has no opacities, so they dim its colours. */
		for (; i < end; i++, data += is_8bit ? 4 : 8, pixel++) {
			u16 opacity = apa102_read_rgba(data, is_8bit, pixel);

			for (c = 0; c < APA102_COLORS; c++)
				pixel->color[c] = apa102_blend(pixel->color[c], 0, opacity);
			picture->words[i] = apa102_to_word(pixel);
		}
	}
}

/* Write @run into the picture, which has 16 bits for as long as any pixel needs them. */
void apa102_unpack(struct apa102_picture *picture, const struct apa102_run *run)
{
	unsigned int first = run->first, count = run->count;
	enum apa102_format format = run->format;
	const u8 *data = run->data;
	u32 *word = picture->words + first, *end = word + count;
	struct apa102_pixel16 *pixel = picture->pixels16 + first;
	bool needs_16bit = picture->opacities ||
			   (format != APA102_RGB24 && format != APA102_LBGR32);
	size_t i;

	if (count == picture->length) {
		picture->is_16bit = needs_16bit;
	} else if (needs_16bit && !picture->is_16bit) {
		apa102_fill_pixels16(picture, 0, picture->length);
		picture->is_16bit = true;
	}

	if (format >= APA102_OPAQUE_FORMATS) {
		apa102_unpack_rgba(picture, run);
		return;
	}
	if (picture->opacities)
		memset16(picture->opacities + first, APA102_OPAQUE, count);

	switch (format) {
	case APA102_RGB48LE:
		unrolled_count(APA102_UNROLL)
		for (; word < end; data += 6) {
			u16 red = get_unaligned_le16(data);
			u16 green = get_unaligned_le16(data + 2);
			u16 blue = get_unaligned_le16(data + 4);

			*pixel++ = (struct apa102_pixel16) {
				{ red, green, blue }, APA102_MAX_LEVEL
			};
			*word++ = apa102_word(apa102_to_8bit(red), apa102_to_8bit(green),
					      apa102_to_8bit(blue), APA102_MAX_LEVEL);
		}
		return;
	case APA102_LBGR32:
		for (; word < end; data += 4)
			*word++ = get_unaligned_le32(data) | APA102_START_BITS;
		break;
	default:
		/* Reading four bytes at once is faster, but would overrun at the last pixel. */
		for (; word + APA102_UNROLL < end; word += APA102_UNROLL) {
			unrolled_count(APA102_UNROLL)
			for (i = 0; i < APA102_UNROLL; i++, data += 3)
				word[i] = get_unaligned_be32(data) | APA102_FULL_LEVEL;
		}
		for (; word < end; data += 3)
			*word++ = get_unaligned_be24(data) << 8 | APA102_FULL_LEVEL;
	}

	if (picture->is_16bit)
		apa102_fill_pixels16(picture, first, count);
}

static void apa102_pack_pixel(const struct apa102_picture *picture, size_t i,
			      enum apa102_format format, u8 *data)
{
	u32 word = picture->is_16bit ? apa102_to_word(&picture->pixels16[i]) : picture->words[i];
	u16 opacity = picture->opacities ? picture->opacities[i] : APA102_OPAQUE;
	unsigned int c;

	switch (format) {
	case APA102_RGBA64LE:
		put_unaligned_le16(opacity, data + 2 * APA102_COLORS);
		fallthrough;
	case APA102_RGB48LE:
		for (c = 0; c < APA102_COLORS; c++)
			put_unaligned_le16(apa102_picture_get(picture, i).color[c],
					   data + 2 * c);
		break;
	case APA102_LBGR32:
		put_unaligned_le32(word, data);
		break;
	case APA102_RGBA32:
		data[APA102_COLORS] = apa102_to_8bit(opacity);
		fallthrough;
	default:
		put_unaligned_be24(word >> 8, data);
	}
}

/* Get @len bytes of the frame; they may start and end inside a pixel. */
void apa102_pack(const struct apa102_picture *picture, size_t offset,
		 size_t len, enum apa102_format format, u8 *data)
{
	size_t size = apa102_pixel_size(format);
	size_t i = offset / size, skip = offset % size;

	for (; len; i++, skip = 0) {
		size_t n = min(len, size - skip);
		u8 pixel[APA102_MAX_PIXEL_SIZE];

		apa102_pack_pixel(picture, i, format, pixel);
		memcpy(data, pixel + skip, n);
		data += n;
		len -= n;
	}
}
