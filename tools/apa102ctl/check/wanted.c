// SPDX-License-Identifier: GPL-2.0-only
/* The strips that config.txt asks for, and why the running device tree may not have them */

#include <fcntl.h>
#include <stdio.h>

#include "base/file.h"
#include "check/report.h"
#include "check/wanted.h"
#include "common/fail.h"
#include "common/paths.h"

/* The weight of another bus or select. It outweighs all other differences together. */
#define ELSEWHERE		1000
/* The strip's overlay sets up the buses below this one itself. */
#define FIRST_FURTHER_BUS	2

struct difference {
	/* 0 if the node is as it is wanted */
	unsigned int weight;
	/* The first property that differs, and its value in the tree; NULL if only the bus does */
	const struct outcome *outcome;
	char running[NAME_MAX + 1];
};

/* Notes, since the strip may work all the same. If it does not, a problem follows. */
void check_bus_lines(const struct boot_lines *lines, const struct wanted_strip *wanted)
{
	int bus = atoi(wanted->bus);
	const struct boot_line *line;
	char prefix[NAME_MAX];
	bool found = false;

	if (!overlay_knows(&wanted->overlay, "bus"))
		return;

	snprintf(prefix, sizeof(prefix), "spi%d-", bus);
	for (line = lines->lines; line < lines->lines + lines->count; line++) {
		if (line->heading.verdict == SKIPPED || strcmp(line->key, "dtoverlay") ||
		    strncmp(line->value, prefix, strlen(prefix)))
			continue;
		found = true;
		if (line > wanted->line)
			report(NOTE,
			       "%s sets up the strip's bus again, and may take its chip select. Move it above the strip's line.",
			       line->place);
	}

	if (!found && bus >= FIRST_FURTHER_BUS)
		report(NOTE,
		       "%s: bus %d needs Raspberry Pi's own overlay for its pins. Put dtoverlay=%s1cs above the line, or on a Pi 5 dtoverlay=%s1cs-pi5.",
		       wanted->line->place, bus, prefix, prefix);
}

static bool tells_place(const struct outcome *outcome)
{
	return outcome->of_bus || !strcmp(outcome->property, "reg");
}

/* Mainline's trees have no aliases for their buses, so there any bus will do. */
static bool is_on_other_bus(const struct wanted_strip *wanted, const char *node)
{
	const char *number = *wanted->bus ? wanted->bus : "0";
	char alias[NAME_MAX + 1], bus[PATH_MAX];

	return overlay_knows(&wanted->overlay, "bus") &&
	       path_first_line(alias, PATH(DEVICE_TREE "/aliases/spi%s", number)) &&
	       path_resolve(bus, PATH("%s/..", node)) && strcmp(bus + strlen(DEVICE_TREE), alias);
}

static struct difference compare(const struct wanted_strip *wanted, const char *node)
{
	struct difference difference = { .weight = is_on_other_bus(wanted, node) * ELSEWHERE };
	char bytes[NAME_MAX], value[NAME_MAX + 1];
	size_t i;

	for (i = 0; i < wanted->overlay.outcome_count; i++) {
		const struct outcome *outcome = &wanted->overlay.outcomes[i];
		const char *up = outcome->of_bus ? "../" : "";
		ssize_t size = file_read(AT_FDCWD, PATH("%s/%s%s", node, up, outcome->property),
					 bytes, sizeof(bytes));

		outcome_format(outcome, bytes, size, value);
		if (outcome->unknown || !strcmp(value, outcome->value))
			continue;

		difference.weight += tells_place(outcome) ? ELSEWHERE : 1;
		if (!difference.outcome) {
			difference.outcome = outcome;
			memcpy(difference.running, value, sizeof(value));
		}
	}
	return difference;
}

/* Returns the index of the most similar node that is not @taken, or -1. */
static ssize_t find_nearest(const struct system *system, const struct wanted_strip *wanted,
			    const bool *taken, struct difference *least)
{
	ssize_t nearest = -1;
	size_t i;

	for (i = 0; i < system->node_count; i++) {
		struct difference difference = compare(wanted, system->nodes[i]);

		if (!taken[i] && (nearest < 0 || difference.weight < least->weight)) {
			*least = difference;
			nearest = i;
		}
	}
	return nearest;
}

static void report_difference(const struct wanted_strip *wanted,
			      const struct difference *difference)
{
	const struct boot_line *odd = wanted->odd_line;
	char what[3 * (NAME_MAX + 1)] = "the running device tree has no such strip";

	if (difference && difference->outcome && difference->weight < ELSEWHERE)
		snprintf(what, sizeof(what),
			 "%.40s should be %.40s, but is %.40s in the running device tree",
			 difference->outcome->parameter,
			 *difference->outcome->value ? difference->outcome->value : "unset",
			 *difference->running ? difference->running : "unset");

	if (odd)
		report(PROBLEM,
		       "%s is not in effect: %s. The line has %s, which the firmware may not read. Correct that, and reboot.",
		       odd->place, what, odd->oddity);
	else
		report(PROBLEM,
		       "%s is not in effect: %s. Reboot; if you have, 'sudo vclog --msg' shows the firmware's complaints.",
		       wanted->line->place, what);
}

static bool share_place(const struct wanted_strip *a, const struct wanted_strip *b)
{
	size_t i, length = strcspn(a->line->value, ",: \t");

	if (a->is_excused || b->is_excused || length != strcspn(b->line->value, ",: \t") ||
	    strncmp(a->line->value, b->line->value, length) || atoi(a->bus) != atoi(b->bus))
		return false;
	for (i = 0; i < a->overlay.outcome_count; i++)
		if (tells_place(&a->overlay.outcomes[i]) &&
		    strcmp(a->overlay.outcomes[i].value, b->overlay.outcomes[i].value))
			return false;
	return true;
}

/* The firmware merges both lines into one node. */
static void check_repeats(struct wanted_strip *wanted, size_t count)
{
	size_t first, second;

	for (second = 1; second < count; second++) {
		for (first = 0; first < second; first++) {
			if (!share_place(&wanted[first], &wanted[second]))
				continue;
			report(PROBLEM,
			       "%s overwrites the strip of %s, since both use the same pins. Keep one line, or give the second another bus=.",
			       wanted[second].line->place, wanted[first].line->place);
			wanted[first].is_excused = true;
			wanted[second].is_excused = true;
		}
	}
}

void check_not_in_effect(const struct system *system, struct wanted_strip *wanted, size_t count)
{
	bool *taken = xcalloc(system->node_count + 1, sizeof(*taken));
	struct difference difference;
	ssize_t node;
	size_t i;

	check_repeats(wanted, count);

	/* Lines that are in effect take their nodes first, and the others get what is left. */
	for (i = 0; i < count; i++) {
		const struct boot_line *odd = wanted[i].odd_line;

		node = find_nearest(system, &wanted[i], taken, &difference);
		if (node < 0 || difference.weight)
			continue;
		taken[node] = true;
		wanted[i].is_excused = true;
		if (odd)
			report(NOTE,
			       "%s has %s, which the firmware is not documented to read. Correct that.",
			       odd->place, odd->oddity);
	}

	for (i = 0; i < count; i++) {
		if (wanted[i].is_excused)
			continue;
		node = find_nearest(system, &wanted[i], taken, &difference);
		report_difference(&wanted[i], node < 0 ? NULL : &difference);
	}
	free(taken);
}
