// SPDX-License-Identifier: GPL-2.0-only
/* The log */

#include <err.h>
#include <stdarg.h>
#include <stdbool.h>

#include "base/clock.h"
#include "text/printable.h"

#include "log.h"

#define LONGEST_LINE		600
#define BURST_LINES		10
#define SECONDS_PER_LINE	6

static void write_line(const char *format, va_list arguments)
{
	char raw[LONGEST_LINE], safe[PRINTABLE_SIZE(LONGEST_LINE)];
	bool is_cut = vsnprintf(raw, sizeof(raw), format, arguments) >= (int)sizeof(raw);

	warnx("%s%s", printable_copy(safe, sizeof(safe), raw, PRINTABLE_LINE), is_cut ? "..." : "");
}

void log_line(const char *format, ...)
{
	va_list arguments;

	va_start(arguments, format);
	write_line(format, arguments);
	va_end(arguments);
}

void log_limited(const char *format, ...)
{
	/* Each line takes up some seconds. This is when those of all earlier lines end. */
	static double busy_until;
	static unsigned long left_out;
	double now = clock_now();
	va_list arguments;

	if (busy_until - now > (BURST_LINES - 1) * SECONDS_PER_LINE) {
		left_out++;
		return;
	}
	busy_until = fmax(busy_until, now) + SECONDS_PER_LINE;
	if (left_out)
		warnx("left %lu more such lines out of the log", left_out);
	left_out = 0;

	va_start(arguments, format);
	write_line(format, arguments);
	va_end(arguments);
}
