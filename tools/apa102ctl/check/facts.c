// SPDX-License-Identifier: GPL-2.0-only
/* The versions, the board and the strips, as a bug report needs them */

#include <stdio.h>

#include "check/checks.h"
#include "check/report.h"
#include "common/describe.h"
#include "common/paths.h"
#include "strip/bus.h"
#include "text/words.h"

#define LOG_LINES	12

/* The module has no version of its own. DKMS links to VERSION/RELEASE/MACHINE. */
static void print_driver(const struct system *system)
{
	const char *state = system->driver_loaded ? "loaded" : "not loaded";
	char build[PATH_MAX];

	if (path_resolve(build, PATH("/var/lib/dkms/" DRIVER_NAME "/kernel-%s-%s/../..",
				     system->kernel.release, system->kernel.machine)))
		report_fact("driver", "%s; DKMS has built %s", state, basename(build));
	else
		report_fact("driver", "%s", state);
}

static void print_spi_devices(void)
{
	char driver[PATH_MAX], controller[PATH_MAX], *device;
	bool any = false;

	for_each_string(device, path_matches(SPI_DEVICES "/*")) {
		any = true;
		path_resolve(driver, PATH("%s/driver", device));
		path_resolve(controller, PATH("%s/../../../driver", device));
		report_fact("SPI device", "%s: %s, on %s", basename(device),
			    *driver ? basename(driver) : "no driver",
			    *controller ? basename(controller) : "an unknown controller");
	}
	if (!any)
		report_fact("SPI device", "none");
}

static void print_log(const struct kernel_log *log)
{
	size_t first = log->count, shown = 0;

	while (first && shown < LOG_LINES)
		shown += !!strstr(log->lines[--first].text, "apa102");
	for (; first < log->count; first++)
		if (strstr(log->lines[first].text, "apa102"))
			report_fact("log", "%s", log->lines[first].text);
}

void facts_of_system(const struct system *system, const char *version)
{
	const struct utsname *kernel = &system->kernel;
	char *line;

	report_fact("apa102ctl", "%s", version);
	print_driver(system);
	report_fact("kernel", "%s %s %s", kernel->release, kernel->machine, kernel->version);
	for_each_string(line, path_lines("/etc/os-release"))
		if (!strncmp(line, "PRETTY_NAME=", strlen("PRETTY_NAME=")))
			report_fact("system", "%s", text_unquote(strchr(line, '=') + 1));
	report_fact("board", "%s", *system->model ? system->model : "unknown");
	print_spi_devices();
	print_log(&system->log);
}

void facts_of_strip(const struct strip *strip)
{
	struct bus_device device;
	struct error ignored;

	putchar('\n');
	describe_text(strip);
	if (bus_read_device(&device, strip, &ignored))
		report_fact("bus", "%s, asked for %u Hz, mode %u", device.name, device.speed_hz,
			    device.mode);
}
