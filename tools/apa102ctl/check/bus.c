// SPDX-License-Identifier: GPL-2.0-only
/* A bus that reaches no pins, or is shared, slow, failing or stalled */

#include <fcntl.h>
#include <stdio.h>
#include <unistd.h>

#include "base/event.h"
#include "check/checks.h"
#include "check/report.h"
#include "common/fail.h"
#include "common/paths.h"
#include "draw/draw.h"
#include "strip/bus.h"
#include "strip/devicetree.h"

/* A lower clock was probably meant as kHz or MHz. */
#define LOWEST_LIKELY_HZ	50000
#define STALL_SECONDS		3
/* Time for two updates of the widest chips, on a bus that runs at a quarter of its clock */
#define BITS_TO_WAIT_PER_LED	(2 * 64 * 4)
#define PI_DATA_PIN		10

/*
 * The controllers whose pins have other functions until the tree selects SPI.
 * Elsewhere the pins may be dedicated, or be set by a boot loader or by a tool,
 * so a node without pins proves nothing.
 */
static bool needs_pins(int bus, const char *compatible)
{
	static const char *const makers[] = {
		"allwinner,", "amlogic,", "brcm,bcm2835", "rockchip,"
	};
	size_t i;

	for (i = 0; i < ARRAY_SIZE(makers); i++)
		if (!strncmp(compatible, makers[i], strlen(makers[i])))
			return true;
	/* A Pi 5 has a controller that many boards use, within its RP1 chip. */
	return dt_has(bus, "../../rp1");
}

static bool has_pins(int bus)
{
	char names[NAME_MAX];
	ssize_t size = dt_bytes(bus, "pinctrl-names", names, sizeof(names));
	uint8_t first;

	return size > 0 && memmem(names, size, "default", sizeof("default")) &&
	       dt_bytes(bus, "pinctrl-0", &first, 1) > 0;
}

/* In mainline's trees of the older Pis, the GPIO controller sets up SPI0's pins itself. */
static bool pi_holds_pins(int bus)
{
	uint32_t pins[32];
	ssize_t size = dt_bytes(bus, "../gpio@7e200000/alt0/brcm,pins", pins, sizeof(pins)), i;

	if (!dt_has(bus, "../gpio@7e200000/pinctrl-0"))
		return false;
	for (i = 0; i < size / (ssize_t)sizeof(*pins); i++)
		if (get_be(&pins[i], sizeof(*pins)) == PI_DATA_PIN)
			return true;
	return false;
}

/* Such a bus works, so no error reveals it. */
void check_pins(const struct strip *strip)
{
	int bus = strip_open_attribute(strip, "device/../of_node", O_RDONLY);
	char compatible[NAME_MAX];

	if (bus < 0)
		return;

	dt_string(bus, "compatible", compatible, sizeof(compatible));
	if (needs_pins(bus, compatible) && !has_pins(bus) &&
	    !(!strcmp(compatible, "brcm,bcm2835-spi") && pi_holds_pins(bus)))
		report(PROBLEM,
		       "the bus of %s has no pins: its node has no default pinctrl-0, so nothing reaches the header. Turn the bus on with your board vendor's spidev overlay, which sets them. On a Pi, that is a line such as dtoverlay=spi1-1cs above the strip's.",
		       strip->name);
	close(bus);
}

/* Find a program that has this file open. Only root sees those of other users. */
static bool find_user(char program[NAME_MAX + 1], const char *file)
{
	char opened[PATH_MAX], *link;

	for_each_string(link, path_matches("/proc/[0-9]*/fd/*")) {
		ssize_t size = readlink(link, opened, sizeof(opened));
		int pid = atoi(link + strlen("/proc/"));

		if (size == (ssize_t)strlen(file) && !memcmp(opened, file, size) &&
		    path_first_line(program, PATH("/proc/%d/comm", pid)))
			return true;
	}
	return false;
}

/* Most boards have a second spidev device on the bus, which is harmless while it is unused. */
static void check_spidev(const struct strip *strip, const char *device)
{
	const char *file = PATH("/dev/spidev%s", device + strlen("spi"));
	char program[NAME_MAX + 1];

	if (find_user(program, file))
		report(PROBLEM,
		       "'%.100s' has %s open, on the bus of %s: the LEDs take its traffic as pixels, past the current limit. Stop that program, or move the strip to another bus.",
		       program, file, strip->name);
	else
		report(NOTE,
		       "%s is on the bus of %s, and no program %shas it open. The LEDs would take its traffic as pixels, past the current limit. The parameter alone removes it.",
		       file, strip->name, geteuid() ? "of yours " : "");
}

static void check_neighbors(const struct strip *strip)
{
	struct bus_neighbor *neighbors;
	size_t i, count;

	if (!bus_list_neighbors(strip, &neighbors, &count, &failure))
		return;

	for (i = 0; i < count; i++) {
		if (!strcmp(neighbors[i].driver, "spidev"))
			check_spidev(strip, neighbors[i].name);
		else
			report(*neighbors[i].driver ? PROBLEM : NOTE,
			       "%s (%s) is on the bus of %s: the LEDs take its traffic as pixels, past the current limit. Move one of them to another bus, unless the strip is behind a gate.",
			       neighbors[i].name,
			       *neighbors[i].driver ? neighbors[i].driver : "no driver yet",
			       strip->name);
	}
	free(neighbors);
}

/* fsync() waits for the updates that are due, and causes none. */
static bool is_stalled(const struct strip *strip, uint32_t speed_hz)
{
	int fd = open(PATH("/dev/%s", strip->name), O_RDONLY | O_CLOEXEC);
	bool stalled;

	if (fd < 0)
		return false;

	event_interrupt_after(STALL_SECONDS + strip->led_count * BITS_TO_WAIT_PER_LED / speed_hz);
	stalled = fsync(fd) && errno == EINTR;
	event_interrupt_after(0);
	close(fd);
	return stalled;
}

void check_bus(const struct system *system, const struct strip *strip)
{
	double errors = read_number(strip, "bus_errors");
	char prefix[NAME_MAX + sizeof(" : ")];
	struct bus_device device;

	if (!bus_read_device(&device, strip, &failure)) {
		report(NOT_CHECKED, "%s.", failure.message);
		return;
	}
	check_neighbors(strip);

	snprintf(prefix, sizeof(prefix), " %s: ", device.name);
	if (errors)
		report(PROBLEM,
		       "%s has had %.0f bus error%s (%s). Try a lower speed=, and look for the controller's messages in: sudo dmesg",
		       strip->name, errors, errors == 1 ? "" : "s",
		       kernel_log_error(&system->log, prefix, "transfer failed") ?:
		       "see bus_errors");

	if (device.speed_hz < LOWEST_LIKELY_HZ)
		report(PROBLEM,
		       "the clock of %s is only %u Hz. The unit is Hz: for 8 MHz, write speed=8000000.",
		       strip->name, device.speed_hz);
	else if (is_stalled(strip, device.speed_hz))
		report(PROBLEM,
		       "the bus of %s is stalled: an update does not end. Reboot to reset the SPI controller.",
		       strip->name);
}
