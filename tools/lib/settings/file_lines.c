// SPDX-License-Identifier: GPL-2.0-only
/* Files of NAME = VALUE lines: reading them, and writing a settings file again */

#include <fcntl.h>
#include <stdio.h>
#include <unistd.h>

#include "base/file.h"
#include "settings/file_lines.h"
#include "text/unicode.h"
#include "text/words.h"

static enum line_kind classify(struct line *line)
{
	char *rest = line->copy;

	if (text_is_blank(rest) || *text_skip_space(rest) == '#')
		return LINE_COMMENT;

	line->name = text_unquote(strsep(&rest, "="));
	if (!rest || !*line->name)
		return LINE_BROKEN;
	line->value = text_unquote(rest);
	line->setting = setting_find(line->name);

	if (text_is(line->name, "version"))
		return LINE_VERSION;
	if (text_is(line->name, "fill"))
		return LINE_FILL;
	/* The format is never saved: that would break every script that writes rgb24. */
	if (line->setting == SETTINGS || line->setting == SETTING_FORMAT)
		return LINE_UNKNOWN;
	return LINE_SETTING;
}

/* Lines end in LF, CRLF or CR. */
static char *cut_line(char **rest)
{
	char *line = *rest, *end = line + strcspn(line, "\r\n");

	*rest = end + (*end == '\r');
	*rest += **rest == '\n';
	*end = '\0';
	return line;
}

bool lines_parse(struct lines *lines, const char *data, size_t size, struct error *error)
{
	char *rest = unicode_to_utf8(data, size);
	bool ok;

	*lines = (struct lines){ .text = rest, .first = calloc(size + 1, sizeof(*lines->first)) };
	for (ok = rest && lines->first; ok && *rest;) {
		struct line *line = &lines->first[lines->count++];

		line->number = lines->count;
		line->text = cut_line(&rest);
		line->copy = strdup(line->text);
		ok = line->copy;
		if (ok)
			line->kind = classify(line);
	}
	if (!ok)
		lines_free(lines);
	return ok || error_no_memory(error);
}

bool lines_load(struct lines *lines, const char *path, size_t most_kib, struct error *error)
{
	size_t room = most_kib * 1024 + 1;
	char *data = malloc(room);
	ssize_t size;
	bool ok;

	*lines = (struct lines){ .count = 0 };
	if (!data)
		return error_no_memory(error);

	/* Opening /dev/stdin can fail, as for a pipe that belongs to another user. */
	size = strcmp(path, "/dev/stdin") ? file_read(AT_FDCWD, path, data, room) :
					    file_read_fd(STDIN_FILENO, data, room);
	if (size < 0)
		ok = error_from_errno(error, "cannot read %.900s", path);
	else if ((size_t)size == room)
		ok = error_set(error, EFBIG, "%.900s is larger than %zu KiB", path, most_kib);
	else
		ok = lines_parse(lines, data, size, error);
	free(data);
	return ok;
}

void lines_free(struct lines *lines)
{
	while (lines->count)
		free(lines->first[--lines->count].copy);
	free(lines->first);
	free(lines->text);
	*lines = (struct lines){ .count = 0 };
}

static void put_setting(FILE *file, const struct values *values, enum setting setting, bool *done)
{
	if (!done[setting] && *values->of[setting])
		fprintf(file, "%s = %s\n", setting_name(setting), values->of[setting]);
	done[setting] = true;
}

char *lines_rewrite(const struct lines *lines, const struct values *values)
{
	bool complete, done[SETTINGS] = { [SETTING_FORMAT] = true };
	enum setting setting;
	char *text = NULL;
	size_t i, size;
	FILE *file = open_memstream(&text, &size);

	if (!file)
		return NULL;

	fprintf(file, "version = %d\n", SETTINGS_FILE_VERSION);
	for (i = 0; i < lines->count; i++) {
		const struct line *line = &lines->first[i];

		if (line->kind == LINE_SETTING && *values->of[line->setting])
			put_setting(file, values, line->setting, done);
		else if (line->kind != LINE_VERSION)
			fprintf(file, "%s\n", line->text);
	}
	for (setting = 0; setting < SETTINGS; setting++)
		put_setting(file, values, setting, done);

	complete = !ferror(file);
	if (!fclose(file) && complete)
		return text;
	free(text);
	return NULL;
}
