/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef LIB_LIMIT_LINES_H
#define LIB_LIMIT_LINES_H

#include "settings/file_lines.h"

/* The current limit that a line, or a file, gives */
struct written_limit {
	/* NULL if it says nothing of the limit */
	const struct line *line;
	/* As setting_parse() gives it. It is empty if it cannot be made out. */
	char value[STRIP_TEXT_SIZE];
	/* LIMIT_NONE also for "default"; LIMIT_UNREADABLE if @value is empty */
	double ma;
};

/* A line counts if it sets the limit, or was probably meant to. */
struct written_limit line_limit(const struct line *line);
struct written_limit lines_limit(const struct lines *lines);

/* Whether it has a name of apa102-mqtt's file, which stands in the same folder */
bool line_is_for_mqtt(const struct line *line);

#endif
