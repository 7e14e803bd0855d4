// SPDX-License-Identifier: GPL-2.0-only
/* Colours from text */

#include <math.h>
#include <string.h>

#include "text/color.h"
#include "text/color_names.h"
#include "text/words.h"

/* The range in which the formula in from_kelvin() holds */
#define LOWEST_KELVIN	1000
#define HIGHEST_KELVIN	15000

bool color_equal(struct color a, struct color b)
{
	return !memcmp(a.channel, b.channel, CHANNELS * sizeof(*a.channel));
}

struct color color_at_8_bits(struct color color)
{
	int c;

	for (c = 0; c < CHANNELS; c++)
		color.channel[c] = color_widen(color_narrow(color.channel[c]));
	return color;
}

/* @saturation and @value go from 0 to 1. */
struct color color_from_hsv(double degrees, double saturation, double value)
{
	struct color color = BLACK;
	int c;

	for (c = 0; c < CHANNELS; c++) {
		/* A channel is full within 60 degrees of its own hue, and 0 from 120 on. */
		double away = fabs(remainder(degrees - 120 * c, 360));
		double lack = fmin(fmax(away / 60 - 1, 0), 1);

		color.channel[c] = lround(COLOR_MAX * value * (1 - saturation * lack));
	}
	return color;
}

static struct color from_hsl(double degrees, double saturation, double lightness)
{
	double value = lightness + saturation * fmin(lightness, 1 - lightness);

	return color_from_hsv(degrees, value ? 2 * (1 - lightness / value) : 0, value);
}

/* A black body in sRGB, by Krystek's fit of its CIE 1960 chromaticity */
static struct color from_kelvin(double t)
{
	double u = (0.860117757 + 0.000154118254 * t + 0.000000128641212 * t * t) /
		   (1 + 0.000842420235 * t + 0.000000708145163 * t * t);
	double v = (0.317398726 + 0.0000422806245 * t + 0.0000000420481691 * t * t) /
		   (1 - 0.0000289741816 * t + 0.000000161456053 * t * t);
	double x = 3 * u, y = 2 * v, z = 4 - u - 10 * v;
	double light[CHANNELS] = {
		3.2406 * x - 1.5372 * y - 0.4986 * z,
		1.8758 * y - 0.9689 * x + 0.0415 * z,
		0.0557 * x - 0.2040 * y + 1.0570 * z,
	};
	double peak = fmax(fmax(light[0], light[1]), light[2]);
	struct color color = BLACK;
	int c;

	for (c = 0; c < CHANNELS; c++) {
		double share = fmax(light[c] / peak, 0);

		share = share > 0.0031308 ? 1.055 * pow(share, 1 / 2.4) - 0.055 : 12.92 * share;
		color.channel[c] = lround(COLOR_MAX * share);
	}
	return color;
}

static void dim(struct color *color, double share)
{
	int c;

	for (c = 0; c < CHANNELS; c++)
		color->channel[c] = lround(color->channel[c] * share);
}

static void set_opacity(struct color *color, double opacity)
{
	dim(color, opacity);
	color->channel[TRANSPARENCY] = lround(COLOR_MAX * (1 - opacity));
}

/* Read what follows a colour: nothing, or a space and a percentage that dims it. */
static bool finish(const char *text, struct color *color)
{
	double percent;

	if (text_is_blank(text))
		return true;
	if (text_skip_space(text) == text || !text_take_decimal(&text, &percent) ||
	    percent > 100 || !text_is(text, "%"))
		return false;

	dim(color, percent / 100);
	return true;
}

static bool parse_name(const char *text, const struct color_name *entry, struct color *color)
{
	int c;

	for (; entry->name; entry++) {
		const char *rest = text;

		if (!text_take_name(&rest, entry->name))
			continue;

		for (c = 0; c < CHANNELS; c++)
			color->channel[c] = color_widen(entry->rgb >> (16 - 8 * c));
		if (finish(rest, color))
			return true;
	}
	return false;
}

static const char hex_digits[] = "0123456789abcdefABCDEF";

/* The digits repeat to fill 16 bits: f is ffff, and 80 is 8080. */
static uint16_t take_hex(const char **at, size_t digits)
{
	uint16_t value = 0;
	size_t i;

	for (i = 0; i < 4; i++) {
		int digit = strchr(hex_digits, (*at)[i % digits]) - hex_digits;

		value = value << 4 | (digit < 16 ? digit : digit - 6);
	}
	*at += digits;
	return value;
}

