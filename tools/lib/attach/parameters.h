/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * What describes a strip, under the names that the overlays use
 *
 * The files of this folder, each of which calls only those above it:
 *
 *   feeds.c        lists of feeds
 *   parameters.c   the names, and sets of values
 *   typed.c        parameters as people type them
 *   ledmap.c       map=FILE
 *   spi.c          SPI devices and their drivers
 *   holders.c      the programs that have a device open
 *   description.c  parameters as the driver takes them
 *   system.c       the module, udev, and files that last until the next boot
 *   record.c       parameters as they are remembered
 *   journal.c      what a killed attach leaves for the next
 *   carry.c        the settings that outlast a change
 *   change.c       replacing a strip or a spidev device: all, or nothing
 */
#ifndef LIB_ATTACH_PARAMETERS_H
#define LIB_ATTACH_PARAMETERS_H

#include <stdio.h>

#include "attach/feeds.h"
#include "settings/values.h"

#define MOST_LEDS	65535
#define MOST_ZONES	256
#define MOST_LABEL	32
/* In a map, a place whose LED shows no pixel */
#define MAP_DARK	UINT16_MAX

enum parameter {
	PARAMETER_LEDS,
	PARAMETER_MAX_MA,
	PARAMETER_LED_UA,
	PARAMETER_SPEED,
	PARAMETER_ORDER,
	PARAMETER_ORDER2,
	PARAMETER_ORDER2_FROM,
	PARAMETER_LABEL,
	PARAMETER_SK9822,
	PARAMETER_HD108,
	PARAMETER_GLOBAL_BRIGHTNESS,
	PARAMETER_SKIP,
	PARAMETER_OFFSET,
	PARAMETER_REVERSE,
	PARAMETER_GROUP,
	PARAMETER_MIRROR,
	PARAMETER_WIDTH,
	PARAMETER_HEIGHT,
	PARAMETER_SERPENTINE,
	PARAMETER_COLUMN_MAJOR,
	PARAMETER_FLIP_X,
	PARAMETER_FLIP_Y,
	PARAMETER_PANEL_WIDTH,
	PARAMETER_PANEL_HEIGHT,
	PARAMETER_PANEL_FLIP_X,
	PARAMETER_PANEL_FLIP_Y,
	PARAMETER_PANEL_SERPENTINE,
	PARAMETER_MAP,
	PARAMETER_CLASS_LEDS,
	PARAMETER_NO_PARTIAL,
	PARAMETER_RETAIN,
	PARAMETER_POWER_OFF_MS,
	PARAMETER_ALONE,
	PARAMETER_WHOLE,
	PARAMETER_ZONE,
	PARAMETER_FEED,
	PARAMETERS
};

enum parameter_kind {
	KIND_NUMBER,
	KIND_STRING,
	KIND_FLAG,
	/* A flag that chooses a value of the property "compatible" */
	KIND_CHIP,
	KIND_MAP,
	KIND_ZONE,
	KIND_FEED,
};

struct parameter_spec {
	const char *name;
	enum parameter_kind kind;
	/* For a chip, its compatible string. NULL if the driver has no property for it. */
	const char *property;
	/* The name of the setting that starts with this value, or NULL */
	const char *setting;
};

/* The value of a flag that is set, and of a map that is there */
#define VALUE_ON	"on"
/* The strip is to be without this parameter, even if the device tree has it. */
#define VALUE_NONE	"none"

struct zone {
	char label[MOST_LABEL + 1];
	unsigned int first;
	/* Among edits, 0 takes the zone back. */
	unsigned int count;
};

/* It holds nothing that must be freed, so it can be copied. */
struct parameters {
	/* Each is empty if it is not given. A number is decimal, and has no unit. */
	char of[PARAMETERS][STRIP_TEXT_SIZE];
	struct zone zones[MOST_ZONES];
	unsigned int zone_count;
	struct feeds feeds;
	/* For each place along the chain, the pixel that it shows */
	uint16_t map[MOST_LEDS];
	unsigned int map_length;
};

/* What one command asks for. A parameter that is named but empty is taken back. */
struct edits {
	bool named[PARAMETERS];
	struct parameters values;
	/* "zone=" and "feed=" take all earlier ones back. */
	bool clears_zones;
	bool clears_feeds;
	/* Until ledmap_read(), a map is only this name. */
	char map_file[PATH_MAX];
};

const struct parameter_spec *parameter_spec(enum parameter parameter);
/* Returns PARAMETERS if none has that name. */
enum parameter parameter_find(const char *name);

/* Whether it is given, and not as VALUE_NONE */
bool parameters_has(const struct parameters *set, enum parameter parameter);
/* Returns 0 for one that the set does not have. */
unsigned int parameters_number(const struct parameters *set, enum parameter parameter);
/* The LEDs on the wire, which are leds and skip together */
unsigned long long parameters_led_count(const struct parameters *set);
bool parameters_are_empty(const struct parameters *set);
/* Whether they describe the same strip. "alone" is about its bus, and does not count. */
bool parameters_are_same(const struct parameters *a, const struct parameters *b);

bool parameters_edit(struct parameters *set, const struct edits *edits, struct error *error);
/* Make in @set the changes that lead from @old to @new. */
void parameters_merge(struct parameters *set, const struct parameters *old,
		      const struct parameters *new);
/* Put @set over @base, as the driver puts a description over a device tree's node. */
void parameters_overlay(struct parameters *base, const struct parameters *set);
/* Write them as they are typed, with a space before each. A map appears only by its size. */
void parameters_write(FILE *file, const struct parameters *set);

#endif
