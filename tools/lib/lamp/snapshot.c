// SPDX-License-Identifier: GPL-2.0-only
/*
 * Taking a snapshot of a strip, and showing it again
 *
 * No format of a frame has both 16 bits and the level, so both are read, and a
 * picture that needs both is drawn in two updates.
 */

#include <fcntl.h>
#include <poll.h>
#include <stdio.h>
#include <sys/param.h>

#include "lamp/snapshot.h"
#include "strip/owners.h"

bool snapshot_init_dark(struct snapshot *snapshot, unsigned int length, unsigned int width,
			struct error *error)
{
	unsigned int i;

	*snapshot = (struct snapshot){
		.length = length,
		.width = width,
		.pixels = calloc(length, sizeof(*snapshot->pixels)),
		.state = SNAPSHOT_OFF,
	};
	if (!snapshot->pixels)
		return error_no_memory(error);

	for (i = 0; i < length; i++)
		snapshot->pixels[i].level = MAX_LEVEL;
	return true;
}

void snapshot_free(struct snapshot *snapshot)
{
	free(snapshot->pixels);
	*snapshot = (struct snapshot){ .pixels = NULL };
}

static bool read_as(struct snapshot *snapshot, struct device *device, enum format format,
		    struct error *error)
{
	unsigned int i;

	if (!device_set_format(device, format, error) || !device_read(device, device->bytes, error))
		return false;

	for (i = 0; i < snapshot->length; i++) {
		struct snapshot_pixel *pixel = &snapshot->pixels[i];
		uint8_t *word = device->bytes + i * LBGR32;

		if (device->format == LBGR32) {
			pixel->level = *word & MAX_LEVEL;
			*word = MAX_LEVEL;
		}
		/* Below the full level, only lbgr32 has the colour apart from the level. */
		if (format == (pixel->level == MAX_LEVEL ? RGB48LE : LBGR32))
			pixel->color = format_unpack(device->format, device->bytes, i, NULL);
	}
	return true;
}

bool snapshot_read_frame(struct snapshot *snapshot, struct device *device, struct error *error)
{
	return read_as(snapshot, device, LBGR32, error) &&
	       read_as(snapshot, device, RGB48LE, error);
}

/* With @only_dimmed, it skips an LED whose files a frame sets right by itself. */
static void read_led(const struct leds *leds, const char *name, bool only_dimmed,
		     struct dimmed_led *led)
{
	char text[LED_TEXT_SIZE], *at = text;
	unsigned long brightness;
	int c;

	if (!led_get(leds->folder, name, "brightness", text))
		return;
	brightness = strtoul(text, NULL, 10);
	if ((only_dimmed && (!brightness || brightness >= UINT8_MAX)) ||
	    !led_get(leds->folder, name, "multi_intensity", text))
		return;

	led->brightness = MIN(brightness, UINT8_MAX);
	led->is_dark = !brightness;
	for (c = 0; c < CHANNELS; c++) {
		unsigned long intensity = strtoul(at, &at, 10);

		led->intensity[c] = MIN(intensity, UINT8_MAX);
	}
}

static bool read_dimmed_leds(struct snapshot *snapshot, const struct strip *strip,
			     struct error *error)
{
	struct owner owner = { };
	const struct led_zone *zone;
	char name[PATH_MAX];
	struct leds leds;
	unsigned int i;

	if (!leds_open(&leds, strip, error))
		return false;

	for (i = 0; i < snapshot->length; i++) {
		struct snapshot_pixel *pixel = &snapshot->pixels[i];

		if (!snapshot_pixel_is_lit(pixel))
			continue;
		if (owner_find(&owner, &leds, i))
			*pixel = (struct snapshot_pixel){ .level = MAX_LEVEL };
		else if (leds_name(&leds, i, name))
			read_led(&leds, name, true, &pixel->led);
	}
	for (zone = leds.zones; zone < leds.zones + leds.zone_count; zone++)
		read_led(&leds, zone->led, true, &snapshot->pixels[zone->first].zone);
	leds_close(&leds);
	return true;
}

/* Thousands of LEDs take a while, so it answers claims meanwhile. */
static bool read_held_leds(struct snapshot *snapshot, struct canvas *canvas, struct error *error)
{
	const struct led_zone *zone;
	char name[PATH_MAX];
	struct leds leds;
	unsigned int i;
	bool ok = true;

	if (!leds_open(&leds, canvas->device.strip, error))
		return false;

	for (zone = leds.zones; zone < leds.zones + leds.zone_count; zone++)
		read_led(&leds, zone->led, false, &snapshot->pixels[zone->first].zone);
	for (i = 0; ok && i < snapshot->length; i++) {
		if (!canvas->held[i] || !leds_name(&leds, i, name))
			continue;
		read_led(&leds, name, false, &snapshot->pixels[i].led);
		ok = canvas_answer_claims(canvas, error);
	}
	leds_close(&leds);
	return ok;
}

