// SPDX-License-Identifier: GPL-2.0-only
/*
 * Saving a picture, and putting it back
 *
 * The frame alone is not enough. An LED class device shows the product of its
 * files multi_intensity and brightness, and a dark one keeps its intensities
 * for when it is next turned on. So those files are saved too, for pixels and
 * for zones.
 */

#include <poll.h>
#include <stdio.h>
#include <sys/param.h>

#include "strip/owners.h"
#include "strip/picture.h"

static unsigned int length_of(const struct picture *picture)
{
	return picture->canvas->device.strip->length;
}

static bool has_led(const struct picture *picture, unsigned int index)
{
	return *picture->files[index].brightness;
}

static bool read_levels(struct picture *picture, struct error *error)
{
	struct canvas *canvas = picture->canvas;
	unsigned int i;

	if (!device_set_format(&canvas->device, LBGR32, error))
		return false;
	if (canvas->device.format != LBGR32)
		return true;
	if (!device_read(&canvas->device, picture->words, error))
		return false;

	for (i = 0; i < length_of(picture); i++)
		if (canvas->held[i] && (picture->words[i * LBGR32] & MAX_LEVEL) != MAX_LEVEL)
			picture->has_levels = true;
	return true;
}

static bool read_colors(struct picture *picture, struct error *error)
{
	struct device *device = &picture->canvas->device;
	unsigned int i;
	double gamma[CHANNELS];

	if (!strip_read_gamma(device->strip, gamma, error) ||
	    !device_set_format(device, picture->has_levels ? LBGR32 : RGB48LE, error) ||
	    !device_read(device, device->bytes, error))
		return false;

	for (i = 0; i < length_of(picture); i++)
		picture->colors[i] = format_unpack(device->format, device->bytes, i, gamma);
	return device_set_format(device, RGB48LE, error);
}

bool picture_save(struct picture *picture, struct canvas *canvas, struct error *error)
{
	const struct strip *strip = canvas->device.strip;

	*picture = (struct picture){ .canvas = canvas };
	if (!leds_open(&picture->leds, strip, error))
		return false;

	picture->colors = calloc(strip->length, sizeof(*picture->colors));
	picture->words = calloc(strip->length, LBGR32);
	picture->files = calloc(strip->length, sizeof(*picture->files));
	picture->zone_files = calloc(picture->leds.zone_count + 1, sizeof(*picture->zone_files));
	picture->follows = calloc(strip->length, sizeof(*picture->follows));
	if (!picture->colors || !picture->words || !picture->files || !picture->zone_files ||
	    !picture->follows)
		error_no_memory(error);
	else if (read_levels(picture, error) && read_colors(picture, error))
		return true;

	picture_free(picture);
	return false;
}

static bool covers(const bool *pixels, const struct led_zone *zone)
{
	return !memchr(pixels + zone->first, false, zone->last - zone->first + 1);
}

/* Thousands of LEDs take a while, so this and restore_leds() answer claims meanwhile. */
bool picture_save_leds(struct picture *picture, struct error *error)
{
	struct canvas *canvas = picture->canvas;
	const struct leds *leds = &picture->leds;
	struct led_files files;
	char led[PATH_MAX];
	unsigned int i;

	for (i = 0; i < leds->zone_count; i++)
		if (covers(canvas->held, &leds->zones[i]) &&
		    led_read(leds->folder, leds->zones[i].led, &files))
			picture->zone_files[i] = files;

	for (i = 0; i < length_of(picture); i++) {
		if (!canvas->held[i] || !leds_name(leds, i, led) ||
		    !led_read(leds->folder, led, &files))
			continue;
		picture->files[i] = files;
		if (!canvas_answer_claims(canvas, error))
			return false;
	}
	return true;
}

static bool pack(struct picture *picture, struct error *error)
{
	struct device *device = &picture->canvas->device;

	if (picture->has_levels && !device_set_format(device, LBGR32, error))
		return false;

	if (picture->has_levels && device->format == LBGR32)
		memcpy(device->bytes, picture->words, length_of(picture) * LBGR32);
	else
		canvas_pack(picture->canvas, picture->colors);
	return true;
}

