/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * What each pixel of a strip is to show, now and later
 *
 * The light of a strip overlaps those of its zones, and a later command may take
 * only some of an earlier one's pixels. So each pixel has its own transition,
 * flash and effect. Nothing here touches the strip; painter.h does that.
 */
#ifndef APA102_MQTT_PLAN_H
#define APA102_MQTT_PLAN_H

#include "effects/effect.h"
#include "strip/strip.h"

/* By clock_now() */
struct period {
	double start;
	double end;
};

/* An effect that was started on the pixels from @first to before @end */
struct playing {
	const struct effect *effect;
	struct color color;
	double start;
	unsigned int first;
	unsigned int end;
};

struct pixel {
	/* What it showed when it was last read or drawn */
	struct color shown;
	bool has_trigger;

	/* There is something left to draw. The fields below matter only then. */
	bool is_busy;
	const struct playing *playing;
	struct period transition;
	struct color from;
	struct period flash;
	struct color flash_color;
};

struct plan {
	unsigned int length;
	/* The strip's size and gamma */
	struct stage stage;
	/* Its chips take 16 bits. */
	bool is_deep;

	struct pixel *pixels;
	/*
	 * For each pixel, its colour once its transition and flash are over. An
	 * effect plays at the brightness of this colour. States tell this picture.
	 */
	struct color *steady;
	/* Where plan_draw() draws the busy pixels. Until it is called again, anyone may use it. */
	struct color *frame;

	/* Scratch space for an effect */
	struct color *effect_frame;
	bool *effect_pixels;
};

/* It starts black, with a gamma of 1. The caller must call plan_free() after a failure too. */
bool plan_init(struct plan *plan, const struct strip *strip, struct error *error);
void plan_free(struct plan *plan);

void plan_draw(struct plan *plan, double now);
/* Whether a pixel will still change after its frame for the time @now */
bool plan_moves(const struct plan *plan, unsigned int index, double now);
/* Draw no more on a pixel, and take what it shows as its steady colour. */
void plan_rest(struct plan *plan, unsigned int index);

/* The strongest channel */
unsigned int plan_peak(struct color color);
/* Multiply by @above / @below. A channel stops at its highest value. */
struct color plan_scale(struct color color, unsigned int above, unsigned int below);

#endif