/* As in CSS, a fourth value is the opacity. */
static bool parse_hex(const char *text, struct color *color)
{
	bool hash = text_take(&text, "#"), prefixed = !hash && text_take(&text, "0x");
	bool all_decimal, has_alpha;
	size_t c, digits;

	if (!hash && !prefixed)
		text = text_skip_space(text);
	digits = strspn(text, hex_digits);
	all_decimal = strspn(text, "0123456789") == digits;
	/* After 0x, some programs put the opacity or white first, and others last. */
	has_alpha = (digits == 4 && hash) || (digits == 8 && (hash || (!prefixed && !all_decimal)));
	if (digits != 3 && digits != 6 && digits != 12 && !has_alpha)
		return false;
	/* A lone "255" is more likely a brightness than a colour. */
	if (digits == 3 && !hash && !prefixed && all_decimal)
		return false;

	digits /= CHANNELS + has_alpha;
	for (c = 0; c < CHANNELS; c++)
		color->channel[c] = take_hex(&text, digits);
	if (has_alpha)
		set_opacity(color, (double)take_hex(&text, digits) / COLOR_MAX);
	return finish(text, color);
}

static bool take_separator(const char **at)
{
	return text_take(at, ",") || text_skip_space(*at) != *at;
}

/* Take "rgb(", "rgba(" or "rgb:", or the like for another @name. *@closer must end it. */
static bool take_opener(const char **at, const char *name, const char **closer)
{
	const char *text = *at;

	if (!text_take(&text, name))
		return false;
	if (text_take(&text, "(") || text_take(&text, "a("))
		*closer = ")";
	else if (!text_take(&text, ":"))
		return false;
	*at = text;
	return true;
}

/* Take the end of "rgba(255,136,0,0.5)" or "rgb(255 136 0 / 50%)", or just the bracket. */
static bool take_closer(const char **at, const char *closer, struct color *color)
{
	double opacity;

	if (!closer)
		return true;

	if (text_take(at, ",") || text_take(at, "/")) {
		if (!text_take_decimal(at, &opacity))
			return false;
		if (text_take(at, "%"))
			opacity /= 100;
		if (opacity > 1)
			return false;
		set_opacity(color, opacity);
	}
	return text_take(at, closer);
}

static bool take_channel(const char **at, bool percent_allowed, uint16_t *value)
{
	const char *text = *at;
	unsigned int byte;
	double percent;

	if (percent_allowed && text_take_decimal(&text, &percent) && text_take(&text, "%")) {
		*value = lround(COLOR_MAX * fmin(percent, 100) / 100);
		*at = text;
		return percent <= 100;
	}
	if (!text_take_uint(at, &byte))
		return false;
	*value = color_widen(byte);
	return byte <= UINT8_MAX;
}

static bool parse_decimal(const char *text, struct color *color)
{
	const char *closer = NULL;
	bool named = take_opener(&text, "rgb", &closer);
	int c;

	/* A tuple or a list, as Python, JSON and C write them */
	if (!named)
		closer = text_take(&text, "(") ? ")" : text_take(&text, "[") ? "]" :
			 text_take(&text, "{") ? "}" : NULL;

	for (c = 0; c < CHANNELS; c++)
		if ((c && !take_separator(&text)) ||
		    !take_channel(&text, named, &color->channel[c]))
			return false;

	/* Without a name, a fourth number could be white, a brightness or an opacity. */
	if (named ? !take_closer(&text, closer, color) : closer && !text_take(&text, closer))
		return false;
	return finish(text, color);
}

static bool take_percent(const char **at, double *share)
{
	if (!take_separator(at) || !text_take_decimal(at, share))
		return false;

	text_take(at, "%");
	*share /= 100;
	return *share <= 1;
}

static bool parse_hue(const char *text, const char *name,
		      struct color (*convert)(double, double, double), struct color *color)
{
	const char *closer = NULL;
	double hue, second, third;

	if (!take_opener(&text, name, &closer) || !text_take_decimal(&text, &hue) || hue > 360)
		return false;

	text_take(&text, "deg");
	if (!take_percent(&text, &second) || !take_percent(&text, &third))
		return false;

	*color = convert(hue, second, third);
	return take_closer(&text, closer, color) && finish(text, color);
}

static bool parse_kelvin(const char *text, struct color *color)
{
	unsigned int kelvin;

	if (!text_take_uint(&text, &kelvin) || !text_take_one_of(&text, "k kelvin") ||
	    kelvin < LOWEST_KELVIN || kelvin > HIGHEST_KELVIN)
		return false;

	*color = from_kelvin(kelvin);
	return finish(text, color);
}

/* *@color means nothing after a failure. */
bool color_parse(const char *text, struct color *color)
{
	if (text_is(text, "transparent")) {
		*color = TRANSPARENT;
		return true;
	}

	*color = BLACK;
	return parse_name(text, led_names, color) || parse_name(text, css_names, color) ||
	       parse_hex(text, color) || parse_decimal(text, color) ||
	       parse_hue(text, "hsv", color_from_hsv, color) ||
	       parse_hue(text, "hsl", from_hsl, color) || parse_kelvin(text, color);
}
