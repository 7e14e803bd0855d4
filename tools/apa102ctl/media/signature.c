// SPDX-License-Identifier: GPL-2.0-only
/*
 * Telling pictures, videos and other files from raw frames
 *
 * Played as frames, such a file would be noise, at any current. But any bytes
 * can be a frame: the three that begin a JPEG are a pale pink. So the patterns
 * go on past the usual magic number, into the fields of the header.
 */

#include <ctype.h>
#include <stdbool.h>
#include <sys/param.h>

#include "base/util.h"
#include "media/signature.h"
#include "text/words.h"

#define TS_PACKET_SIZE		188
#define TS_BYTES_TO_CHECK	(4 * TS_PACKET_SIZE)

enum match { NO, MAYBE, YES };

struct pattern {
	const char *kind;
	/*
	 * Words with a space between them: 'text', or for one byte .. (any),
	 * 4a (hexadecimal), 00-1f (a range), or choices such as 00|04|20-24
	 */
	const char *words;
};

static const struct pattern gifs[] = {
	{ "a GIF picture", "'GIF8' 37|39 'a'" },
	{ }
};

static const struct pattern jpegs[] = {
	{ "a JPEG picture", "ff d8 ff e0-ef .. .. 41-7a 41-7a 00|41-7a 00-7a" },
	{ "a JPEG picture", "ff d8 ff fe 00-03 .. 20-7e 20-7e 20-7e" },
	{ "a JPEG picture", "ff d8 ff db 00 43|83|84|c5 00|01|10" },
	{ "a JPEG picture", "ff d8 ff c0-c3|f7 00 0b|11 08" },
	{ "a JPEG picture", "ff d8 ff c4 00|01 1f|a2 00" },
	{ "a JPEG picture", "ff d8 ff dd 00 04 .. .. ff" },
	{ }
};

static const struct pattern tgas[] = {
	{ "a TGA picture", "00 00 02|0a 00 00 00 00 00 00 00 00 00 01-ff 00-0f 01-ff 00-0f 18|20" },
	{ }
};

static const struct pattern svgs[] = {
	{ "an SVG picture", "'<svg' 0a|0d|20 09-7e 09-7e" },
	{ }
};

static const struct pattern pictures[] = {
	{ "a PNG picture", "89 'PNG' 0d 0a" },
	{ "a JPEG 2000 picture", "00 00 00 0c 'jP  '" },
	{ "a JPEG XL picture", "00 00 00 0c 'JXL '" },
	{ "a BMP picture", "'BM' .. .. .. .. 00 00 00 00 1a-ff|0a .. 00 00 0c-7c 00 00 00" },
	{ "a WebP picture", "'RIFF' .. .. .. .. 'WEBP'" },
	{ "a TIFF picture", "'II' 2b 00 08 00 00 00" },
	{ "a TIFF picture", "'MM' 00 2b 00 08 00 00" },
	{ "a QOI picture", "'qoif' 00 00 .. .. 00 00" },
	{ "a PCX picture", "0a 05 01 01|08 00 00 00 00" },
	{ "an icon",
	  "00 00 01 00 01-0f 00 .. .. .. 00 00|01 00 00-20 00 .. .. .. 00 16-f6 00 00 00" },
	{ "an SGI picture", "01 da 00|01 01|02 00 02|03 00-3f .. 00-3f .. 00 01-04" },
	{ "a DPX picture", "'XPDS' .. .. 00 00 'V'" },
	{ "a DPX picture", "'SDPX' 00 00 .. .. 'V'" },
	{ "a Sun raster picture", "59 a6 6a 95 00 00" },
	{ "an XBM picture", "'#define '" },
	{ "an OpenEXR picture", "76 2f 31 01 02 00-1e 00 00" },
	{ "a Photoshop picture", "'8BPS' 00 01" },
	{ "an XPM picture", "2f '* XPM'" },
	{ "a JPEG 2000 picture", "ff 4f ff 51 00 29|2c|2f|32 00|40" },
	{ "a DDS picture", "'DDS ' 7c 00 00 00" },
	{ "a Radiance picture", "'#?RADIANCE'" },
	{ }
};

