// SPDX-License-Identifier: GPL-2.0-only
/* Gathering the strips, their nodes in the device tree, and the kernel's log */

#include <fcntl.h>
#include <stdio.h>
#include <syslog.h>
#include <unistd.h>

#include "check/report.h"
#include "check/system.h"
#include "common/array.h"
#include "common/paths.h"
#include "pi/overlay.h"
#include "strip/find.h"
#include "text/words.h"

#define LONGEST_COMPATIBLE	4096
/* A read of the log with less room than its record fails. */
#define LONGEST_RECORD		8192

/* A record is "PRIORITY,...;TEXT", and further lines that are of no use here. */
static void add_record(struct kernel_log *log, char *record)
{
	unsigned int priority = strtoul(record, NULL, 10);
	char *text = strchr(record, ';');
	struct log_line *line;

	if (!text++ || LOG_FAC(priority) != LOG_FAC(LOG_KERN))
		return;
	text[strcspn(text, "\n")] = '\0';
	if (!strstr(text, "apa102") && !strstr(text, "spi") && LOG_PRI(priority) > LOG_ERR)
		return;

	line = array_add(&log->lines, &log->count, sizeof(*line));
	*line = (struct log_line){ LOG_PRI(priority) <= LOG_ERR, xstrdup(text) };
}

static void kernel_log_read(struct kernel_log *log)
{
	int fd = open("/dev/kmsg", O_RDONLY | O_NONBLOCK | O_CLOEXEC);
	char record[LONGEST_RECORD + 1];
	ssize_t size;

	if (fd < 0) {
		log->is_unreadable = true;
		report_unreadable("the kernel's log");
		return;
	}

	/* EPIPE tells that records were overwritten meanwhile. */
	while ((size = read(fd, record, LONGEST_RECORD)) > 0 || (size < 0 && errno == EPIPE)) {
		record[size < 0 ? 0 : size] = '\0';
		add_record(log, record);
	}
	close(fd);
}

const char *kernel_log_error(const struct kernel_log *log, const char *one, const char *other)
{
	size_t i = log->count;

	while (i--)
		if (log->lines[i].is_error && strstr(log->lines[i].text, one) &&
		    strstr(log->lines[i].text, other))
			return log->lines[i].text;
	return NULL;
}

const char *kernel_log_refusal(const struct kernel_log *log, const char *device)
{
	char prefix[sizeof(DRIVER_NAME) + NAME_MAX + sizeof(" : ")];
	size_t i = log->count, length;

	length = snprintf(prefix, sizeof(prefix), DRIVER_NAME " %s: ", device);
	while (i--) {
		const char *text = log->lines[i].text;

		if (strncmp(text, prefix, length))
			continue;
		text += length;
		/* A probe that succeeds logs this, so earlier refusals are out of date. */
		if (strstr(text, " LEDs at "))
			return NULL;
		/* The driver core adds its own line, which has only an error number. */
		if (!log->lines[i].is_error || strstr(text, "probe with driver"))
			continue;
		if (text_take(&text, "error -") && strchr(text, ' '))
			return strchr(text, ' ') + 1;
		return text;
	}
	return NULL;
}

bool node_is_enabled(const char *folder)
{
	char status[NAME_MAX + 1];

	return !path_first_line(status, PATH("%s/status", folder)) || !strcmp(status, "okay") ||
	       !strcmp(status, "ok");
}

static bool node_is_strip(const char *folder)
{
	size_t size;
	char *list = path_load(PATH("%s/compatible", folder), LONGEST_COMPATIBLE, &size);
	bool is_strip = list && overlay_names_chip(list, size);

	free(list);
	return is_strip;
}

static void find_nodes(struct system *system, const char *folder)
{
	char *child, **node;

	if (node_is_strip(folder) && node_is_enabled(folder)) {
		node = array_add(&system->nodes, &system->node_count, sizeof(*node));
		*node = xstrdup(folder);
		return;
	}

	/* With the slash, the pattern fits only folders. */
	for_each_string(child, path_matches(PATH("%s/*/", folder))) {
		*strrchr(child, '/') = '\0';
		find_nodes(system, child);
	}
}

void system_read(struct system *system)
{
	*system = (struct system){
		.driver_loaded = path_exists("/sys/bus/spi/drivers/" DRIVER_NAME),
	};
	uname(&system->kernel);
	if (!path_first_line(system->model, DEVICE_TREE "/model"))
		path_first_line(system->model, "/sys/class/dmi/id/product_name");

	kernel_log_read(&system->log);
	if (!strip_list(&system->strips, &system->strip_count, &failure))
		report(NOT_CHECKED, "the strips: %s.", failure.message);
	find_nodes(system, DEVICE_TREE);
}
