// SPDX-License-Identifier: GPL-2.0-only
/*
 * Netpbm's images. "P" and a digit begin the header:
 *
 *   P1, P4   PBM: a bit for each pixel, which is 1 for black
 *   P2, P5   PGM: grey
 *   P3, P6   PPM: red, green and blue
 *   P7       PAM: grey or colour, which may be followed by alpha
 *
 * P1 to P3 are plain: their values are text.
 */

#include <ctype.h>
#include <stdio.h>
#include <sys/param.h>

#include "common/fail.h"
#include "media/netpbm.h"

/* A larger number is read as this one, so that it cannot overflow. */
#define HUGE_NUMBER	100000000
#define BYTE_ORDER_MARK	"\xef\xbb\xbf"

#define BROKEN_HEADER	"the header of a Netpbm picture is broken"
#define CUT_OFF		"it ends in the middle of a picture"

struct header {
	unsigned int width;
	unsigned int height;
	/* The values in a pixel, and the largest value */
	unsigned int depth;
	unsigned int most;
	bool is_plain;
	bool is_bitmap;
};

/* This leaves the end of the line. */
static void skip_comment(struct input *input)
{
	int byte;

	if (input_peek(input, 0) == '#')
		while ((byte = input_peek(input, 0)) != EOF && byte != '\n' && byte != '\r')
			input_take(input, 1);
}

static void skip_space_and_comments(struct input *input)
{
	for (skip_comment(input); isspace(input_peek(input, 0)); skip_comment(input))
		input_take(input, 1);
}

static bool take_text(struct input *input, const char *text)
{
	size_t i;

	for (i = 0; text[i]; i++)
		if (input_peek(input, i) != (uint8_t)text[i])
			return false;
	return input_take(input, i);
}

/* Returns 0 if there is none. */
static unsigned int take_number(struct input *input)
{
	unsigned int number = 0;

	skip_space_and_comments(input);
	for (; isdigit(input_peek(input, 0)); input_take(input, 1))
		number = MIN(number * 10 + (input_peek(input, 0) - '0'), HUGE_NUMBER);
	return number;
}

static bool take_pam_fields(struct input *input, struct header *header)
{
	char ignored[1];

	for (;;) {
		skip_space_and_comments(input);
		if (take_text(input, "WIDTH"))
			header->width = take_number(input);
		else if (take_text(input, "HEIGHT"))
			header->height = take_number(input);
		else if (take_text(input, "DEPTH"))
			header->depth = take_number(input);
		else if (take_text(input, "MAXVAL"))
			header->most = take_number(input);
		else if (take_text(input, "TUPLTYPE GRAYSCALE") ||
			 take_text(input, "TUPLTYPE RGB") ||
			 take_text(input, "TUPLTYPE BLACKANDWHITE"))
			input_take_line(input, ignored, sizeof(ignored));
		else
			return take_text(input, "ENDHDR");
	}
}

/* Here and below, the result is what is wrong, or NULL. */
static const char *take_header(struct input *input, struct header *header)
{
	int type = input_peek(input, 0) == 'P' ? input_peek(input, 1) - '0' : 0;
	bool crlf;

	if (type < 1 || type > 7)
		return "what follows a picture is no Netpbm picture";
	crlf = input_peek(input, 2) == '\r' && input_peek(input, 3) == '\n';
	input_take(input, 2);

	*header = (struct header){ .is_plain = type <= 3, .is_bitmap = type == 1 || type == 4 };
	if (type < 7) {
		header->width = take_number(input);
		header->height = take_number(input);
		header->depth = type == 3 || type == 6 ? CHANNELS : 1;
		header->most = header->is_bitmap ? 1 : take_number(input);
	} else if (!take_pam_fields(input, header)) {
		return BROKEN_HEADER;
	}

	skip_comment(input);
	if (!header->width || !header->height || !header->most || header->most > COLOR_MAX ||
	    !header->depth || header->depth > CHANNELS + 1 || !isspace(input_peek(input, 0)))
		return BROKEN_HEADER;
	if (header->width > FIT_MOST_SIDE || header->height > FIT_MOST_SIDE)
		return "a picture can have at most 65535 pixels on a side";

	/* One byte of white space ends the header, or CRLF if its first line ends so too. */
	if (*input_take(input, 1) == '\r' && crlf && input_peek(input, 0) == '\n')
		input_take(input, 1);
	return NULL;
}