/* The colour that an LED with these files shows */
static struct color color_of(const struct led_files *files)
{
	unsigned long brightness = strtoul(files->brightness, NULL, 10);
	char *at = (char *)files->intensity;
	struct color color;
	int c;

	for (c = 0; c < CHANNELS; c++) {
		unsigned long intensity = strtoul(at, &at, 10);

		intensity = MIN(intensity, UINT8_MAX) * brightness;
		color.channel[c] = color_widen((intensity + UINT8_MAX / 2) / UINT8_MAX);
	}
	return color;
}

/* A write to a zone sets all its pixels, so they must have its colour already. */
static bool shows_only(const struct picture *picture, const struct led_zone *zone,
		       struct color color)
{
	char trigger[LED_TEXT_SIZE];
	unsigned int i;

	for (i = zone->first; i <= zone->last; i++) {
		bool is_dimmed = picture->has_levels && !color_equal(color, BLACK) &&
				 (picture->words[i * LBGR32] & MAX_LEVEL) != MAX_LEVEL;

		if ((is_dimmed || !color_equal(picture->colors[i], color)) &&
		    !leds_trigger(&picture->leds, i, trigger))
			return false;
	}
	return true;
}

/* This comes before the pixels' own files, which a write to a zone changes. */
static bool restore_zones(struct picture *picture, const bool *pixels, struct error *error)
{
	const struct leds *leds = &picture->leds;
	char trigger[LED_TEXT_SIZE];
	bool written = false;
	struct led_files now;
	size_t i;

	for (i = 0; i < leds->zone_count; i++) {
		const struct led_files *files = &picture->zone_files[i];
		const struct led_zone *zone = &leds->zones[i];

		if (!*files->brightness || !covers(pixels, zone) ||
		    !shows_only(picture, zone, color_of(files)) ||
		    !led_differs(leds->folder, zone->led, files, &now) ||
		    led_trigger(leds->folder, zone->led, trigger))
			continue;
		led_write(leds->folder, zone->led, files, &now);
		written = true;
	}
	return !written || device_sync(&picture->canvas->device, error);
}

static void restore_led(const struct picture *picture, struct owner *owner, unsigned int index)
{
	const struct led_files *files = &picture->files[index];
	const struct leds *leds = &picture->leds;
	struct led_files now;
	char led[PATH_MAX];

	if (leds_name(leds, index, led) && led_differs(leds->folder, led, files, &now) &&
	    (picture->follows[index] || !owner_find(owner, leds, index)))
		led_write(leds->folder, led, files, &now);
}

static bool restore_leds(struct picture *picture, struct error *error)
{
	struct canvas *canvas = picture->canvas;
	struct owner owner = { };
	unsigned int i;

	if (!restore_zones(picture, canvas->held, error))
		return false;

	for (i = 0; i < length_of(picture); i++) {
		if (!has_led(picture, i))
			continue;
		if (!canvas_answer_claims(canvas, error))
			return false;
		if (canvas->held[i])
			restore_led(picture, &owner, i);
	}

	/* Closing the device would not wait for what was written to the LEDs' files. */
	return device_sync(&canvas->device, error);
}

/*
 * Put the picture back before another command borrows @pixels. Otherwise a
 * second rainbow would save a frame of the first, and end on that.
 */