bool snapshot_take_frame(struct snapshot *snapshot, const struct strip *strip, struct error *error)
{
	struct device device;
	bool ok;

	if (!snapshot_init_dark(snapshot, strip->length, strip->width, error))
		return false;

	ok = device_open(&device, strip, O_RDONLY | O_NONBLOCK, error) &&
	     snapshot_read_frame(snapshot, &device, error);
	device_discard(&device);
	if (!ok)
		snapshot_free(snapshot);
	return ok;
}

bool snapshot_take(struct snapshot *snapshot, const struct strip *strip, struct error *error)
{
	if (!snapshot_take_frame(snapshot, strip, error))
		return false;
	if (!snapshot_is_lit(snapshot))
		return true;
	if (!read_dimmed_leds(snapshot, strip, error)) {
		snapshot_free(snapshot);
		return false;
	}

	snapshot->state = snapshot_is_lit(snapshot) ? SNAPSHOT_ON : SNAPSHOT_OFF;
	return true;
}

bool snapshot_take_held(struct snapshot *snapshot, struct canvas *canvas, bool with_leds,
			struct error *error)
{
	const struct strip *strip = canvas->device.strip;

	if (snapshot_init_dark(snapshot, strip->length, strip->width, error) &&
	    snapshot_read_frame(snapshot, &canvas->device, error) &&
	    (!with_leds || read_held_leds(snapshot, canvas, error)))
		return true;

	snapshot_free(snapshot);
	return false;
}

bool snapshot_to_colors(const struct snapshot *snapshot, const struct strip *strip,
			struct color *colors, struct error *error)
{
	double gamma[CHANNELS] = { 0 };
	uint8_t word[LBGR32];
	unsigned int i;

	for (i = 0; i < snapshot->length; i++) {
		colors[i] = snapshot->pixels[i].color;
		if (snapshot->pixels[i].level == MAX_LEVEL)
			continue;
		if (!*gamma && !strip_read_gamma(strip, gamma, error))
			return false;
		format_pack(LBGR32, word, 0, colors[i]);
		*word = snapshot->pixels[i].level;
		colors[i] = format_unpack(LBGR32, word, 0, gamma);
	}
	return true;
}

bool snapshot_is_lit(const struct snapshot *snapshot)
{
	unsigned int i;

	for (i = 0; i < snapshot->length; i++)
		if (snapshot_pixel_is_lit(&snapshot->pixels[i]))
			return true;
	return false;
}

/* FNV-1a, over each channel together with the level. It has 31 bits, to be read as an int. */
uint32_t snapshot_checksum(const struct snapshot *snapshot)
{
	uint32_t sum = 2166136261;
	unsigned int i, c;

	for (i = 0; i < snapshot->length; i++) {
		const struct snapshot_pixel *pixel = &snapshot->pixels[i];

		for (c = 0; c < CHANNELS; c++)
			sum = (sum ^ (pixel->level << 16 | pixel->color.channel[c])) * 16777619;
	}
	return sum & INT32_MAX;
}

bool snapshot_fit(struct snapshot *snapshot, const struct strip *strip, struct error *error)
{
	bool by_place = strip->height > 1 && snapshot->width < snapshot->length;
	unsigned int i, width = by_place ? snapshot->width : strip->width;
	struct snapshot fitted;

	if (!snapshot_init_dark(&fitted, strip->length, strip->width, error))
		return false;

	for (i = 0; i < snapshot->length; i++) {
		unsigned long long to = (unsigned long long)(i / width) * strip->width + i % width;

		if (i % width < strip->width && to < strip->length)
			fitted.pixels[to] = snapshot->pixels[i];
	}
	fitted.state = snapshot->state;
	fitted.left = snapshot->left;
	fitted.terms = snapshot->terms;
	snapshot_free(snapshot);
	*snapshot = fitted;
	return true;
}

/* A snapshot on its way to some pixels of a canvas */
struct showing {
	const struct snapshot *snapshot;
	struct canvas *canvas;
	const bool *pixels;
	/* A claim is being answered: there is no time to wait long, or to answer another. */
	bool is_hand_over;
	/* If not NULL, the pixels that are known to have no trigger */
	bool *is_free;
};