static uint16_t widen(uint32_t value, uint32_t most)
{
	return (MIN(value, most) * COLOR_MAX + most / 2) / most;
}

static const char *take_plain_values(struct input *input, const struct header *header,
				     uint16_t *values)
{
	unsigned int i, value;

	for (i = 0; i < header->width * header->depth; i++) {
		skip_space_and_comments(input);
		if (input_peek(input, 0) == EOF)
			return CUT_OFF;
		if (!isdigit(input_peek(input, 0)))
			return "a value in a picture is not a number";

		/* The bits of a bitmap need no space between them. */
		value = header->is_bitmap ? (unsigned int)(*input_take(input, 1) - '0') :
					    take_number(input);
		if (value > header->most)
			return "a value in a picture is larger than its header allows";
		values[i] = widen(header->is_bitmap ? !value : value, header->most);
	}
	return NULL;
}

static const char *take_binary_values(struct input *input, const struct header *header,
				      uint16_t *values)
{
	size_t i, count = header->width * header->depth, size = header->most > UINT8_MAX ? 2 : 1;
	const uint8_t *bytes;

	bytes = input_take(input, header->is_bitmap ? (count + 7) / 8 : count * size);
	if (!bytes)
		return CUT_OFF;

	if (header->is_bitmap)
		for (i = 0; i < count; i++)
			values[i] = bytes[i / 8] & (0x80 >> i % 8) ? 0 : COLOR_MAX;
	else if (header->most == UINT8_MAX)
		/* The usual case is spared the division. */
		for (i = 0; i < count; i++)
			values[i] = color_widen(bytes[i]);
	else
		for (i = 0; i < count; i++)
			values[i] = widen(get_be(bytes + i * size, size), header->most);
	return NULL;
}

/* What is clear becomes black, whatever colour it hides. */
static void make_row(const struct header *header, const uint16_t *values, struct fit *fit)
{
	bool is_grey = header->depth < CHANNELS, has_alpha = header->depth % 2 == 0;
	uint16_t *row = fit->row;
	unsigned int x, c;

	for (x = 0; x < header->width; x++, values += header->depth) {
		uint32_t alpha = has_alpha ? values[header->depth - 1] : COLOR_MAX;

		for (c = 0; c < CHANNELS; c++)
			*row++ = (values[is_grey ? 0 : c] * alpha + COLOR_MAX / 2) / COLOR_MAX;
		if (fit->depth > CHANNELS)
			*row++ = COLOR_MAX - alpha;
	}
}

static const char *take_rows(struct input *input, const struct header *header, struct fit *fit)
{
	bool is_rgb = header->depth == CHANNELS && fit->depth == CHANNELS;
	const char *fault = NULL;
	uint16_t *values;
	unsigned int y;

	/* 8 bits hold every value exactly only if the largest one divides 255. */
	if (UINT8_MAX % header->most)
		fit_widen(fit);
	fit_begin(fit, header->width, header->height);
	values = is_rgb ? fit->row : xcalloc(header->width * header->depth, sizeof(*values));
	for (y = 0; y < header->height && !fault; y++) {
		fault = header->is_plain ? take_plain_values(input, header, values) :
					   take_binary_values(input, header, values);
		if (!is_rgb)
			make_row(header, values, fit);
		fit_add_row(fit);
	}
	if (!is_rgb)
		free(values);
	if (!fault)
		fit_end(fit);
	return fault;
}

bool netpbm_read(struct input *input, struct fit *fit, const char **fault)
{
	struct header header;

	*fault = NULL;
	skip_space_and_comments(input);
	take_text(input, BYTE_ORDER_MARK);
	if (input_peek(input, 0) == EOF)
		return false;

	*fault = take_header(input, &header) ?: take_rows(input, &header, fit);
	return !*fault;
}
