// SPDX-License-Identifier: GPL-2.0-only
/* What the lines of a settings file mean for a strip, and what is to be saved in them */

#include <stdarg.h>
#include <stdio.h>
#include <unistd.h>

#include "limit/lines.h"
#include "limit/protection.h"
#include "settings/apply.h"
#include "settings/file_contents.h"
#include "strip/devicetree.h"
#include "text/words.h"

#define MOST_BYTES	(SETTINGS_FILE_MOST_KIB * 1024)
/* A message quotes only the start of a long line. */
#define QUOTED		"'%.60s'"

/* One pass over the lines */
struct reading {
	const struct settings_file *file;
	const struct strip *strip;
	struct error *error;
	bool quiet;

	struct written_limit limit;
	struct wishes wishes;
	/* The line that each value comes from, or NULL */
	const struct line *sources[SETTINGS];
};

static void describe(const struct reading *r, const struct line *line, struct error *note,
		     const char *format, va_list arguments)
{
	char text[sizeof(note->message)];

	vsnprintf(text, sizeof(text), format, arguments);
	error_set(note, EINVAL, "%.500s, line %zu: %s", r->file->path, line->number, text);
}

PRINTF_LIKE(3, 4)
static bool refuse(const struct reading *r, const struct line *line, const char *format, ...)
{
	va_list arguments;

	va_start(arguments, format);
	describe(r, line, r->error, format, arguments);
	va_end(arguments);
	return false;
}

PRINTF_LIKE(3, 4)
static void remark(const struct reading *r, const struct line *line, const char *format, ...)
{
	va_list arguments;
	struct error note;

	if (r->quiet || !r->file->warn)
		return;
	va_start(arguments, format);
	describe(r, line, &note, format, arguments);
	va_end(arguments);
	r->file->warn(note.message);
}

/* It has a line for apa102-mqtt and nothing for a strip, so refusing it loses no limit. */
static bool is_for_mqtt(const struct lines *lines)
{
	bool found = false;
	size_t i;

	for (i = 0; i < lines->count; i++) {
		if (lines->first[i].kind == LINE_SETTING || lines->first[i].kind == LINE_FILL)
			return false;
		found |= line_is_for_mqtt(&lines->first[i]);
	}
	return found && !lines_limit(lines).line;
}

bool settings_file_read(struct settings_file *file, struct error *error)
{
	if (!lines_load(&file->lines, file->path, SETTINGS_FILE_MOST_KIB, error))
		return false;
	if (!is_for_mqtt(&file->lines))
		return true;
	lines_free(&file->lines);
	return error_set(error, EINVAL, "%.900s configures apa102-mqtt, and not a strip",
			 file->path);
}

static bool check_version(const struct reading *r, const struct line *line)
{
	double version;

	if (!text_to_decimal(line->value, &version) || version < 1)
		return refuse(r, line, "version must be %d, not " QUOTED, SETTINGS_FILE_VERSION,
			      line->value);
	if (version > SETTINGS_FILE_VERSION)
		return refuse(r, line, "version %.20s needs a newer apa102ctl; this one reads %d",
			      line->value, SETTINGS_FILE_VERSION);
	return true;
}

static const char *comment_advice(const struct line *line)
{
	return *line->value && strchr(line->value + 1, '#') ?
	       "; a comment needs a line of its own" : "";
}

/* Of two lines for any other setting than the limit, the later wins. */
static void note_value(struct reading *r, const struct line *line, enum setting setting,
		       const char *value)
{
	const struct line *earlier = r->sources[setting];
	const char *name = setting_name(setting);
	struct error lack;

	if (!strip_has(r->strip, name)) {
		remark(r, line, "ignored, as the running driver has no %s", name);
		return;
	}
	if (!setting_is_supported(r->strip, setting, value, &lack)) {
		remark(r, line, "ignored, as %s", lack.message);
		return;
	}
	if (setting == SETTING_CURRENT_LIMIT && line != r->limit.line) {
		remark(r, line, "ignored, as line %zu %s", r->limit.line->number,
		       r->limit.ma < limit_from_value(value) ? "gives a lower current limit" :
		       "replaces it");
		return;
	}

	if (earlier)
		remark(r, line, "this %s replaces that of line %zu", name, earlier->number);
	r->sources[setting] = line;
	sprintf(r->wishes.values.of[setting], "%s", value);
}

