// SPDX-License-Identifier: GPL-2.0-only
/* Why there is no strip: no module, a node that gave no device, or none that is set up */

#include <stdio.h>

#include "check/checks.h"
#include "check/report.h"
#include "common/paths.h"
#include "text/words.h"

#define BIND	"echo %s | sudo tee /sys/bus/spi/drivers/" DRIVER_NAME "/bind"

/* modprobe takes - and _ for the same. */
static bool names_module(const char *line)
{
	return strstr(line, DRIVER_NAME) || strstr(line, "leds_apa102");
}

/* @list is one of the files that depmod keeps. */
static bool is_listed(const struct system *system, const char *list)
{
	char *line;

	for_each_string(line, path_lines(PATH("/lib/modules/%s/%s", system->kernel.release, list)))
		if (names_module(line))
			return true;
	return false;
}

static bool find_blacklist(char file[PATH_MAX])
{
	const char *path, *line;

	for_each_string(path, path_matches("/etc/modprobe.d/*.conf"))
		for_each_string(line, path_lines(path))
			if (text_take(&line, "blacklist") && names_module(line))
				return path_format(file, "%s", path);
	return false;
}

static void report_missing(const struct system *system)
{
	const char *release = system->kernel.release;

	if (!path_exists(PATH("/lib/modules/%s", release)))
		report(PROBLEM,
		       "there is no module for Linux %s, nor any /lib/modules/%s. After a kernel upgrade, reboot; in a container, run check on the host.",
		       release, release);
	else
		report(PROBLEM, "there is no module for Linux %s. %s", release,
		       !path_exists(PATH("/lib/modules/%s/build/Makefile", release)) ?
		       "Install that kernel's headers, then run: sudo dkms autoinstall" :
		       path_exists("/var/lib/dkms/" DRIVER_NAME) ?
		       "Run: sudo dkms autoinstall" :
		       "Install the driver: run 'sudo make install' in its source folder.");
}

static void report_not_loaded(const struct system *system)
{
	const char *error = kernel_log_error(&system->log, "leds_apa102: ", "");
	char file[PATH_MAX];

	if (find_blacklist(file))
		report(PROBLEM,
		       "the module is not loaded, since %s blacklists it. Remove that line, then run: sudo modprobe "
		       DRIVER_NAME, file);
	else if (error)
		report(PROBLEM,
		       "the kernel refused the module (%s). Install the driver again, to build it for this kernel.",
		       error);
	else
		report(PROBLEM, "the module is not loaded. Run: sudo modprobe " DRIVER_NAME);
}

void check_module(const struct system *system)
{
	bool installed = is_listed(system, "modules.dep") || is_listed(system, "modules.builtin");

	if (system->driver_loaded) {
		if (!installed && path_exists(PATH("/lib/modules/%s", system->kernel.release)))
			report(NOTE,
			       "the module is loaded but not installed, so the next boot will lack it. Run 'sudo make install' in its source folder.");
	} else if (!installed) {
		report_missing(system);
	} else if (system->node_count) {
		/* Without a node, nothing has asked for the module yet; attach loads it. */
		report_not_loaded(system);
	}
}

/* Find the device among those of @pattern that the kernel made of this node. */
static bool find_device(char device[PATH_MAX], const char *pattern, const char *node)
{
	char its_node[PATH_MAX], *path;

	for_each_string(path, path_matches(pattern))
		if (path_resolve(its_node, PATH("%s/of_node", path)) && !strcmp(its_node, node))
			return path_format(device, "%s", path);
	return false;
}

static void explain_no_bus(const struct system *system, const char *name, const char *bus)
{
	const char *error = NULL;
	char device[PATH_MAX];

	if (find_device(device, "/sys/bus/platform/devices/*", bus))
		error = kernel_log_error(&system->log, basename(device), "already requested") ?:
			kernel_log_error(&system->log, basename(device), "");

	if (error)
		report(PROBLEM,
		       "%s is no strip, since its bus did not start (%s). If another overlay has its pins, remove that one or use another bus.",
		       name, error);
	else
		report(PROBLEM,
		       "%s is no strip, since no driver runs its bus. Load the SPI controller's module, and look for its errors in: sudo dmesg",
		       name);
}