static const struct pattern videos[] = {
	{ "an MP4 or QuickTime file", "00 00 00|01 .. 66|73 'typ'" },
	{ "an MP4 or QuickTime file", "00 00 00 08 'wide'" },
	{ "an MP4 or QuickTime file", "00 00 00 08 'free'" },
	{ "an MP4 or QuickTime file", "00 .. .. .. 'moo' 66|76 00 00" },
	{ "an MP4 or QuickTime file", "00 .. .. .. 'mdat'" },
	{ "a Matroska or WebM video", "1a 45 df a3 80-ff 42" },
	{ "a Matroska or WebM video", "1a 45 df a3 01 00 00 00 00 00 00 10-7f" },
	{ "a Matroska or WebM video", "1a 45 df a3 10 00 00 10-7f 42" },
	{ "a Matroska or WebM video", "1a 45 df a3 40 10-7f 42" },
	{ "an AVI video", "'RIFF' .. .. .. .. 'AVI '" },
	{ "an Ogg file", "'OggS' 00 02" },
	{ "a YUV4MPEG video", "'YUV4MPEG'" },
	{ "an MPEG-TS video", "47 40 00|11 10-1f 00 00|42 b0|f0" },
	{ "an MPEG-TS video", ".. .. .. .. 47 40 00|11 10-1f 00 00|42 b0|f0" },
	{ "an MPEG video", "00 00 01 ba 21|44 00 01-07" },
	{ "an MPEG video", "00 00 01 b3 .. .. .. 11-e8 .. .. .. .. 00 00 01" },
	{ "an MPEG-4 video", "00 00 01 b0 .. 00 00 01 b5" },
	{ "an H.264 video", "00 00 00 01 27|67 42|4d|58|64|6e|7a|f4 .. 09-3e 80-ff" },
	{ "an H.264 video", "00 00 00 01 09 10|f0 00 00 00 01" },
	{ "an H.265 video", "00 00 00 01 40 01 0c 01 ff ff" },
	{ "a Flash video", "'FLV' 01 .. 00 00 00 09" },
	{ "a Windows Media video", "30 26 b2 75 8e 66 cf 11" },
	{ "a RealMedia video", "'.RMF' 00 00 00 12" },
	{ "an IVF video", "'DKIF' 00 00 20 00" },
	{ "a NUT video", "'nut/multi'" },
	{ "an MXF video", "06 0e 2b 34 02 05 01 01" },
	{ }
};

static const struct pattern shows[] = {
	{ "an xLights sequence (.fseq)", "46|50 'SEQ' .. .. 00-09 01-03" },
	{ }
};

static const struct pattern others[] = {
	{ "a GIMP picture", "'gimp xcf'" },
	{ "a playlist", "'#EXTM3U'" },
	{ "a playlist", "'ffconcat '" },
	{ "an xLights effect (.eseq)", "'ESEQ' 01 00 00 00" },
	{ "a sound file", "'RIFF' .. .. .. .. 'WAVE'" },
	{ "a sound file", "'ID3' 02-04 00 .. 00-7f 00-7f 00-7f 00-7f 41-5a 41-5a" },
	{ "a sound file", "'fLaC' 00|80 00 00 22" },
	{ "a sound file", "ff f1|f9 40-7f 40|80 .. 1f|3f|5f|7f|9f|bf|df|ff fc" },
	{ "a gzip archive", "1f 8b 08 00-1f .. .. .. .. 00|02|04 03|0a|0b|13|ff" },
	{ "a gzip archive", "1f 8b 08 08 .. .. .. .. 00|02|04 00 20-7e" },
	{ "a zip archive", "'PK' 03 04 0a-3f 00|03 .. .. 00-63 00" },
	{ "a zstd archive", "28 b5 2f fd 00|04|40|44|80|84 30-a8" },
	{ "a zstd archive", "28 b5 2f fd 20|24|60|64|a0|a4" },
	{ "an xz archive", "fd '7zXZ' 00" },
	{ "a bzip2 archive", "'BZh' 31-39 '1AY&SY'" },
	{ "an LZ4 archive", "04 22 4d 18 40-7f 40|50|60|70" },
	{ "a 7-Zip archive", "'7z' bc af 27 1c" },
	{ "a RAR archive", "'Rar!' 1a 07" },
	{ "a NumPy array", "93 'NUMPY'" },
	{ "a PDF document", "'%PDF-' 31|32 '.'" },
	{ "an XML document", "'<?xml '" },
	{ "a web page", "'<!DOCTYPE'" },
	{ "a web page", "'<!doctype'" },
	{ "a web page", "'<html' 20|3e 09-7e 09-7e 09-7e" },
	{ "a Git LFS pointer (run 'git lfs pull')", "'version https://git-lfs'" },
	{ "a program", "7f 'ELF' 01|02 01|02 01" },
	{ }
};

