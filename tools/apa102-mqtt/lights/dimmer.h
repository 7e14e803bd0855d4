/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * One light, as Home Assistant sees it: a whole strip, or a zone
 *
 * It keeps its picture apart from its brightness, so that dimming loses nothing.
 */
#ifndef APA102_MQTT_DIMMER_H
#define APA102_MQTT_DIMMER_H

#include "lights/command.h"
#include "lights/plan.h"

#define DIMMER_STATE_SIZE	160

struct dimmer {
	/* Its pixels are those from @first to before @end. */
	unsigned int first;
	unsigned int end;

	bool is_on;
	/* The fields below keep their values while it is off. The brightness is never 0. */
	unsigned int brightness;
	/* What its pixels show at full brightness, from @first on */
	struct color *picture;
	/* The colour that was asked for, or else the picture's average. It is never black. */
	struct color color;
	/* Not 0 if @color is the white of this temperature */
	unsigned int kelvin;

	/* The effect that was last started here. The pixels that play it point to this. */
	struct playing playing;
};

/* It starts off, and white. */
bool dimmer_init(struct dimmer *dimmer, unsigned int first, unsigned int end, struct error *error);
void dimmer_free(struct dimmer *dimmer);

/* Bring it up to date with the plan. If a command has changed that, @cause has obeyed it. */
void dimmer_follow(struct dimmer *dimmer, const struct plan *plan, const struct dimmer *cause);

bool dimmer_is_turned_off_by(const struct dimmer *dimmer, const struct command *command);
/* While it is off: take its part of @frame, unless that is black, as the picture for ON. */
void dimmer_recall(struct dimmer *dimmer, const struct plan *plan, const struct color *frame);
/* Put what it shows when it is on into its part of @frame. */
void dimmer_fill_in(const struct dimmer *dimmer, struct color *frame);
void dimmer_obey(struct dimmer *dimmer, struct plan *plan, const struct command *command,
		 double now);

/* Its state, in Home Assistant's JSON schema */
void dimmer_print(const struct dimmer *dimmer, const struct plan *plan,
		  char state[DIMMER_STATE_SIZE]);

#endif
