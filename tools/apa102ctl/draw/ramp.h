/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef APA102CTL_DRAW_RAMP_H
#define APA102CTL_DRAW_RAMP_H

#include "strip/device.h"

/* One strip's brightness, on its way to another value */
struct ramp {
	const struct strip *strip;
	/* Open only to hold the claim */
	struct device device;
	int from;
	int to;
	/* The value that the strip has, unless someone else has changed it */
	int shown;
	bool ended;
};

/* This ends any earlier ramp on the strip. The caller then sets @ramp->to. */
void ramp_open(struct ramp *ramp, const struct strip *strip);
/* It exits after a failure, and dies of a signal that interrupts it. */
void ramp_run(struct ramp *ramps, size_t count, double duration);
void ramp_close(struct ramp *ramp);

#endif
