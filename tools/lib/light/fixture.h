/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * A strip with its lights, for a service
 *
 * The service's loop calls fixture_prepare(), poll() and fixture_step(), none of which
 * waits for the bus. Any number of front ends call fixture_submit() in between, and
 * fixture_refresh() and light_state() when they want to tell what the lights are doing.
 */
#ifndef LIB_LIGHT_FIXTURE_H
#define LIB_LIGHT_FIXTURE_H

#include "lamp/lamp.h"
#include "light/flash.h"
#include "light/painter.h"

struct fixture {
	struct strip strip;
	struct leds leds;
	/* The whole strip, and then the zones of @leds */
	struct light *lights;
	size_t light_count;
	/* It is told of a failure after which the fixture goes on. */
	void (*warn)(const struct error *error);

	struct plan plan;
	struct album album;
	struct painter painter;
	struct flasher flasher;

	/* The command that waits, unless @commanded is NULL */
	struct light *commanded;
	struct light_command command;

	/* The last OFF could not be stored, so the picture that is remembered is stale. */
	bool memory_is_stale;
	/* It is open until @fade_end, while a transition leads to OFF. */
	struct memory fade;
	double fade_end;
	/* The whole strip is on its way to OFF, which will end a ramp of the brightness. */
	bool ends_ramp;

	/* The strip has been read since the last poll(). */
	bool has_read;
	/* When a light that an animation has dark is read again, or NEVER */
	double read_due;
	/* What fixture_refresh() last found in frames_sent and current_ma, and when that changed */
	char frames_sent[STRIP_TEXT_SIZE];
	char current_ma[STRIP_TEXT_SIZE];
	double last_update;
};

/* It draws nothing. The fixture must not move until it is closed. */
bool fixture_open(struct fixture *fixture, const struct strip *strip,
		  void (*warn)(const struct error *error), struct error *error);
void fixture_close(struct fixture *fixture);

/* Fill in @fd, which gets POLLHUP when the strip is gone. Returns when fixture_step() is due. */
double fixture_prepare(struct fixture *fixture, struct pollfd *fd);

/* After a failure of one of these three, the fixture is of no more use. */
bool fixture_step(struct fixture *fixture, struct error *error);
/* The command is obeyed by the next step, unless a later one makes it needless. */
bool fixture_submit(struct fixture *fixture, struct light *light,
		    const struct light_command *command, struct error *error);
/* Learn what other programs have drawn. The driver does not tell, so call it each second. */
bool fixture_refresh(struct fixture *fixture, struct error *error);

#endif