static bool take_setting(struct reading *r, const struct line *line)
{
	char value[STRIP_TEXT_SIZE];

	if (!setting_parse(line->setting, line->value, value))
		return refuse(r, line, "%s must be %s, not " QUOTED "%s",
			      setting_name(line->setting), setting_rule(line->setting), line->value,
			      comment_advice(line));
	note_value(r, line, line->setting, value);
	return true;
}

static bool take_fill(struct reading *r, const struct line *line)
{
	if (!color_parse(line->value, &r->wishes.fill))
		return refuse(r, line, "cannot read the colour " QUOTED "%s", line->value,
			      comment_advice(line));
	if (r->wishes.has_fill)
		remark(r, line, "this fill replaces an earlier one");
	r->wishes.has_fill = true;
	return true;
}

static bool take_unknown(struct reading *r, const struct line *line)
{
	struct written_limit limit = line_limit(line);

	if (!limit.line) {
		remark(r, line, "ignored, as " QUOTED " is no setting that is saved", line->name);
		return true;
	}
	if (limit.ma == LIMIT_UNREADABLE)
		return refuse(r, line,
			      QUOTED " looks like a current limit; write that as in: max_ma = 500",
			      line->text);

	remark(r, line, QUOTED " is no setting; the line is taken to mean: max_ma = %s",
	       line->name, limit.value);
	note_value(r, line, SETTING_CURRENT_LIMIT, limit.value);
	return true;
}

static bool take_line(struct reading *r, const struct line *line)
{
	switch (line->kind) {
	case LINE_SETTING:
		return take_setting(r, line);
	case LINE_FILL:
		return take_fill(r, line);
	case LINE_UNKNOWN:
		return take_unknown(r, line);
	case LINE_BROKEN:
		return refuse(r, line,
			      QUOTED " is not NAME = VALUE, nor a comment that starts with #",
			      line->text);
	default:
		return true;
	}
}

/* When @saving, a setting's line may be bad, since it is about to be replaced. */
static bool take_lines(struct reading *r, bool saving)
{
	const struct lines *lines = &r->file->lines;
	size_t i;

	/* This comes first: in a later version, the other lines may mean something else. */
	for (i = 0; i < lines->count; i++)
		if (lines->first[i].kind == LINE_VERSION && !check_version(r, &lines->first[i]))
			return false;

	r->limit = lines_limit(lines);
	for (i = 0; i < lines->count; i++) {
		const struct line *line = &lines->first[i];

		if (saving && line->kind == LINE_SETTING && !line_limit(line).line)
			continue;
		if (!take_line(r, line))
			return false;
	}
	return true;
}

/*
 * Before "default" existed, save wrote a value for every setting. In such a
 * file, a value need not be one that the user has chosen. power_off_ms came later.
 */
static bool has_every_value(const struct lines *lines)
{
	bool found[SETTINGS] = { [SETTING_FORMAT] = true, [SETTING_POWER_OFF] = true };
	size_t i;

	for (i = 0; i < lines->count; i++)
		if (lines->first[i].kind == LINE_SETTING &&
		    !text_is(lines->first[i].value, SETTING_DEFAULT))
			found[lines->first[i].setting] = true;
	return !memchr(found, false, sizeof(found));
}

/* The overlay's ceiling may be newer than the file, which must not cost the other settings. */
static void fit_to_ceiling(struct reading *r, const char *ceiling)
{
	const struct line *line = r->sources[SETTING_CURRENT_LIMIT];
	char *value = r->wishes.values.of[SETTING_CURRENT_LIMIT];

	if (!line || !strcmp(value, SETTING_DEFAULT) ||
	    limit_from_value(value) <= limit_from_value(ceiling))
		return;
	remark(r, line, "current_limit_ma becomes the strip's ceiling of %s, not %s", ceiling,
	       value);
	sprintf(value, "%s", ceiling);
}