/* Move *@pattern past its word for one byte. Returns whether @byte fits that. */
static bool fits(const char **pattern, uint8_t byte)
{
	bool found = false;
	char *end;

	if (**pattern == '.') {
		*pattern += strlen("..");
		return true;
	}

	do {
		unsigned long low = strtoul(*pattern, &end, 16);
		unsigned long high = *end == '-' ? strtoul(end + 1, &end, 16) : low;

		found |= low <= byte && byte <= high;
		*pattern = end + (*end == '|');
	} while (*end == '|');
	return found;
}

static enum match match_pattern(const char *pattern, const uint8_t *bytes, size_t size)
{
	/* Bytes that have met only ".." are no reason to wait for more. */
	bool quoted = false, has_evidence = false;
	size_t at = 0;

	while (*pattern) {
		if (*pattern == '\'' || (*pattern == ' ' && !quoted)) {
			quoted ^= *pattern++ == '\'';
			continue;
		}
		if (at == size)
			return has_evidence ? MAYBE : NO;

		has_evidence |= quoted || *pattern != '.';
		if (quoted ? bytes[at++] != *pattern++ : !fits(&pattern, bytes[at++]))
			return NO;
	}
	return YES;
}

static uint32_t get_tiff_number(const uint8_t *bytes, size_t at, size_t size)
{
	uint32_t value = 0;
	size_t i;

	for (i = 0; i < size; i++)
		value = value << 8 | bytes[at + (bytes[0] == 'M' ? i : size - 1 - i)];
	return value;
}

/* After its magic number, a TIFF has only the offset of its list of tags. */
static enum match match_tiff(const uint8_t *bytes, size_t size)
{
	enum { HEADER_SIZE = 8, MOST_TAGS = 255, FIRST_TAG = 254, WIDTH_TAG = 256 };
	const char *pattern = bytes[0] == 'M' ? "'MM' 00 2a 00-0f .. .. .." :
						"'II' 2a 00 .. .. .. 00-0f";
	enum match match = match_pattern(pattern, bytes, size);
	uint32_t offset, tags, tag;

	if (match != YES)
		return match;

	offset = get_tiff_number(bytes, 4, 4);
	if (offset < HEADER_SIZE)
		return NO;
	/* The list often follows the pixels, which is too far to wait for. */
	if (offset + 4 > size)
		return YES;

	tags = get_tiff_number(bytes, offset, 2);
	tag = get_tiff_number(bytes, offset + 2, 2);
	return tags && tags <= MOST_TAGS && tag >= FIRST_TAG && tag <= WIDTH_TAG ? YES : NO;
}

/* A recording can begin anywhere in the stream, but each of its packets has a header. */
static enum match match_ts_packets(const uint8_t *bytes, size_t size)
{
	enum match match = YES;
	size_t at;

	for (at = 0; match == YES && at < TS_BYTES_TO_CHECK; at += TS_PACKET_SIZE)
		match = at >= size ? MAYBE :
			match_pattern("47 00-7f .. 10-3f", bytes + at, size - at);
	return match;
}

static bool fits_netpbm_header(uint8_t byte, bool in_comment)
{
	if (isspace(byte))
		return true;
	/* A comment is text, which has neither control characters nor ff. */
	if (in_comment)
		return byte >= ' ' && byte != 0xff;
	/* A script's "16x16" or "16.0" is a broken header, and must not be played as frames. */
	return isdigit(byte) || (byte && strchr("x,.-", byte));
}

/* After the three bytes of @magic come the width and the height in decimal. */
static enum match match_with_size(const char *magic, const uint8_t *bytes, size_t size)
{
	enum match match = match_pattern(magic, bytes, size);
	bool in_comment = false;
	unsigned int numbers = 0;
	size_t at;

	if (match != YES)
		return match;

