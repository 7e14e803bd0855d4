/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * A light is a whole strip, or a zone. It has a state, and obeys commands.
 *
 * A state, given back as a command, shows the same again. For a strip and its zones
 * that holds in any order, since each state asks the same of the pixels that they share.
 * One colour cannot do that for a light whose pixels differ, so its state names the picture.
 */
#ifndef LIB_LIGHT_LIGHT_H
#define LIB_LIGHT_LIGHT_H

#include "light/album.h"
#include "light/plan.h"

struct light {
	/* All lights of a strip share these two. */
	struct plan *plan;
	struct album *album;
	struct span span;
	bool is_zone;

	/* Another command's animation has it dark for a moment, which counts as on. */
	bool is_blinking;
	/* When it was last seen lit, by clock_now(), or 0 if it has been off since */
	double last_lit;
};

/* How a light looks when it is on */
struct look {
	/* From 1 to FULL_BRIGHTNESS */
	unsigned int brightness;
	/* At full brightness. It is not black. */
	struct color color;
	/* Not 0 if @color is the white of this temperature */
	unsigned int kelvin;
	const struct effect *effect;
	/*
	 * If not 0, this id stands for what each pixel does. There is no @effect then,
	 * @brightness is the brightest pixel's, and @color the average.
	 */
	uint64_t picture;
};

struct light_state {
	bool is_on;
	/* The colour has 8 bits. */
	struct look look;
};

enum power {
	POWER_ON,
	POWER_OFF,
	POWER_TOGGLE,
};

struct light_command {
	enum power power;
	/* A brightness of 0, and black, leave those as they are. */
	struct look look;
	/* The look's effect or picture counts. If it has neither, the effect ends. */
	bool has_effect;
	/* In seconds */
	double transition;
	double flash;
};

static inline bool light_command_has_color(const struct light_command *command)
{
	return !color_equal(command->look.color, BLACK);
}

/* Whether a light looks the same if it obeys only the @later of the two */
bool light_command_outdates(const struct light_command *later, const struct light_command *earlier);

/* Pixels with a trigger do not count here, unless the light has no others. */
bool light_is_lit(const struct light *light);
/* Whether it is lit, or blinking */
bool light_is_on(const struct light *light);
/* The album keeps a picture that the state names. */
struct light_state light_state(struct light *light, double now);
/* Put what it shows when it is on into its part of @frame, without effects and triggers. */
void light_fill_in(struct light *light, struct color *frame);

/* While it is off: take its part of @frame, unless that is black, as the picture for ON. */
void light_recall(struct light *light, const struct color *frame);
/* Note which pixels are on, for the next ON. Call it before any of them goes dark. */
void light_note_lit(struct light *light);

/* If @command has the whole look that the light has already, leave only the rest of it. */
void light_reduce(struct light *light, struct light_command *command, double now);
bool light_is_turned_off_by(const struct light *light, const struct light_command *command);
/* Change the plan. */
void light_obey(struct light *light, const struct light_command *command, double now);

#endif