/* Otherwise, whoever edits the overlay's line would wonder why nothing changes. */
static void say_if_replaced(const struct reading *r, const struct values *defaults,
			    enum setting setting, const char *property)
{
	const char *value = r->wishes.values.of[setting];
	int node = dt_open(r->strip);

	if (r->sources[setting] && dt_has(node, property) && strcmp(value, defaults->of[setting]))
		remark(r, r->sources[setting],
		       "%s %s replaces the device tree's %s; write 'default' to use that",
		       setting_name(setting), value, defaults->of[setting]);
	close(node);
}

static bool interpret(struct reading *r)
{
	const struct line *const *limit = &r->sources[SETTING_CURRENT_LIMIT];
	struct values defaults;
	struct error fault;

	if (!take_lines(r, false))
		return false;

	settings_read_defaults(r->strip, &defaults);
	fit_to_ceiling(r, defaults.of[SETTING_CURRENT_LIMIT]);
	if (!settings_resolve(r->strip, &r->wishes.values, &fault))
		return *limit ? refuse(r, *limit, "%s", fault.message) :
				error_set(r->error, fault.code, "%s", fault.message);

	say_if_replaced(r, &defaults, SETTING_COLOR_ORDER, "apa,color-order");
	say_if_replaced(r, &defaults, SETTING_GLOBAL_BRIGHTNESS, "apa,global-brightness");
	say_if_replaced(r, &defaults, SETTING_POWER_OFF, "apa,power-off-delay-ms");
	if (has_every_value(&r->file->lines))
		say_if_replaced(r, &defaults, SETTING_CURRENT_LIMIT, "apa,max-current-milliamp");
	return true;
}

bool settings_file_interpret(const struct settings_file *file, const struct strip *strip,
			     struct wishes *wishes, struct error *error)
{
	struct reading r = { .file = file, .strip = strip, .error = error }, trial = r;

	/* The kernel's log takes only a few lines at once, so no warning may precede an error. */
	trial.quiet = true;
	if (!interpret(&trial) || !interpret(&r))
		return false;
	*wishes = r.wishes;
	return true;
}

/* Whether the user has written this very @value into the file */
static bool is_written(const struct lines *lines, enum setting setting, const char *value)
{
	char written[STRIP_TEXT_SIZE];
	size_t i;

	for (i = 0; i < lines->count; i++)
		if (lines->first[i].kind == LINE_SETTING && lines->first[i].setting == setting &&
		    setting_parse(setting, lines->first[i].value, written) &&
		    !strcmp(written, value))
			return !has_every_value(lines);
	return false;
}

bool settings_file_update(const struct settings_file *file, const struct strip *strip,
			  double lasting_ma, char **text, struct error *error)
{
	struct reading r = { .file = file, .strip = strip, .error = error };
	struct values values, defaults;
	enum setting s;

	if (!take_lines(&r, true) || !settings_read(strip, &values, error))
		return false;

	settings_read_defaults(strip, &defaults);
	/* A figure must not give way to a default that is higher after the boot. */
	if (r.limit.ma < lasting_ma &&
	    limit_from_value(defaults.of[SETTING_CURRENT_LIMIT]) < lasting_ma)
		*defaults.of[SETTING_CURRENT_LIMIT] = '\0';
	for (s = 0; s < SETTINGS; s++)
		if (!strcmp(values.of[s], defaults.of[s]) &&
		    !is_written(&file->lines, s, values.of[s]))
			sprintf(values.of[s], SETTING_DEFAULT);

	/* Without a supply there is nothing to save, and a line stays for when there is one. */
	if (!dt_has_supply(strip))
		*values.of[SETTING_POWER_OFF] = '\0';

	*text = lines_rewrite(&file->lines, &values);
	if (!*text)
		return error_no_memory(error);
	if (strlen(*text) > MOST_BYTES) {
		free(*text);
		return error_set(error, EFBIG,
				 "%.900s would be larger than %d KiB; shorten its comments",
				 file->path, SETTINGS_FILE_MOST_KIB);
	}
	return true;
}