static bool draw_frame(const struct showing *showing, enum format format, struct error *error)
{
	const struct snapshot *snapshot = showing->snapshot;
	struct canvas *canvas = showing->canvas;
	struct device *device = &canvas->device;
	struct pollfd room = { .fd = device->fd, .events = POLLOUT };
	unsigned int i;

	/* The canvas's copy of the frame may be in another format. */
	canvas->has_drawn = false;
	if (!device_set_format(device, format, error))
		return false;

	for (i = 0; i < snapshot->length; i++) {
		device_pack(device, i, snapshot->pixels[i].color);
		if (device->format == LBGR32)
			device->bytes[i * LBGR32] = snapshot->pixels[i].level;
	}
	if (!showing->is_hand_over)
		return canvas_draw(canvas, error) && canvas_send(canvas, error);

	poll(&room, 1, CLAIM_PATIENCE_SECONDS * 1000 / 2);
	return canvas_write(canvas, showing->pixels, error) && device_sync(device, error);
}

/* After a frame in lbgr32, send the pixels again that it has rounded to 8 bits. */
static bool refine(const struct showing *showing, struct error *error)
{
	struct device *device = &showing->canvas->device;
	bool written = false;
	unsigned int i;

	showing->canvas->has_drawn = false;
	if (!device_set_format(device, RGB48LE, error))
		return false;

	for (i = 0; i < showing->snapshot->length; i++) {
		const struct snapshot_pixel *pixel = &showing->snapshot->pixels[i];

		if (!showing->pixels[i] || pixel->level != MAX_LEVEL ||
		    color_equal(pixel->color, color_at_8_bits(pixel->color)))
			continue;
		device_pack(device, i, pixel->color);
		if (!device_write(device, i, i + 1, error))
			return false;
		written = true;
	}
	return !written || device_sync(device, error);
}

static bool draw(const struct showing *showing, struct error *error)
{
	unsigned int i;

	for (i = 0; i < showing->snapshot->length; i++)
		if (showing->pixels[i] && showing->snapshot->pixels[i].level != MAX_LEVEL)
			return draw_frame(showing, LBGR32, error) && refine(showing, error);
	return draw_frame(showing, RGB48LE, error);
}

static bool is_noted(const struct dimmed_led *led)
{
	return led->brightness || led->is_dark;
}

/* Whether an LED with these files gives the pixel's light, so that writing them changes none */
static bool shows(const struct snapshot_pixel *pixel, const struct dimmed_led *led)
{
	int c;

	for (c = 0; c < CHANNELS; c++)
		if (pixel->color.channel[c] !=
		    color_widen((led->intensity[c] * led->brightness + UINT8_MAX / 2) / UINT8_MAX))
			return false;
	return pixel->level == MAX_LEVEL || led->is_dark;
}

/* Returns whether it has written anything. */
static bool write_led(const struct leds *leds, const char *name, const struct dimmed_led *led,
		      const struct led_zone *zone, bool is_free)
{
	char trigger[LED_TEXT_SIZE];
	struct led_files files, now;

	sprintf(files.brightness, "%u", led->brightness);
	sprintf(files.intensity, "%u %u %u", led->intensity[0], led->intensity[1],
		led->intensity[2]);
	if (!led_differs(leds->folder, name, &files, &now))
		return false;
	if (!is_free && (led_trigger(leds->folder, name, trigger) ||
			 (zone && led_trigger(leds->folder, zone->led, trigger))))
		return false;

	led_write(leds->folder, name, &files, &now);
	return true;
}

/* A write to a zone sets all its pixels, so they must have its colour already. */
static bool write_zone(const struct showing *showing, const struct leds *leds,
		       const struct led_zone *zone)
{
	const struct snapshot_pixel *pixels = showing->snapshot->pixels;
	const struct dimmed_led *led = &pixels[zone->first].zone;
	char trigger[LED_TEXT_SIZE];
	unsigned int i;

	if (!is_noted(led))
		return false;

	for (i = zone->first; i <= zone->last; i++)
		if (!showing->pixels[i] ||
		    (!shows(&pixels[i], led) && !leds_trigger(leds, i, trigger)))
			return false;
	return write_led(leds, zone->led, led, NULL, false);
}

/* The zones come first, since a write to one changes the files of its pixels. */
static bool write_leds(const struct showing *showing, const struct leds *leds, struct error *error)
{
	struct canvas *canvas = showing->canvas;
	bool written = false;
	char name[PATH_MAX];
	unsigned int i;

	for (i = 0; i < leds->zone_count; i++)
		written |= write_zone(showing, leds, &leds->zones[i]);
	if (written && !device_sync(&canvas->device, error))
		return false;

	for (i = 0; i < showing->snapshot->length; i++) {
		const struct snapshot_pixel *pixel = &showing->snapshot->pixels[i];

		if (!is_noted(&pixel->led) || !shows(pixel, &pixel->led))
			continue;
		if (!showing->is_hand_over && !canvas_answer_claims(canvas, error))
			return false;
		if (showing->pixels[i] && leds_name(leds, i, name))
			written |= write_led(leds, name, &pixel->led, leds_zone_of(leds, i),
					     showing->is_free && showing->is_free[i]);
	}

	/* Closing the device would not wait for what was written to the LEDs' files. */
	return !written || device_sync(&canvas->device, error);
}