static void explain_no_device(const struct system *system, const char *node)
{
	const char *name = node + strlen(DEVICE_TREE);
	char bus[PATH_MAX], controller[PATH_MAX];

	path_resolve(bus, PATH("%s/..", node));
	if (!node_is_enabled(bus))
		report(PROBLEM,
		       "%s is no strip, since its bus is disabled. Set the bus's status to \"okay\"; on a Pi, remove dtparam=spi=off.",
		       name);
	else if (!find_device(controller, "/sys/class/spi_master/*", bus))
		explain_no_bus(system, name, bus);
	else
		report(PROBLEM,
		       "%s is no strip, since %s did not take it (%s). Give it a chip select that the bus has, and that no other device uses.",
		       name, basename(controller),
		       kernel_log_error(&system->log, "chipselect", "already in use") ?:
		       kernel_log_error(&system->log, basename(controller), "") ?:
		       "the log does not say why");
}

static void explain_unbound(const struct system *system, const char *device)
{
	const char *name = basename(device), *refusal = kernel_log_refusal(&system->log, name);
	char waiting[NAME_MAX + 1];

	path_first_line(waiting, PATH("%s/waiting_for_supplier", device));
	if (refusal)
		report(PROBLEM,
		       "the driver refused %s: %s. Correct that in the overlay or its parameters, and reboot.",
		       name, refusal);
	else if (system->log.is_unreadable)
		report(PROBLEM,
		       "the driver has not taken %s. For the reason, run: sudo apa102ctl check",
		       name);
	else if (*waiting == '1' || path_exists(PATH("%s/of_node/vdd-supply", device)))
		report(PROBLEM,
		       "the driver has not taken %s, which may be waiting for its vdd-supply. See that no other overlay has the supply's pin, then run: "
		       BIND, name, name);
	else
		report(PROBLEM, "%s is not bound to the driver. Run: " BIND, name, name);
}

/* By its node, or under ACPI by its modalias */
static bool is_described(const struct system *system, const char *device)
{
	char node[PATH_MAX], alias[NAME_MAX + 1];
	size_t i;

	if (!path_resolve(node, PATH("%s/of_node", device))) {
		path_first_line(alias, PATH("%s/modalias", device));
		return strstr(alias, "apa102") || strstr(alias, "sk9822") || strstr(alias, "hd108");
	}
	for (i = 0; i < system->node_count; i++)
		if (!strcmp(node, system->nodes[i]))
			return true;
	return false;
}

/* Returns whether it is a strip, or is meant to be one. */
static bool check_device(const struct system *system, const char *device)
{
	char driver[PATH_MAX];

	path_resolve(driver, PATH("%s/driver", device));
	if (!strcmp(basename(driver), DRIVER_NAME)) {
		if (!path_exists(PATH("%s/misc", device)))
			report(NOT_CHECKED,
			       "the strip on %s: the driver was built without frames, so it has only its LEDs.",
			       basename(device));
		return true;
	}
	if (!is_described(system, device))
		return false;

	if (*driver)
		report(PROBLEM,
		       "%s should be a strip, but %s has taken it. Remove the script or udev rule that sets its driver_override, and reboot.",
		       basename(device), basename(driver));
	else if (system->driver_loaded)
		explain_unbound(system, device);
	return true;
}

static void report_no_strip(void)
{
	char **spidev = path_matches(SPI_DEVICES "/*/spidev/*");

	if (*spidev)
		report(PROBLEM,
		       "no strip is set up. If it is wired to %s, run this with its length and its supply's limit: sudo apa102ctl attach %s leds=60 max_ma=500",
		       basename(*spidev), basename(*spidev));
	else
		report(PROBLEM,
		       "no strip is set up, and there is no spidev device for one. Turn on SPI in the board's own settings (on a Pi: sudo raspi-config), reboot, and run: sudo apa102ctl attach leds=60 max_ma=500");
	strings_free(&spidev);
}

void check_absent(const struct system *system, bool asked_for)
{
	bool any = asked_for || system->node_count;
	char device[PATH_MAX], *path;
	size_t i;

	for (i = 0; i < system->node_count; i++)
		if (!find_device(device, SPI_DEVICES "/*", system->nodes[i]))
			explain_no_device(system, system->nodes[i]);

	for_each_string(path, path_matches(SPI_DEVICES "/*"))
		any |= check_device(system, path);

	if (!any)
		report_no_strip();
}
