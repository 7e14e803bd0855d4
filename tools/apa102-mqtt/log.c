// SPDX-License-Identifier: GPL-2.0-only
/* The log */

#include <err.h>
#include <mosquitto.h>
#include <stdarg.h>
#include <stdio.h>

#include "base/clock.h"

#include "log.h"

#define LONGEST_LINE		600
#define BURST_LINES		10
#define SECONDS_PER_LINE	6

/* Returns the size of the character at @text, or 0 if it is unfit to print. */
static size_t printable_size(const char *text)
{
	unsigned char first = *text;
	size_t size = 1 + (first >= 0xc0) + (first >= 0xe0) + (first >= 0xf0);

	/* MQTT's rule for UTF-8 also excludes the control characters. */
	return strnlen(text, size) == size && !mosquitto_validate_utf8(text, size) ? size : 0;
}

static void write_line(const char *format, va_list arguments)
{
	char raw[LONGEST_LINE], safe[sizeof(raw) * sizeof("\\xff")], *end = safe;
	bool is_cut = vsnprintf(raw, sizeof(raw), format, arguments) >= (int)sizeof(raw);
	const char *at = raw;

	while (*at) {
		size_t size = printable_size(at);

		if (size)
			end = mempcpy(end, at, size);
		else
			end += sprintf(end, "\\x%02x", (unsigned char)*at);
		at += size ?: 1;
	}
	warnx("%.*s%s", (int)(end - safe), safe, is_cut ? "..." : "");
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
