// SPDX-License-Identifier: GPL-2.0-only
/*
 * The effects
 *
 * Each is a function that gives the colour of one pixel. Lengths are shares of
 * the stage, so that an effect looks and lasts the same on 12 pixels as on 1000.
 * Some have a lower bound in pixels, so that they still show on a ring of 3.
 */

#include <limits.h>
#include <math.h>
#include <sys/param.h>

#include "effects/effect.h"
#include "effects/glow.h"
#include "effects/noise.h"
#include "text/words.h"

/* The length of each effect's cycle */
#define BREATHE_SECONDS	4
#define BLINK_SECONDS	1
#define SPIN_SECONDS	1.5
#define SCAN_SECONDS	3
#define TWINKLE_SECONDS	3
#define RAINBOW_SECONDS	5

/* What all pixels of one frame have in common */
struct moment {
	const struct stage *stage;
	struct color color;
	double seconds;
	/*
	 * The rectangle around the pixels that take part. If that is a single row or
	 * column, they are counted off as one row, without the gaps between them.
	 */
	unsigned int columns;
	unsigned int rows;
};

struct place {
	/* In the frame */
	unsigned int index;
	/* In the moment's rectangle, from its top left */
	unsigned int x;
	unsigned int y;
};

static double fraction(double number)
{
	return number - floor(number);
}

static struct color dimmed(const struct moment *moment, double lightness)
{
	return glow_dim(moment->color, lightness, moment->stage->gamma);
}

/* Rises from 0 to 1 and falls again, once for each whole number of @cycles. */
static double wave(double cycles)
{
	return (1 - cos(2 * M_PI * cycles)) / 2;
}

static struct color breathe(const struct moment *moment, const struct place *place)
{
	(void)place;
	return dimmed(moment, wave(moment->seconds / BREATHE_SECONDS));
}

static struct color blink(const struct moment *moment, const struct place *place)
{
	(void)place;
	return fraction(moment->seconds / BLINK_SECONDS) < 0.5 ? moment->color : BLACK;
}

/* A comet that goes round a ring, or the hand of a clock on a panel. Lengths are in turns. */
static struct color spin(const struct moment *moment, const struct place *place)
{
	double right = place->x - (moment->columns - 1) / 2.0;
	double up = (moment->rows - 1) / 2.0 - place->y;
	/* The distance from one pixel to the next along the rim */
	double step = 1.0 / (moment->rows > 1 ? 2 * (moment->columns + moment->rows - 2) :
			     moment->columns);
	double at = moment->rows > 1 ? atan2(right, up) / (2 * M_PI) : place->x * step;
	double behind = fraction(moment->seconds / SPIN_SECONDS - at);
	/* A pixel lights up gradually as the head comes near, so that the head does not jump. */
	double nose = fmin(step, 0.5), tail = fmin(fmax(2 * step, 0.5), 1 - nose);
	double away = fmin(behind / tail, (1 - behind) / nose);

	return dimmed(moment, 1 - away * away);
}

/* A spot that swings from end to end, or an upright line on a panel */
static struct color scan(const struct moment *moment, const struct place *place)
{
	double middle = wave(moment->seconds / SCAN_SECONDS) * (moment->columns - 1);
	double radius = fmax(moment->columns / 10.0, 1.25);
	double away = (place->x - middle) / radius;

	/* A single pixel has nowhere to go, so it pulses. */
	if (moment->columns == 1)
		away = wave(moment->seconds / SCAN_SECONDS);
	return dimmed(moment, 1 - away * away);
}

/* Each pixel has a cycle of its own, and flares up once in it, at a random moment. */
static struct color twinkle(const struct moment *moment, const struct place *place)
{
	const double flare = 0.4;
	double pace = 0.75 + noise_at(place->index, INT64_MIN) / 2;
	double cycles = pace * moment->seconds / TWINKLE_SECONDS +
			noise_at(place->index, INT64_MAX);
	double start = noise_at(place->index, floor(cycles)) * (1 - flare);
	double progress = (fraction(cycles) - start) / flare;

	return progress > 0 && progress < 1 ? dimmed(moment, sin(M_PI * progress)) : BLACK;
}

/* From 0 to 1. Flames rise from a panel's bottom row, or from a strip's first pixel. */
static double heat_at(const struct moment *moment, const struct place *place)
{
	/* In pixels. On fewer, only the foot of the fire shows, which never goes out. */
	const unsigned int lowest_fire = 8;
	bool is_panel = moment->rows > 1;
	unsigned int size = MAX(is_panel ? moment->rows : moment->columns, lowest_fire);
	double up = (double)(is_panel ? moment->rows - 1 - place->y : place->x) / size;
	double across = is_panel ? (double)place->x / size : 0;
	/* Large flames, and smaller tongues that rise faster */
	double flames = noise_smooth(5 * across, 3 * up - 2.5 * moment->seconds);
	double tongues = noise_smooth(11 * across + 100, 8 * up - 9 * moment->seconds);

	return fmin(0.55 + 0.5 * flames + 0.3 * tongues - 1.1 * up, 1);
}

