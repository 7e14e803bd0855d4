// SPDX-License-Identifier: GPL-2.0-only
/* Showing one stream of frames on strips that lie end to end */

#include "base/event.h"
#include "common/fail.h"
#include "draw/draw.h"
#include "draw/hint.h"
#include "draw/screen.h"

/* Panels of one width make a taller panel. Any other strips make one line. */
void screen_open(struct screen *screen, const struct request *request)
{
	const struct strip *strips = request->strips;
	unsigned int area = 0;
	bool stacked = true;
	size_t i;

	*screen = (struct screen){ };
	tracks_open(&screen->tracks, request);
	for (i = 0; i < request->strip_count; i++) {
		screen->frame_rates[i] = read_number(&strips[i], "frame_rate");
		screen->has_fine_steps |= screen->tracks.of[i].is_hd108 ||
					  read_number(&strips[i], "hdr");
		screen->length += strips[i].length;
		area += strips[i].width * strips[i].height;
		stacked &= strips[i].height > 1 && strips[i].width == strips->width;
	}
	screen->width = stacked ? strips->width : area;
	screen->height = area / screen->width;
}

void screen_close(struct screen *screen)
{
	tracks_close(&screen->tracks);
}

/* Returns how many pixels of a frame are for this strip. */
static unsigned int part_of(const struct screen *screen, const struct strip *strip)
{
	return screen->has_pictures ? strip->width * strip->height : strip->length;
}

void screen_take(struct screen *screen, bool has_pictures)
{
	struct track *track;

	screen->has_pictures = has_pictures;
	for (track = screen->tracks.of; track < screen->tracks.end; track++) {
		unsigned int used = part_of(screen, track->strip);

		memset(track->chosen + used, false, track->strip->length - used);
		hint_dimmed(track->strip);
	}
	tracks_take(&screen->tracks, CLAIM_FOR_GOOD);
	screen->is_taken = true;
}

/* Returns false if later commands have taken every pixel. */
static bool answer_claims(struct screen *screen)
{
	bool any_left = !screen->is_taken;
	struct track *track;

	for (track = screen->tracks.of; track < screen->tracks.end; track++) {
		must(canvas_answer_claims(&track->canvas, &failure));
		any_left |= track->canvas.count;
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
	struct track *track;

	for (track = screen->tracks.of; track < screen->tracks.end; track++)
		if (!wait_for_room(screen, &track->canvas))
			return false;
	return true;
}

/* A layer keeps its format, and so does a driver from before the format ioctl. */
static void convert(struct track *track, enum format format, const uint8_t *bytes,
		    unsigned int pixels)
{
	unsigned int i;

	for (i = 0; i < pixels; i++)
		device_pack(&track->canvas.device, i,
			    format_unpack(format, bytes, i, track->gamma));
}

static void set_format(struct screen *screen, enum format format)
{
	struct track *track;

	screen->format = format;
	for (track = screen->tracks.of; track < screen->tracks.end; track++) {
		if (track->canvas.layer)
			continue;
		must(device_set_format(&track->canvas.device, format, &failure));
		/* Its copy of what it has drawn is in the old format. */
		track->canvas.has_drawn = false;
	}
}

void screen_pack(struct screen *screen, enum format format, const uint8_t *frame)
{
	struct track *track;

	if (format != screen->format)
		set_format(screen, format);
	for (track = screen->tracks.of; track < screen->tracks.end; track++) {
		struct device *device = &track->canvas.device;
		unsigned int pixels = part_of(screen, device->strip);

		if (device->format == screen->format)
			memcpy(device->bytes, frame, pixels * screen->format);
		else
			convert(track, screen->format, frame, pixels);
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
	struct track *track;

	for (track = screen->tracks.of; track < screen->tracks.end; track++)
		while (!offer(&track->canvas))
			if (!wait_for_room(screen, &track->canvas))
				return false;
	for (track = screen->tracks.of; track < screen->tracks.end; track++)
		must(canvas_send(&track->canvas, &failure));
	return true;
}

/*
 * The driver holds only whole frames to frame_rate. Returns how long a frame
 * must last so that the strips of which only a part is drawn keep to it too.
 */
double screen_least_seconds(const struct screen *screen)
{
	const struct track *track;
	double seconds = 0;

	for (track = screen->tracks.of; track < screen->tracks.end; track++) {
		double rate = screen->frame_rates[track - screen->tracks.of];

		if (rate && track->canvas.count && track->canvas.count < track->strip->length)
			seconds = fmax(seconds, 1 / rate);
	}
	return seconds;
}