static bool lend(void *data, const bool *pixels, struct error *error)
{
	struct picture *picture = data;
	struct canvas *canvas = picture->canvas;
	struct device *device = &canvas->device;
	struct pollfd room = { .fd = device->fd, .events = POLLOUT };
	struct owner owner = { };
	unsigned int i;

	if (!pack(picture, error))
		return false;

	poll(&room, 1, CLAIM_PATIENCE_SECONDS * 1000 / 2);
	if (canvas_write(canvas, pixels, error)) {
		if (!device_sync(device, error) || !restore_zones(picture, pixels, error))
			return false;
		for (i = 0; i < length_of(picture); i++)
			if (pixels[i] && has_led(picture, i))
				restore_led(picture, &owner, i);
	} else if (error->code != EAGAIN) {
		return false;
	}

	/* The canvas's copy of the frame may now be a mix of two formats. */
	canvas->has_drawn = false;
	return device_set_format(device, RGB48LE, error);
}

/* For a command that has claimed its pixels as a loan, and ends with picture_restore() */
bool picture_save_borrowed(struct picture *picture, struct canvas *canvas, struct error *error)
{
	if (!picture_save(picture, canvas, error))
		return false;
	if (!picture_save_leds(picture, error)) {
		picture_free(picture);
		return false;
	}

	canvas->lend = lend;
	canvas->lend_data = picture;
	return true;
}

/* The same, but it first claims @pixels, or all for NULL. */
bool picture_borrow(struct picture *picture, struct canvas *canvas, const bool *pixels,
		    struct error *error)
{
	canvas_take(canvas, pixels, CLAIM_AS_LOAN);
	return picture_save_borrowed(picture, canvas, error);
}

/*
 * Asking thousands of LEDs for their trigger is slow. But a pixel has none if it
 * shows the last frame that was drawn, and then a different one when that is
 * drawn. These two functions look before and after.
 */
static bool look_before(struct picture *picture, struct error *error)
{
	struct canvas *canvas = picture->canvas;
	unsigned int i;

	if (!canvas->has_drawn || picture->has_levels || canvas->device.format != RGB48LE)
		return true;
	if (!canvas_send(canvas, error) || !device_read(&canvas->device, canvas->shown, error))
		return false;

	for (i = 0; i < length_of(picture); i++) {
		struct color shown = format_unpack(RGB48LE, canvas->shown, i, NULL);

		picture->follows[i] = !color_equal(shown, picture->colors[i]) &&
			color_equal(shown, format_unpack(RGB48LE, canvas->drawn, i, NULL));
	}
	return true;
}

static bool look_after(struct picture *picture, struct error *error)
{
	struct canvas *canvas = picture->canvas;
	unsigned int i;

	if (!device_read(&canvas->device, canvas->shown, error))
		return false;

	for (i = 0; i < length_of(picture); i++)
		if (picture->follows[i])
			picture->follows[i] = color_equal(picture->colors[i],
							  format_unpack(RGB48LE, canvas->shown, i,
									NULL));
	return true;
}

bool picture_restore(struct picture *picture, struct error *error)
{
	struct canvas *canvas = picture->canvas;

	if (!canvas_answer_claims(canvas, error))
		return false;
	if (!canvas->count)
		return true;
	if (!look_before(picture, error))
		return false;

	canvas->lend = NULL;
	canvas->has_drawn = false;
	return pack(picture, error) && canvas_draw(canvas, error) && canvas_send(canvas, error) &&
	       look_after(picture, error) && restore_leds(picture, error);
}

static void darken(struct led_files *files)
{
	if (*files->brightness)
		snprintf(files->brightness, LED_TEXT_SIZE, "0");
}

/* After a fade to black: give each LED its earlier intensities, but leave it dark. */
bool picture_restore_hues(struct picture *picture, struct error *error)
{
	unsigned int i;

	for (i = 0; i < length_of(picture); i++) {
		picture->colors[i] = BLACK;
		darken(&picture->files[i]);
	}
	for (i = 0; i < picture->leds.zone_count; i++)
		darken(&picture->zone_files[i]);
	return canvas_send(picture->canvas, error) && restore_leds(picture, error);
}

void picture_free(struct picture *picture)
{
	picture->canvas->lend = NULL;
	free(picture->follows);
	free(picture->zone_files);
	free(picture->files);
	free(picture->words);
	free(picture->colors);
	leds_close(&picture->leds);
}