	for (at = 2; at < size && at < SIGNATURE_MOST_BYTES; at++) {
		uint8_t byte = bytes[at];

		if (!in_comment && at > 2 && isdigit(bytes[at - 1]) && !isdigit(byte))
			numbers++;
		in_comment = byte == '#' || (in_comment && byte != '\n' && byte != '\r');
		if (!fits_netpbm_header(byte, in_comment))
			return NO;
		if (numbers == 2)
			return YES;
	}
	/* That much text can only be a long comment. */
	return at == SIGNATURE_MOST_BYTES ? YES : MAYBE;
}

/* The plain formats are text, before which an editor may have put a byte order mark. */
static enum match match_netpbm(const uint8_t *bytes, size_t size)
{
	return match_pattern("ef bb bf 'P' 31-33 09-0d|20|23", bytes, size) ?:
	       match_with_size("'P' 31-36 09-0d|20|23", bytes, size);
}

static enum match match_pfm(const uint8_t *bytes, size_t size)
{
	return match_with_size("'P' 46|48|66|68 09-0d|20|23", bytes, size);
}

static enum match match_pam(const uint8_t *bytes, size_t size)
{
	return match_pattern("'P7' 0a|0d 0a|23|44-57 20-7e 20-7e 20-7e 20-7e", bytes, size);
}

/* An SVG picture often has a declaration and comments before its first tag. */
static bool has_svg_tag(const uint8_t *bytes, size_t size)
{
	return bytes[0] == '<' && memmem(bytes, MIN(size, SIGNATURE_MOST_BYTES), "<svg", 4) &&
	       !memmem(bytes, MIN(size, SIGNATURE_MOST_BYTES), "<html", 5);
}

enum signature signature_find(const uint8_t *bytes, size_t size, const char **kind)
{
	static const struct {
		enum signature signature;
		const char *kind;
		enum match (*match)(const uint8_t *bytes, size_t size);
	} tests[] = {
		{ SIGNATURE_NETPBM, "a Netpbm picture", match_netpbm },
		{ SIGNATURE_NETPBM, "a PAM picture", match_pam },
		{ SIGNATURE_PICTURE, "a PFM picture", match_pfm },
		{ SIGNATURE_PICTURE, "a TIFF picture", match_tiff },
		{ SIGNATURE_VIDEO, "an MPEG-TS video", match_ts_packets },
	};
	static const struct pattern *const tables[SIGNATURES] = {
		[SIGNATURE_FSEQ] = shows, [SIGNATURE_GIF] = gifs, [SIGNATURE_JPEG] = jpegs,
		[SIGNATURE_TGA] = tgas, [SIGNATURE_SVG] = svgs, [SIGNATURE_PICTURE] = pictures,
		[SIGNATURE_VIDEO] = videos, [SIGNATURE_OTHER] = others,
	};
	const struct pattern *pattern;
	enum signature found;
	bool unsure = false;
	enum match match;
	size_t i;

	if (!size)
		return SIGNATURE_UNSURE;

	for (i = 0; i < ARRAY_SIZE(tests); i++) {
		*kind = tests[i].kind;
		match = tests[i].match(bytes, size);
		if (match == YES)
			return tests[i].signature;
		unsure |= match == MAYBE;
	}
	for (found = 0; found < SIGNATURES; found++) {
		for (pattern = tables[found]; pattern && pattern->kind; pattern++) {
			*kind = pattern->kind;
			match = match_pattern(pattern->words, bytes, size);
			if (match == YES)
				return has_svg_tag(bytes, size) ? SIGNATURE_SVG : found;
			unsure |= match == MAYBE;
		}
	}
	return unsure ? SIGNATURE_UNSURE : SIGNATURE_NONE;
}

/* For files that have no signature, or whose signature is damaged */
enum signature signature_by_name(const char *name)
{
	static const char *const endings[SIGNATURES] = {
		[SIGNATURE_FSEQ] = "fseq",
		[SIGNATURE_JPEG] = "jpg jpeg",
		[SIGNATURE_TGA] = "tga",
		[SIGNATURE_SVG] = "svg",
		[SIGNATURE_PICTURE] = "gif png apng bmp webp ico jxl pcx tif tiff xwd",
		[SIGNATURE_VIDEO] = "mp4 m4v mov mkv webm avi mpg mpeg ts h264 hevc mjpg mjpeg dv",
	};
	const char *dot = strrchr(name, '.');
	enum signature found;

	for (found = 0; dot && found < SIGNATURES; found++)
		if (endings[found] && text_is_one_of(dot + 1, endings[found]))
			return found;
	return SIGNATURE_NONE;
}
