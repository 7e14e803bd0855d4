// SPDX-License-Identifier: GPL-2.0-only
/* Collecting and printing the findings */

#include <stdarg.h>
#include <stdio.h>

#include "check/report.h"
#include "common/array.h"
#include "text/printable.h"

#define LONGEST_LINE	1024

static struct list {
	const char *prefix;
	char **lines;
	size_t count;
} lists[] = {
	[PROBLEM] = { .prefix = "problem" },
	[NOTE] = { .prefix = "note" },
	[NOT_CHECKED] = { .prefix = "not checked" },
};

/* The caller frees it. */
static char *make_line(const char *format, va_list arguments)
{
	char line[LONGEST_LINE], copy[PRINTABLE_SIZE(LONGEST_LINE)], *newline;

	vsnprintf(line, sizeof(line), format, arguments);
	/* A finding is one line, even if the library's message has several. */
	while ((newline = strchr(line, '\n')))
		*newline = ' ';
	return xstrdup(printable_copy(copy, sizeof(copy), line, PRINTABLE_ASCII));
}

void report_fact(const char *name, const char *format, ...)
{
	va_list arguments;
	char *line;

	va_start(arguments, format);
	line = make_line(format, arguments);
	va_end(arguments);
	printf("%-18s %s\n", name, line);
	free(line);
}

void report(enum finding kind, const char *format, ...)
{
	char **line = array_add(&lists[kind].lines, &lists[kind].count, sizeof(*line));
	va_list arguments;

	va_start(arguments, format);
	*line = make_line(format, arguments);
	va_end(arguments);
}

void report_unreadable(const char *path)
{
	report(NOT_CHECKED, "%s: %s.%s", path, strerror(errno),
	       errno == EACCES || errno == EPERM ? " Run: sudo apa102ctl check" : "");
}

bool report_finish(void)
{
	unsigned int problems = lists[PROBLEM].count;
	struct list *list;
	size_t i;

	putchar('\n');
	for (list = lists; list < lists + ARRAY_SIZE(lists); list++)
		for (i = 0; i < list->count; i++)
			printf("%s: %s\n", list->prefix, list->lines[i]);

	if (problems)
		printf("Found %u problem%s.\n", problems, problems == 1 ? "" : "s");
	else
		puts("Found no problem. If a strip stays dark, check its wiring and its supply.");
	return !problems;
}
