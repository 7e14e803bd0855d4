// SPDX-License-Identifier: GPL-2.0-only
/*
 * What held a saved picture's current down, and whether it still does
 *
 * That can be the limit. If the limit is lost, the user must learn of it, so the
 * picture stays dark. It can also be a setting such as the brightness, which ends
 * at a boot unless it is saved. The picture's own colours then make up for it.
 */

#include "lamp/snapshot.h"
#include "limit/stored.h"
#include "settings/apply.h"
#include "strip/current.h"
#include "strip/shape.h"

#define LOAD_PER_COLOR	1000

/* The settings that dim a picture. colour.rst has the formula. */
struct dimming {
	double gamma[CHANNELS];
	double gain[CHANNELS];
};

static const struct dimming undimmed = { { 1, 1, 1 }, { 1, 1, 1 } };

static bool read_dimming(struct dimming *dimming, const struct strip *strip, struct error *error)
{
	struct color balance = { { COLOR_MAX, COLOR_MAX, COLOR_MAX } };
	struct values values;
	int c;

	if (!settings_read(strip, &values, error) ||
	    !strip_read_gamma(strip, dimming->gamma, error))
		return false;

	color_parse(values.of[SETTING_WHITE_BALANCE], &balance);
	for (c = 0; c < CHANNELS; c++)
		dimming->gain[c] = atof(values.of[SETTING_BRIGHTNESS]) / UINT8_MAX *
				   atof(values.of[SETTING_GLOBAL_BRIGHTNESS]) / MAX_LEVEL *
				   balance.channel[c] / COLOR_MAX;
	return true;
}

static bool has_one_led_each(const struct shape *shape)
{
	return !shape->has_map && !shape->is_mirrored && shape->group == 1;
}

/* With no @shape, each pixel has one LED. */
static unsigned int sum_load(const struct snapshot *picture, const struct shape *shape,
			     const struct dimming *dimming)
{
	bool is_plain = !shape || has_one_led_each(shape);
	unsigned int place, i, c;
	double sum = 0;

	for (place = 0; place < (is_plain ? picture->length : shape->places); place++) {
		i = is_plain ? place : shape->indexes[place];
		for (c = 0; c < CHANNELS && i < picture->length; c++)
			sum += pow((double)picture->pixels[i].color.channel[c] / COLOR_MAX,
				   dimming->gamma[c]) * dimming->gain[c] * picture->pixels[i].level;
	}
	return ceil(sum * LOAD_PER_COLOR / MAX_LEVEL);
}

bool terms_take(struct snapshot *picture, const struct strip *strip, const struct stored *stored,
		struct error *error)
{
	struct picture_terms *terms = &picture->terms;
	struct dimming dimming;
	struct protection now;
	struct shape shape;
	double most_ma;

	memset(terms, 0, sizeof(*terms));
	if (!protection_read(&now, strip, error) || !read_dimming(&dimming, strip, error) ||
	    !shape_read(&shape, strip, error))
		return false;

	most_ma = strip->led_count * CURRENT_DARK_MA +
		  current_of_channel(strip) * sum_load(picture, &shape, &undimmed) / LOAD_PER_COLOR;
	if (most_ma > now.limit_ma)
		terms->limit_ma = fmin(now.limit_ma, INT32_MAX);
	if (stored && terms->limit_ma)
		terms->source = stored->source;
	if (stored && most_ma > feeds_lowest_ma(&now.feeds))
		terms->feeds = now.feeds;
	if (stored && (terms->limit_ma || terms->feeds.count))
		terms->led_ua = now.led_ua;

	/* The file has no figure that its pixels tell by themselves. */
	if (stored && picture->state == SNAPSHOT_ON) {
		terms->load = sum_load(picture, &shape, &dimming);
		if (!terms->load)
			picture->state = SNAPSHOT_OFF;
		if (terms->load == sum_load(picture, NULL, &undimmed))
			terms->load = 0;
	}
	shape_free(&shape);
	return true;
}

/* A higher limit was chosen if the source that gave the old one still gives one. */
static bool check_limit(const struct picture_terms *terms, struct protection now,
			const struct stored *stored, struct error *error)
{
	error_set(error, ERANGE, "it was saved with a current limit of %u mA", terms->limit_ma);
	if (now.limit_ma == LIMIT_NONE)
		return error_append(error, ", but %s now has none", stored->name);
	if (now.limit_ma > terms->limit_ma && terms->source && !stored->speaks[terms->source])
		return error_append(error, ", which is no longer stored for %s", stored->name);
	return true;
}

/* So was a higher figure for a feed that is still there. */
static bool check_feed(const struct feed *feed, struct protection now, struct error *error)
{
	return !protection_misses_feed(now, &(struct feeds){ 1, { *feed } }) ||
	       feeds_find(&now.feeds, feed) < now.feeds.count ||
	       error_set(error, ERANGE, "it was saved with feed=%s, which is gone",
			 FEED_TEXT(feed));
}

bool terms_check(const struct picture_terms *terms, struct protection now,
		 const struct stored *stored, struct error *error)
{
	unsigned int i;

	if (terms->limit_ma && !check_limit(terms, now, stored, error))
		return false;
	for (i = 0; i < terms->feeds.count; i++)
		if (!check_feed(&terms->feeds.of[i], now, error))
			return false;
	return now.led_ua >= terms->led_ua ||
	       error_set(error, ERANGE, "it was saved with led_ua=%u, but %s now counts only %u",
			 terms->led_ua, stored->name, now.led_ua);
}

bool terms_fit(struct snapshot *picture, const struct strip *strip, struct error *error)
{
	/* On the strip that it was saved from, such a picture cannot get any brighter. */
	if (!picture->terms.load && picture->length != strip->length)
		picture->terms.load = sum_load(picture, NULL, &undimmed);
	return snapshot_fit(picture, strip, error);
}

bool terms_dim(struct snapshot *picture, const struct strip *strip, bool *is_dimmed,
	       struct error *error)
{
	unsigned int load, i, c;
	struct dimming dimming;
	struct shape shape;

	if (!read_dimming(&dimming, strip, error) || !shape_read(&shape, strip, error))
		return false;
	load = sum_load(picture, &shape, &dimming);
	shape_free(&shape);

	*is_dimmed = picture->terms.load && load > picture->terms.load;
	for (c = 0; *is_dimmed && c < CHANNELS; c++) {
		double factor = pow((double)picture->terms.load / load, 1 / dimming.gamma[c]);

		/* Down to 8 bits, since a chip would round anything finer up as well. */
		for (i = 0; i < picture->length; i++) {
			uint16_t *value = &picture->pixels[i].color.channel[c];

			*value = color_widen(*value * factor * UINT8_MAX / COLOR_MAX);
		}
	}
	return true;
}
