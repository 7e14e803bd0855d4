// SPDX-License-Identifier: GPL-2.0-only
/* Showing one stream of frames on strips that lie end to end */

#include "base/event.h"
#include "common/fail.h"
#include "draw/draw.h"
#include "draw/hint.h"
#include "draw/screen.h"
#include "strip/devicetree.h"

/* Panels of one width make a taller panel. Any other strips make one line. */
void screen_open(struct screen *screen, const struct strip *strips, size_t count)
{
	unsigned int area = 0;
	bool stacked = true;
	size_t i;

	*screen = (struct screen){ .count = count };
	for (i = 0; i < count; i++) {
		screen->frame_rates[i] = read_number(&strips[i], "frame_rate");
		draw_open(&screen->canvases[i], &strips[i]);
		screen->has_fine_steps |= dt_is_hd108(&strips[i]) || read_number(&strips[i], "hdr");
		screen->length += strips[i].length;
		area += strips[i].width * strips[i].height;
		stacked &= strips[i].height > 1 && strips[i].width == strips->width;
	}
	screen->width = stacked ? strips->width : area;
	screen->height = area / screen->width;
}

void screen_close(struct screen *screen)
{
	size_t i;

	for (i = 0; i < screen->count; i++)
		draw_close(&screen->canvases[i]);
}

/* Returns how many pixels of a frame are for this strip. */
static unsigned int part_of(const struct screen *screen, const struct strip *strip)
{
	return screen->has_pictures ? strip->width * strip->height : strip->length;
}

void screen_take(struct screen *screen, bool has_pictures)
{
	struct canvas_wish wishes[MAX_STRIPS];
	bool *pixels[MAX_STRIPS];
	size_t i;

	screen->has_pictures = has_pictures;
	for (i = 0; i < screen->count; i++) {
		struct canvas *canvas = &screen->canvases[i];
		const struct strip *strip = canvas->device.strip;

		pixels[i] = xcalloc(strip->length, sizeof(**pixels));
		memset(pixels[i], true, part_of(screen, strip));
		wishes[i] = (struct canvas_wish){ .canvas = canvas, .pixels = pixels[i] };
		hint_dimmed(strip);
	}
	canvas_take_several(wishes, screen->count, CLAIM_FOR_GOOD);
	for (i = 0; i < screen->count; i++)
		free(pixels[i]);
	screen->is_taken = true;
}

/* Returns false if later commands have taken every pixel. */
static bool answer_claims(struct screen *screen)
{
	bool any_left = !screen->is_taken;
	size_t i;

	for (i = 0; i < screen->count; i++) {
		must(canvas_answer_claims(&screen->canvases[i], &failure));
		any_left |= screen->canvases[i].count;
	}
	return any_left;
}

bool screen_wait(struct screen *screen, struct pollfd *file, double deadline)
{
	do {
		double look = screen->is_taken ? clock_now() + CANVAS_LOOK_SECONDS : NEVER;

		screen->has_stopped = !event_wait(file, !!file, fmin(deadline, look)) ||
				      !answer_claims(screen);
	} while (!screen->has_stopped && !(file && file->revents) && clock_now() < deadline);
	return !screen->has_stopped;
}

static bool wait_for_room(struct screen *screen, const struct canvas *canvas)
{
	struct pollfd room = { .fd = canvas->device.fd, .events = POLLOUT };

	/* A strip that a later command has taken must not hold up the others. */
	while (canvas->count && !room.revents)
		if (!screen_wait(screen, &room, clock_now() + CANVAS_LOOK_SECONDS))
			return false;
	return true;
}

/* Once every driver has room, the parts of a frame can be written with no wait between them. */
bool screen_wait_for_room(struct screen *screen)
{
	size_t i;

	for (i = 0; i < screen->count; i++)
		if (!wait_for_room(screen, &screen->canvases[i]))
			return false;
	return true;
}

/* A driver from before the format ioctl takes only the strip's own format. */
static void convert(struct device *device, enum format format, const uint8_t *bytes,
		    unsigned int pixels)
{
	double gamma[CHANNELS];
	unsigned int i;

	must(strip_read_gamma(device->strip, gamma, &failure));
	for (i = 0; i < pixels; i++)
		device_pack(device, i, format_unpack(format, bytes, i, gamma));
}

static void set_format(struct screen *screen, enum format format)
{
	size_t i;

	screen->format = format;
	for (i = 0; i < screen->count; i++) {
		must(device_set_format(&screen->canvases[i].device, format, &failure));
		/* Its copy of what it has drawn is in the old format. */
		screen->canvases[i].has_drawn = false;
	}
}

void screen_pack(struct screen *screen, enum format format, const uint8_t *frame)
{
	size_t i;

	if (format != screen->format)
		set_format(screen, format);
	for (i = 0; i < screen->count; i++) {
		struct device *device = &screen->canvases[i].device;
		unsigned int pixels = part_of(screen, device->strip);

		if (device->format == screen->format)
			memcpy(device->bytes, frame, pixels * screen->format);
		else
			convert(device, screen->format, frame, pixels);
		frame += pixels * screen->format;
	}
}

/* Write the held pixels. Returns false if the driver has no room for them now. */
static bool offer(struct canvas *canvas)
{
	bool written = canvas_write(canvas, canvas->held, &failure);

	must(written || failure.code == EAGAIN);
	return written;
}

/* All are written before any is sent, since sending part of a strip waits for its bus. */
bool screen_show(struct screen *screen)
{
	size_t i;

	for (i = 0; i < screen->count; i++)
		while (!offer(&screen->canvases[i]))
			if (!wait_for_room(screen, &screen->canvases[i]))
				return false;
	for (i = 0; i < screen->count; i++)
		must(canvas_send(&screen->canvases[i], &failure));
	return true;
}

/*
 * The driver holds only whole frames to frame_rate. Returns how long a frame
 * must last so that the strips of which only a part is drawn keep to it too.
 */
double screen_least_seconds(const struct screen *screen)
{
	double seconds = 0;
	size_t i;

	for (i = 0; i < screen->count; i++) {
		const struct canvas *canvas = &screen->canvases[i];

		if (screen->frame_rates[i] && canvas->count &&
		    canvas->count < canvas->device.strip->length)
			seconds = fmax(seconds, 1 / screen->frame_rates[i]);
	}
	return seconds;
}
