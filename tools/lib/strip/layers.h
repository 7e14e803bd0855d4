/* SPDX-License-Identifier: GPL-2.0-only */
/* The layers on a strip, whoever has them. strip/canvas.h draws on one. */
#ifndef LIB_STRIP_LAYERS_H
#define LIB_STRIP_LAYERS_H

#include <linux/leds-apa102.h>

#include "strip/strip.h"

/* That of "apa102ctl flash", and of a light's flash */
#define LAYER_OF_FLASH		200

#define LAYER_PROGRAM_SIZE	72
#define LAYER_TEXT_SIZE		(LAYER_PROGRAM_SIZE + 32)

struct layer {
	unsigned int priority;
	/* 0 if this user may not see its process */
	int pid;
	/* The start of that one's command line */
	char program[LAYER_PROGRAM_SIZE];
};

struct layers {
	/* The lowest first */
	struct layer of[APA102_MAX_LAYERS];
	unsigned int count;
};

/* What the layers do to the picture. Pixels with a trigger do not count. */
struct cover {
	/* The pixels that they change, and those of them that are lit then */
	unsigned int changed;
	unsigned int lit;
	/* Nothing at all is lit. */
	bool is_dark;
};

/* A driver from before the layers has none. */
bool layers_list(struct layers *layers, const struct strip *strip, struct error *error);
bool layers_measure(struct cover *cover, const struct strip *strip, struct error *error);
/* Returns @text, which is like "10 (process 412: python3 clock.py)". */
const char *layer_describe(const struct layer *layer, char text[LAYER_TEXT_SIZE]);

#endif
