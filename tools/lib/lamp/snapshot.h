/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * A copy of a strip's picture, from which it can be put back
 *
 * The frame alone is not enough. An LED class device shows the product of its
 * files multi_intensity and brightness, so a snapshot has those files too.
 */
#ifndef LIB_LAMP_SNAPSHOT_H
#define LIB_LAMP_SNAPSHOT_H

#include "limit/terms.h"
#include "strip/canvas.h"

/* The files of an LED class device. All is 0 if they were not noted. */
struct dimmed_led {
	uint8_t intensity[CHANNELS];
	uint8_t brightness;
	/* Its brightness is 0, and it keeps these intensities for when it is next turned on. */
	bool is_dark;
};

struct snapshot_pixel {
	struct color color;
	uint8_t level;
	struct dimmed_led led;
	/* For the zone that starts at this pixel */
	struct dimmed_led zone;
};

enum snapshot_state {
	SNAPSHOT_ON,
	/* The strip is dark, and the picture is what "on" brings back. */
	SNAPSHOT_OFF,
	/* A fade to black was stopped, and left the frame with the checksum @left. */
	SNAPSHOT_INTERRUPTED,
	/* Some of the pixels have faded to black, which left that frame. */
	SNAPSHOT_PARTLY_OFF,
	SNAPSHOT_STATES
};

struct snapshot {
	unsigned int length;
	unsigned int width;
	struct snapshot_pixel *pixels;
	enum snapshot_state state;
	uint32_t left;
	/* Only in a saved picture */
	struct picture_terms terms;
};

/* After one of these five has succeeded, the caller must call snapshot_free(). */
bool snapshot_init_dark(struct snapshot *snapshot, unsigned int length, unsigned int width,
			struct error *error);
/* It claims nothing, and never waits for the bus. */
bool snapshot_take_frame(struct snapshot *snapshot, const struct strip *strip, struct error *error);
/* The same with the state, and the files of dimmed LEDs. Pixels with a trigger count as black. */
bool snapshot_take(struct snapshot *snapshot, const struct strip *strip, struct error *error);
/* What the pixels that @canvas holds show. @with_leds, all their files too, which is slow. */
bool snapshot_take_held(struct snapshot *snapshot, struct canvas *canvas, bool with_leds,
			struct error *error);
/* The same, for a command that has claimed them as a loan and ends with snapshot_put_back() */
bool snapshot_take_borrowed(struct snapshot *snapshot, struct canvas *canvas, struct error *error);
/* Harmless for a snapshot that is zeroed or freed already. */
void snapshot_free(struct snapshot *snapshot);

/* Give it the frame that @device shows now. That leaves the device in rgb48le. */
bool snapshot_read_frame(struct snapshot *snapshot, struct device *device, struct error *error);

static inline bool snapshot_pixel_is_lit(const struct snapshot_pixel *pixel)
{
	return pixel->level && !color_equal(pixel->color, BLACK);
}

/* For each pixel, the colour that gives its light at the full level */
bool snapshot_to_colors(const struct snapshot *snapshot, const struct strip *strip,
			struct color *colors, struct error *error);
bool snapshot_is_lit(const struct snapshot *snapshot);
uint32_t snapshot_checksum(const struct snapshot *snapshot);

/* Cut it, or pad it with black. Between two panels, each pixel keeps its column and row. */
bool snapshot_fit(struct snapshot *snapshot, const struct strip *strip, struct error *error);

/* Draw a snapshot that fits on the pixels that @canvas holds. */
bool snapshot_show(const struct snapshot *snapshot, struct canvas *canvas, struct error *error);
/* The same, but later commands first get the pixels that they are waiting for. */
bool snapshot_put_back(const struct snapshot *snapshot, struct canvas *canvas, struct error *error);
/* After a fade to black: darken the snapshot, and give each LED its earlier intensities. */
bool snapshot_put_back_hues(struct snapshot *snapshot, struct canvas *canvas, struct error *error);

#endif
