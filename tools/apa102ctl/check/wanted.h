/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef APA102CTL_CHECK_WANTED_H
#define APA102CTL_CHECK_WANTED_H

#include "check/boot_lines.h"
#include "check/system.h"
#include "pi/overlay.h"

/* The strip that a dtoverlay line, and the dtparam lines after it, ask for */
struct wanted_strip {
	const struct boot_line *line;
	struct overlay overlay;
	/* The value of bus=, or empty */
	char bus[NAME_MAX + 1];
	/* The first of its lines that has an oddity, or NULL */
	const struct boot_line *odd_line;
	/* A finding has already told why the tree may differ, or nobody can foresee it. */
	bool is_excused;
};

/* Raspberry Pi's own overlay for the strip's bus, if it is missing or comes too late */
void check_bus_lines(const struct boot_lines *lines, const struct wanted_strip *wanted);
void check_not_in_effect(const struct system *system, struct wanted_strip *wanted, size_t count);

#endif
