/* SPDX-License-Identifier: GPL-2.0-only */
/* An overlay file, the parameters that it knows, and the strip that they give */
#ifndef APA102CTL_PI_OVERLAY_H
#define APA102CTL_PI_OVERLAY_H

#include <limits.h>
#include <sys/types.h>

#include "base/error.h"
#include "pi/fdt.h"

enum override_kind {
	OVERRIDE_STRING,
	OVERRIDE_NUMBER,
	OVERRIDE_FLAG,
	OVERRIDE_INVERTED_FLAG,
	/* It switches fragments on or off. */
	OVERRIDE_FRAGMENTS,
	OVERRIDE_OTHER,
};

/* A property that a parameter can change, as the running tree should have it */
struct outcome {
	/* The first parameter that changes it */
	const char *parameter;
	char property[NAME_MAX + 1];
	/* It belongs to the strip's parent, as the pins of a GPIO bus do. */
	bool of_bus;
	enum override_kind kind;
	unsigned int offset;

	/* A number in decimal, a string, or "on" for a flag. Empty if the property is absent. */
	char value[NAME_MAX + 1];
	/* The value cannot be foreseen. */
	bool unknown;
};

struct overlay {
	char *data;
	struct fdt fdt;
	/* The nodes of the strip and of the parameters, or FDT_NO_NODE */
	int strip;
	int parameters;
	struct outcome *outcomes;
	size_t outcome_count;
};

/* Whether a "compatible" property, of @size bytes, names one of the driver's chips */
bool overlay_names_chip(const char *list, size_t size);
/* It takes over @data, as fdt_parse() wants it. Call overlay_free() after a failure too. */
bool overlay_parse(struct overlay *overlay, char *data, size_t size);
void overlay_free(struct overlay *overlay);
bool overlay_knows(const struct overlay *overlay, const char *name);
/* The parameter that was probably meant by @name, or NULL */
const char *overlay_similar(const struct overlay *overlay, const char *name);
/*
 * Do with a known parameter what the firmware does. @value is NULL for a name alone.
 * It fails if the firmware ignores the value, or takes it for something else than it says.
 */
bool overlay_apply(struct overlay *overlay, const char *name, const char *value,
		   struct error *error);
/* Write a property's @size bytes as the @value of this outcome would be. Negative is absent. */
void outcome_format(const struct outcome *outcome, const char *bytes, ssize_t size,
		    char value[NAME_MAX + 1]);

#endif