static bool show_leds(const struct showing *showing, struct error *error)
{
	const struct snapshot_pixel *pixels = showing->snapshot->pixels;
	bool ok, has_any = false;
	struct leds leds;
	unsigned int i;

	for (i = 0; i < showing->snapshot->length; i++)
		has_any |= is_noted(&pixels[i].led) || is_noted(&pixels[i].zone);
	if (!has_any)
		return true;

	if (!leds_open(&leds, showing->canvas->device.strip, error))
		return false;
	ok = write_leds(showing, &leds, error);
	leds_close(&leds);
	return ok;
}

bool snapshot_show(const struct snapshot *snapshot, struct canvas *canvas, struct error *error)
{
	const struct showing showing = { snapshot, canvas, canvas->held, false, NULL };

	return draw(&showing, error) && show_leds(&showing, error);
}

/*
 * Put the picture back before another command borrows @pixels. Otherwise a
 * second rainbow would take a frame of the first for the picture, and end on that.
 */
static bool lend(struct canvas *canvas, const bool *pixels, struct error *error)
{
	const struct showing showing = { canvas->lend_data, canvas, pixels, true, NULL };

	if (!(draw(&showing, error) && show_leds(&showing, error)) && error->code != EAGAIN)
		return false;

	/* The canvas's copy of the frame may now be a mix of two formats. */
	canvas->has_drawn = false;
	return device_set_format(&canvas->device, RGB48LE, error);
}

bool snapshot_take_borrowed(struct snapshot *snapshot, struct canvas *canvas, struct error *error)
{
	if (!snapshot_take_held(snapshot, canvas, true, error))
		return false;

	canvas->lend = lend;
	canvas->lend_data = snapshot;
	return true;
}

/*
 * Asking thousands of LEDs for their trigger is slow. But a pixel has none if it
 * shows the last frame that was drawn, and then follows this one to another colour.
 */
static bool draw_and_see_who_follows(const struct showing *showing, struct error *error)
{
	const struct snapshot *snapshot = showing->snapshot;
	struct canvas *canvas = showing->canvas;
	unsigned int i;

	if (!canvas->has_drawn || canvas->device.format != RGB48LE)
		return draw(showing, error);

	if (!canvas_send(canvas, error) || !device_read(&canvas->device, canvas->shown, error))
		return false;
	for (i = 0; i < snapshot->length; i++) {
		struct color shown = format_unpack(RGB48LE, canvas->shown, i, NULL);

		showing->is_free[i] = !color_equal(shown, snapshot->pixels[i].color) &&
			color_equal(shown, format_unpack(RGB48LE, canvas->drawn, i, NULL));
	}

	if (!draw(showing, error) || !device_read(&canvas->device, canvas->shown, error))
		return false;
	for (i = 0; i < snapshot->length; i++)
		showing->is_free[i] &= color_equal(snapshot->pixels[i].color,
						   format_unpack(RGB48LE, canvas->shown, i, NULL));
	return true;
}

bool snapshot_put_back(const struct snapshot *snapshot, struct canvas *canvas, struct error *error)
{
	struct showing showing = { snapshot, canvas, canvas->held, false, NULL };
	bool ok = canvas_answer_claims(canvas, error);

	canvas->lend = NULL;
	if (!ok || !canvas->count)
		return ok;

	showing.is_free = calloc(snapshot->length, sizeof(*showing.is_free));
	ok = (showing.is_free || error_no_memory(error)) &&
	     draw_and_see_who_follows(&showing, error) && show_leds(&showing, error);
	free(showing.is_free);
	return ok;
}

static void darken(struct dimmed_led *led)
{
	led->is_dark = is_noted(led);
	led->brightness = 0;
}

bool snapshot_put_back_hues(struct snapshot *snapshot, struct canvas *canvas, struct error *error)
{
	const struct showing showing = { snapshot, canvas, canvas->held, false, NULL };
	unsigned int i;

	for (i = 0; i < snapshot->length; i++) {
		snapshot->pixels[i].color = BLACK;
		darken(&snapshot->pixels[i].led);
		darken(&snapshot->pixels[i].zone);
	}
	return canvas_send(canvas, error) && show_leds(&showing, error);
}
