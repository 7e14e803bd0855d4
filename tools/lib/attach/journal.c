// SPDX-License-Identifier: GPL-2.0-only
/* The journal is a record and a settings file. The second is written last, and removed first. */

#include <unistd.h>

#include "attach/journal.h"
#include "attach/record.h"
#include "attach/system.h"
#include "base/file.h"
#include "settings/file_contents.h"

#define PARAMETERS_ENDING	".replaced"
#define CARRIED_ENDING		".carried"

bool journal_write(const struct spi_device *device, const struct parameters *set,
		   const struct values *carried, struct error *error)
{
	char path[PATH_MAX], *text;
	bool ok;

	system_run_path(device->identity, PARAMETERS_ENDING, path);
	if (!record_write(path, device, device->strip, set, error))
		return false;

	text = lines_rewrite(&(struct lines){ }, carried);
	if (!text)
		return error_no_memory(error);
	system_run_path(device->identity, CARRIED_ENDING, path);
	ok = file_replace(path, text, strlen(text)) ||
	     error_from_errno(error, "cannot write %.900s", path);
	free(text);
	return ok;
}

bool journal_read(const struct spi_device *device, struct parameters *set, struct values *carried)
{
	const struct line *line;
	struct record record;
	struct error ignored;
	char path[PATH_MAX];
	struct lines lines;

	system_run_path(device->identity, CARRIED_ENDING, path);
	if (!lines_load(&lines, path, SETTINGS_FILE_MOST_KIB, &ignored))
		return false;
	for (line = lines.first; line < lines.first + lines.count; line++)
		if (line->kind == LINE_SETTING)
			setting_parse(line->setting, line->value, carried->of[line->setting]);
	lines_free(&lines);

	system_run_path(device->identity, PARAMETERS_ENDING, path);
	record_read(&record, path, &ignored);
	*set = record.parameters;
	return true;
}

void journal_remove(const struct spi_device *device)
{
	char path[PATH_MAX];

	system_run_path(device->identity, CARRIED_ENDING, path);
	unlink(path);
	system_run_path(device->identity, PARAMETERS_ENDING, path);
	unlink(path);
}
