// SPDX-License-Identifier: GPL-2.0-only
/*
 * Telling images, videos and other files from raw frames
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

/*
 * A pattern is words with a space between them: 'text', or for one byte .. (any),
 * 4a (hexadecimal), 00-1f (a range), or choices such as 00|04|20-24.
 */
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

/* An SVG image often has a declaration and comments before its first tag. */
static bool has_svg_tag(const uint8_t *bytes, size_t size)
{
	return bytes[0] == '<' && memmem(bytes, MIN(size, SIGNATURE_MOST_BYTES), "<svg", 4) &&
	       !memmem(bytes, MIN(size, SIGNATURE_MOST_BYTES), "<html", 5);
}

#define ROW(group, name, text)	{ .signature = SIGNATURE_##group, .kind = name, .words = text }

/* The first that matches counts. */
static const struct pattern {
	enum signature signature;
	const char *kind;
	/* A function, or else words for match_pattern() */
	enum match (*match)(const uint8_t *bytes, size_t size);
	const char *words;
} patterns[] = {
	{ SIGNATURE_NETPBM, "a Netpbm picture", .match = match_netpbm },
	ROW(NETPBM, "a PAM picture", "'P7' 0a|0d 0a|23|44-57 20-7e 20-7e 20-7e 20-7e"),
	{ SIGNATURE_IMAGE, "a PFM picture", .match = match_pfm },
	{ SIGNATURE_IMAGE, "a TIFF picture", .match = match_tiff },
	{ SIGNATURE_VIDEO, "an MPEG-TS video", .match = match_ts_packets },

	ROW(FSEQ, "an xLights sequence (.fseq)", "46|50 'SEQ' .. .. 00-09 01-03"),

	ROW(GIF, "a GIF picture", "'GIF8' 37|39 'a'"),

	ROW(JPEG, "a JPEG picture", "ff d8 ff e0-ef .. .. 41-7a 41-7a 00|41-7a 00-7a"),
	ROW(JPEG, "a JPEG picture", "ff d8 ff fe 00-03 .. 20-7e 20-7e 20-7e"),
	ROW(JPEG, "a JPEG picture", "ff d8 ff db 00 43|83|84|c5 00|01|10"),
	ROW(JPEG, "a JPEG picture", "ff d8 ff c0-c3|f7 00 0b|11 08"),
	ROW(JPEG, "a JPEG picture", "ff d8 ff c4 00|01 1f|a2 00"),
	ROW(JPEG, "a JPEG picture", "ff d8 ff dd 00 04 .. .. ff"),

	ROW(TGA, "a TGA picture",
	    "00 00 02|0a 00 00 00 00 00 00 00 00 00 01-ff 00-0f 01-ff 00-0f 18|20"),

	ROW(SVG, "an SVG picture", "'<svg' 0a|0d|20 09-7e 09-7e"),

	ROW(IMAGE, "a PNG picture", "89 'PNG' 0d 0a"),
	ROW(IMAGE, "a JPEG 2000 picture", "00 00 00 0c 'jP  '"),
	ROW(IMAGE, "a JPEG XL picture", "00 00 00 0c 'JXL '"),
	ROW(IMAGE, "a BMP picture",
	    "'BM' .. .. .. .. 00 00 00 00 1a-ff|0a .. 00 00 0c-7c 00 00 00"),
	ROW(IMAGE, "a WebP picture", "'RIFF' .. .. .. .. 'WEBP'"),
	ROW(IMAGE, "a TIFF picture", "'II' 2b 00 08 00 00 00"),
	ROW(IMAGE, "a TIFF picture", "'MM' 00 2b 00 08 00 00"),
	ROW(IMAGE, "a QOI picture", "'qoif' 00 00 .. .. 00 00"),
	ROW(IMAGE, "a PCX picture", "0a 05 01 01|08 00 00 00 00"),
	ROW(IMAGE, "an icon",
	    "00 00 01 00 01-0f 00 .. .. .. 00 00|01 00 00-20 00 .. .. .. 00 16-f6 00 00 00"),
	ROW(IMAGE, "an SGI picture", "01 da 00|01 01|02 00 02|03 00-3f .. 00-3f .. 00 01-04"),
	ROW(IMAGE, "a DPX picture", "'XPDS' .. .. 00 00 'V'"),
	ROW(IMAGE, "a DPX picture", "'SDPX' 00 00 .. .. 'V'"),
	ROW(IMAGE, "a Sun raster picture", "59 a6 6a 95 00 00"),
	ROW(IMAGE, "an XBM picture", "'#define '"),
	ROW(IMAGE, "an OpenEXR picture", "76 2f 31 01 02 00-1e 00 00"),
	ROW(IMAGE, "a Photoshop picture", "'8BPS' 00 01"),
	ROW(IMAGE, "an XPM picture", "2f '* XPM'"),
	ROW(IMAGE, "a JPEG 2000 picture", "ff 4f ff 51 00 29|2c|2f|32 00|40"),
	ROW(IMAGE, "a DDS picture", "'DDS ' 7c 00 00 00"),
	ROW(IMAGE, "a Radiance picture", "'#?RADIANCE'"),

	ROW(VIDEO, "an MP4 or QuickTime file", "00 00 00|01 .. 66|73 'typ'"),
	ROW(VIDEO, "an MP4 or QuickTime file", "00 00 00 08 'wide'"),
	ROW(VIDEO, "an MP4 or QuickTime file", "00 00 00 08 'free'"),
	ROW(VIDEO, "an MP4 or QuickTime file", "00 .. .. .. 'moo' 66|76 00 00"),
	ROW(VIDEO, "an MP4 or QuickTime file", "00 .. .. .. 'mdat'"),
	ROW(VIDEO, "a Matroska or WebM video", "1a 45 df a3 80-ff 42"),
	ROW(VIDEO, "a Matroska or WebM video", "1a 45 df a3 01 00 00 00 00 00 00 10-7f"),
	ROW(VIDEO, "a Matroska or WebM video", "1a 45 df a3 10 00 00 10-7f 42"),
	ROW(VIDEO, "a Matroska or WebM video", "1a 45 df a3 40 10-7f 42"),
	ROW(VIDEO, "an AVI video", "'RIFF' .. .. .. .. 'AVI '"),
	ROW(VIDEO, "an Ogg file", "'OggS' 00 02"),
	ROW(VIDEO, "a YUV4MPEG video", "'YUV4MPEG'"),
	ROW(VIDEO, "an MPEG-TS video", "47 40 00|11 10-1f 00 00|42 b0|f0"),
	ROW(VIDEO, "an MPEG-TS video", ".. .. .. .. 47 40 00|11 10-1f 00 00|42 b0|f0"),
	ROW(VIDEO, "an MPEG video", "00 00 01 ba 21|44 00 01-07"),
	ROW(VIDEO, "an MPEG video", "00 00 01 b3 .. .. .. 11-e8 .. .. .. .. 00 00 01"),
	ROW(VIDEO, "an MPEG-4 video", "00 00 01 b0 .. 00 00 01 b5"),
	ROW(VIDEO, "an H.264 video", "00 00 00 01 27|67 42|4d|58|64|6e|7a|f4 .. 09-3e 80-ff"),
	ROW(VIDEO, "an H.264 video", "00 00 00 01 09 10|f0 00 00 00 01"),
	ROW(VIDEO, "an H.265 video", "00 00 00 01 40 01 0c 01 ff ff"),
	ROW(VIDEO, "a Flash video", "'FLV' 01 .. 00 00 00 09"),
	ROW(VIDEO, "a Windows Media video", "30 26 b2 75 8e 66 cf 11"),
	ROW(VIDEO, "a RealMedia video", "'.RMF' 00 00 00 12"),
	ROW(VIDEO, "an IVF video", "'DKIF' 00 00 20 00"),
	ROW(VIDEO, "a NUT video", "'nut/multi'"),
	ROW(VIDEO, "an MXF video", "06 0e 2b 34 02 05 01 01"),

	ROW(OTHER, "a GIMP picture", "'gimp xcf'"),
	ROW(OTHER, "a playlist", "'#EXTM3U'"),
	ROW(OTHER, "a playlist", "'ffconcat '"),
	ROW(OTHER, "an xLights effect (.eseq)", "'ESEQ' 01 00 00 00"),
	ROW(OTHER, "a sound file", "'RIFF' .. .. .. .. 'WAVE'"),
	ROW(OTHER, "a sound file", "'ID3' 02-04 00 .. 00-7f 00-7f 00-7f 00-7f 41-5a 41-5a"),
	ROW(OTHER, "a sound file", "'fLaC' 00|80 00 00 22"),
	ROW(OTHER, "a sound file", "ff f1|f9 40-7f 40|80 .. 1f|3f|5f|7f|9f|bf|df|ff fc"),
	ROW(OTHER, "a gzip archive", "1f 8b 08 00-1f .. .. .. .. 00|02|04 03|0a|0b|13|ff"),
	ROW(OTHER, "a gzip archive", "1f 8b 08 08 .. .. .. .. 00|02|04 00 20-7e"),
	ROW(OTHER, "a zip archive", "'PK' 03 04 0a-3f 00|03 .. .. 00-63 00"),
	ROW(OTHER, "a zstd archive", "28 b5 2f fd 00|04|40|44|80|84 30-a8"),
	ROW(OTHER, "a zstd archive", "28 b5 2f fd 20|24|60|64|a0|a4"),
	ROW(OTHER, "an xz archive", "fd '7zXZ' 00"),
	ROW(OTHER, "a bzip2 archive", "'BZh' 31-39 '1AY&SY'"),
	ROW(OTHER, "an LZ4 archive", "04 22 4d 18 40-7f 40|50|60|70"),
	ROW(OTHER, "a 7-Zip archive", "'7z' bc af 27 1c"),
	ROW(OTHER, "a RAR archive", "'Rar!' 1a 07"),
	ROW(OTHER, "a NumPy array", "93 'NUMPY'"),
	ROW(OTHER, "a PDF document", "'%PDF-' 31|32 '.'"),
	ROW(OTHER, "an XML document", "'<?xml '"),
	ROW(OTHER, "a web page", "'<!DOCTYPE'"),
	ROW(OTHER, "a web page", "'<!doctype'"),
	ROW(OTHER, "a web page", "'<html' 20|3e 09-7e 09-7e 09-7e"),
	ROW(OTHER, "a Git LFS pointer (run 'git lfs pull')", "'version https://git-lfs'"),
	ROW(OTHER, "a program", "7f 'ELF' 01|02 01|02 01"),
};

enum signature signature_find(const uint8_t *bytes, size_t size, const char **kind)
{
	const struct pattern *p;
	bool unsure = !size;

	for (p = patterns; size && p < patterns + ARRAY_SIZE(patterns); p++) {
		enum match match = p->match ? p->match(bytes, size) :
					      match_pattern(p->words, bytes, size);

		*kind = p->kind;
		if (match == YES)
			return has_svg_tag(bytes, size) ? SIGNATURE_SVG : p->signature;
		unsure |= match == MAYBE;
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
		[SIGNATURE_IMAGE] = "gif png apng bmp webp ico jxl pcx tif tiff xwd",
		[SIGNATURE_VIDEO] = "mp4 m4v mov mkv webm avi mpg mpeg ts h264 hevc mjpg mjpeg dv",
	};
	const char *dot = strrchr(name, '.');
	enum signature found;

	for (found = 0; dot && found < SIGNATURES; found++)
		if (endings[found] && text_is_one_of(dot + 1, endings[found]))
			return found;
	return SIGNATURE_NONE;
}