/*
 * As a flame cools, its weaker channels die first: an orange fire is yellow at
 * its foot and red at its tips.
 */
static struct color fire(const struct moment *moment, const struct place *place)
{
	const uint16_t *channel = moment->color.channel;
	double peak = MAX(MAX(channel[0], channel[1]), channel[2]);
	double heat = heat_at(moment, place);
	struct color color = BLACK;
	int c;

	if (heat <= 0 || !peak)
		return BLACK;

	for (c = 0; c < CHANNELS; c++)
		color.channel[c] = lround(peak * pow(channel[c] / peak, 4 - 3.25 * heat));
	return glow_dim(color, heat * (2 - heat), moment->stage->gamma);
}

/* The hues run along a strip, and diagonally across a whole panel. */
static struct color rainbow(const struct moment *moment, const struct place *place)
{
	unsigned int width = moment->stage->width, height = moment->stage->height;
	double at = (double)place->x / moment->columns;

	if (height > 1)
		at = (double)(place->index % width + place->index / width) / (width + height - 1);
	return color_from_hsv(360 * (at - moment->seconds / RAINBOW_SECONDS), 1, 1);
}

const struct effect effects[] = {
	{ "breathe", { { 0xffff, 0xffff, 0xffff } }, breathe },
	{ "blink", { { 0xffff, 0xffff, 0xffff } }, blink },
	{ "spin", { { 0xffff, 0xffff, 0xffff } }, spin },
	{ "scan", { { 0xffff, 0, 0 } }, scan },
	{ "twinkle", { { 0xffff, 0xffff, 0xffff } }, twinkle },
	{ "fire", { { 0xffff, 0x6060, 0 } }, fire },
	{ "rainbow", { { 0 } }, rainbow },
	{ }
};

const struct effect *effect_find(const char *name)
{
	const struct effect *effect;

	for (effect = effects; effect->name; effect++)
		if (text_is(name, effect->name))
			return effect;
	return NULL;
}

static bool takes_part(const struct stage *stage, unsigned int index)
{
	return !stage->pixels || stage->pixels[index];
}

/* Pixels that get a picture of their own, in rows of @width */
struct part {
	unsigned int first;
	unsigned int end;
	unsigned int width;
};

/* Set the size of the moment's rectangle, and return the place of its top left corner. */
static struct place measure(struct moment *moment, struct part part)
{
	struct place corner = { .x = UINT_MAX, .y = UINT_MAX };
	unsigned int i, right = 0, bottom = 0, count = 0;

	for (i = part.first; i < part.end; i++) {
		if (!takes_part(moment->stage, i))
			continue;
		corner.x = MIN(corner.x, i % part.width);
		corner.y = MIN(corner.y, i / part.width);
		right = MAX(right, i % part.width);
		bottom = i / part.width;
		count++;
	}

	moment->columns = count;
	moment->rows = 1;
	if (right > corner.x && bottom > corner.y) {
		moment->columns = right - corner.x + 1;
		moment->rows = bottom - corner.y + 1;
	}
	return corner;
}

static void draw_part(const struct effect *effect, struct moment *moment, struct part part,
		      struct color *frame)
{
	struct place corner = measure(moment, part);
	unsigned int i, count = 0;

	for (i = part.first; i < part.end; i++) {
		struct place place = { .index = i, .x = count };

		if (!takes_part(moment->stage, i))
			continue;
		if (moment->rows > 1) {
			place.x = i % part.width - corner.x;
			place.y = i / part.width - corner.y;
		}
		frame[i] = effect->shade(moment, &place);
		frame[i].channel[TRANSPARENCY] = moment->color.channel[TRANSPARENCY];
		count++;
	}
}

void effect_draw(const struct effect *effect, const struct stage *stage, struct color color,
		 double seconds, struct color *frame)
{
	struct moment moment = { .stage = stage, .color = color, .seconds = seconds };
	unsigned int area = stage->height > 1 ? stage->width * stage->height : 0;

	/* The panel, if there is one, and then the other pixels as one row */
	draw_part(effect, &moment, (struct part){ 0, area, stage->width }, frame);
	draw_part(effect, &moment, (struct part){ area, stage->length, stage->length }, frame);
}
