// SPDX-License-Identifier: GPL-2.0-only
/*
 * Lines of a Raspberry Pi's config.txt that the firmware ignores or cuts off
 *
 * The firmware boots on without a word. A dtparam line goes to the overlay that
 * was loaded last, and to the board's own tree if that overlay does not know it.
 * Lines for other hardware are none of this file's business.
 */

#include <stdio.h>

#include "check/checks.h"
#include "check/report.h"
#include "check/wanted.h"
#include "common/fail.h"
#include "common/paths.h"

#define MOST_OVERLAY_BYTES	(4 << 20)
#define MOST_STRIPS		32
#define USUAL_OVERLAY		"apa102"
#define SEPARATORS		", \t"
#define BASE_PARAMETERS		DEVICE_TREE "/__overrides__"
/* Plain Debian adds this file to the config.txt that it writes at each kernel upgrade. */
#define DEBIAN_FOLDER		"/etc/default"
#define DEBIAN_FILE		"raspi-firmware-custom"

struct config {
	const struct system *system;
	const char *folder;
	struct boot_lines lines;

	struct wanted_strip wanted[MOST_STRIPS];
	size_t count;
	/* The firmware is sure to read the line of one of them. */
	bool has_strip;
	/* Where dtparam lines go: to a strip, or else to @foreign, which may be empty */
	struct wanted_strip *scope;
	struct overlay foreign;
	/* The firmware may load @foreign under another name, so its parameters are not known. */
	bool foreign_is_unread;
	/* A strip's overlay was named last, but is not loaded. That has been reported. */
	bool scope_is_lost;
	/* apa102.dtbo, to recognise a strip's parameter that is in the wrong place */
	struct overlay usual;
};

static bool is_overlay_line(const struct boot_line *line)
{
	return !strcmp(line->key, "dtoverlay") || !strcmp(line->key, "device_tree_overlay");
}

static bool is_parameter_line(const struct boot_line *line)
{
	return !strcmp(line->key, "dtparam") || !strcmp(line->key, "dtparams") ||
	       !strcmp(line->key, "device_tree_param");
}

static bool begins_with_overlay(const char *text)
{
	return !strncasecmp(text, USUAL_OVERLAY, strlen(USUAL_OVERLAY));
}

static bool seems_meant_for_strip(const char *text)
{
	static const char *const signs[] = {
		"apa1", "apa-1", "sk9822", "hd108", "dotstar", "blinkt", ",leds=", "max_ma"
	};
	size_t i;

	for (i = 0; i < ARRAY_SIZE(signs); i++)
		if (strcasestr(text, signs[i]))
			return true;
	return false;
}

/* After a failure, errno tells why. */
static bool load_overlay(const struct config *c, struct overlay *overlay, const char *name,
			 char path[PATH_MAX])
{
	const char *system = boot_lines_option(&c->lines, "os_prefix", "");
	const char *prefix = boot_lines_option(&c->lines, "overlay_prefix", "overlays/");
	size_t size;
	char *data;

	/* The firmware shares the overlays unless those under os_prefix have a README. */
	if (!path_exists(PATH("%s/%s%sREADME", c->folder, system, prefix)) &&
	    path_exists(PATH("%s/%s", c->folder, prefix)))
		system = "";
	snprintf(path, PATH_MAX, "%s/%s%s%s.dtbo", c->folder, system, prefix, name);

	*overlay = (struct overlay){ .strip = FDT_NO_NODE };
	data = path_load(path, MOST_OVERLAY_BYTES, &size);
	if (!data)
		return false;
	if (overlay_parse(overlay, data, size))
		return true;
	errno = EBADMSG;
	return false;
}

static void show_line(const struct boot_line *line)
{
	report_fact("config.txt", "%s: %.200s", line->place, line->text);
}

static void report_unknown(const struct config *c, const struct boot_line *line, const char *name)
{
	const char *similar = overlay_similar(&c->scope->overlay, name);

	/* Without the board's list, a dtparam line may well be one of its parameters. */
	if (similar)
		report(PROBLEM,
		       "%s: the firmware ignores '%.100s', which is no parameter. Write %s, and reboot.",
		       line->place, name, similar);
	else if (is_overlay_line(line) || path_exists(BASE_PARAMETERS))
		report(PROBLEM,
		       "%s: the firmware ignores '%.100s', which is no parameter. See overlays.rst in the manual for the names.",
		       line->place, name);
	else
		report(NOTE, "%s: '%.100s' is no parameter of the strip above it.", line->place,
		       name);
}

/* Returns whether the parameter was meant for the strip in scope. */
static bool take_parameter(struct config *c, const struct boot_line *line, char *word)
{
	char *value = word, *name = strsep(&value, "=");

	if (!overlay_knows(&c->scope->overlay, name)) {
		if (*name && path_exists(PATH(BASE_PARAMETERS "/%s", name)))
			return false;
		report_unknown(c, line, name);
	} else if (!overlay_apply(&c->scope->overlay, name, value, &failure)) {
		report(PROBLEM, "%s: '%s%s%.100s' %s, and reboot.", line->place, name,
		       value ? "=" : "", value ?: "", failure.message);
	} else if (!strcmp(name, "bus") && value) {
		snprintf(c->scope->bus, sizeof(c->scope->bus), "%s", value);
	}
	return true;
}

static void take_parameters(struct config *c, const struct boot_line *line, const char *list)
{
	char *copy = xstrdup(list), *rest = copy, *word;
	bool is_ours = is_overlay_line(line);

	while ((word = strsep(&rest, SEPARATORS)))
		if (*word)
			is_ours |= take_parameter(c, line, word);
	free(copy);
	if (!is_ours)
		return;

	show_line(line);
	if (line->oddity && !c->scope->odd_line)
		c->scope->odd_line = line;
	if (line->heading.verdict == UNCERTAIN) {
		report(NOT_CHECKED, "whether %s is in effect, which depends on %s.", line->place,
		       line->heading.text);
		c->scope->is_excused = true;
	}
	if (strlen(line->text) > BOOT_LINE_LENGTH) {
		report(PROBLEM,
		       "%s: the firmware reads only %d characters, and loses '%.100s'. Move the last parameters to a line dtparam=... below it, and reboot.",
		       line->place, BOOT_LINE_LENGTH, line->text + BOOT_LINE_LENGTH);
		c->scope->is_excused = true;
	}
}

/* One card can serve several boards, so this is a problem only where it leaves no strip. */
static void report_skipped(const struct config *c, const struct boot_line *line)
{
	show_line(line);
	report(c->system->node_count || c->system->strip_count ? NOTE : PROBLEM,
	       "%s: this Pi skips the line, since it is below %s. To use it, put [all] above it, and reboot.",
	       line->place, line->heading.text);
}

/* A later overlay may set the strip's properties itself. */
static void excuse_if_amended(struct config *c, const struct overlay *later)
{
	size_t i, j;

	for (i = 0; i < later->fdt.count; i++)
		if (!strncmp(later->fdt.properties[i].name, "apa,", strlen("apa,")) ||
		    !strcmp(later->fdt.properties[i].name, "chain-length"))
			for (j = 0; j < c->count; j++)
				c->wanted[j].is_excused = true;
}

static void report_not_loaded(const struct boot_line *line, const char *path)
{
	if (errno == ENOENT)
		report(PROBLEM,
		       "%s: the firmware ignores the line, since there is no %.200s. Correct the name, which a comma must follow, or install the driver again.",
		       line->place, path);
	else if (errno == EBADMSG)
		report(PROBLEM, "%s: %.200s is damaged. Install the driver again.", line->place,
		       path);
	else
		report_unreadable(path);
	show_line(line);
}

static void take_overlay_line(struct config *c, const struct boot_line *line)
{
	size_t length = strcspn(line->value, ":" SEPARATORS);
	char name[NAME_MAX + 1], path[PATH_MAX];
	struct overlay overlay;
	bool loaded, lost;

	snprintf(name, sizeof(name), "%.*s", (int)length, line->value);
	loaded = load_overlay(c, &overlay, name, path);
	lost = !loaded && seems_meant_for_strip(line->value);

	if (line->heading.verdict == SKIPPED) {
		c->scope_is_lost = lost || overlay.strip != FDT_NO_NODE;
		if (c->scope_is_lost)
			report_skipped(c, line);
		return;
	}

	if (lost)
		report_not_loaded(line, path);
	c->scope_is_lost = lost;
	if (overlay.strip != FDT_NO_NODE && c->count < MOST_STRIPS) {
		c->has_strip |= line->heading.verdict == APPLIED;
		c->scope = &c->wanted[c->count++];
		*c->scope = (struct wanted_strip){ .line = line, .overlay = overlay };
		take_parameters(c, line, line->value + length + !!line->value[length]);
	} else {
		excuse_if_amended(c, &overlay);
		c->foreign = overlay;
		c->foreign_is_unread = !loaded && *name;
		c->scope = NULL;
	}
}

/* Find a parameter in @list that only a strip would take. */
static bool has_strip_parameter(const struct config *c, const char *list, char name[NAME_MAX + 1])
{
	while (*list) {
		snprintf(name, NAME_MAX + 1, "%.*s", (int)strcspn(list, "=" SEPARATORS), list);
		if (overlay_knows(&c->usual, name) &&
		    !path_exists(PATH(BASE_PARAMETERS "/%s", name)) &&
		    (c->scope || !overlay_knows(&c->foreign, name)))
			return true;
		list += strcspn(list, SEPARATORS);
		list += strspn(list, SEPARATORS);
	}
	return false;
}

static void take_parameter_line(struct config *c, const struct boot_line *line)
{
	char name[NAME_MAX + 1];

	if (line->heading.verdict == SKIPPED) {
		if (c->scope && !c->scope_is_lost && has_strip_parameter(c, line->value, name))
			report_skipped(c, line);
	} else if (c->scope) {
		take_parameters(c, line, line->value);
	} else if (!c->scope_is_lost && has_strip_parameter(c, line->value, name) &&
		   ((c->count && !c->foreign_is_unread) || seems_meant_for_strip(line->value) ||
		    !strcmp(name, "leds"))) {
		show_line(line);
		report(PROBLEM,
		       "%s: %s reaches no strip, since dtparam goes to the last dtoverlay above it. Move the line right below the strip's, and reboot.",
		       line->place, name);
	}
}

static void take_other_line(const struct config *c, const struct boot_line *line)
{
	const char *overlay = begins_with_overlay(line->key) ? line->key : line->value;

	if (line->heading.verdict == SKIPPED)
		return;

	if (overlay_knows(&c->usual, line->key)) {
		show_line(line);
		report(PROBLEM,
		       "%s: the firmware ignores a parameter on a line of its own. Put dtparam= before it, and reboot.",
		       line->place);
	} else if (begins_with_overlay(overlay) && !strpbrk(overlay, "./")) {
		show_line(line);
		report(PROBLEM,
		       "%s: the firmware ignores the line. Begin it with dtoverlay=, and reboot.",
		       line->place);
	}
}

static bool is_strip_line(const struct boot_line *line)
{
	return (is_overlay_line(line) || is_parameter_line(line)) &&
	       seems_meant_for_strip(line->value);
}

static bool has_line(const struct boot_lines *lines, const struct boot_line *line)
{
	size_t i;

	for (i = 0; i < lines->count; i++)
		if (!strcmp(lines->lines[i].key, line->key) &&
		    !strcmp(lines->lines[i].value, line->value))
			return true;
	return false;
}

/* Report each line for a strip that @lines has, and @others has not. */
static void report_missing(enum finding kind, const struct boot_lines *lines,
			   const struct boot_lines *others, const char *advice)
{
	size_t i;

	for (i = 0; i < lines->count; i++)
		if (is_strip_line(&lines->lines[i]) && !has_line(others, &lines->lines[i]))
			report(kind, "%s: %s", lines->lines[i].place, advice);
}

static void check_other_files(const struct config *c)
{
	struct boot_lines other;

	if (strcmp(c->folder, "/boot")) {
		boot_lines_read(&other, "/boot", "config.txt", c->system->model);
		report_missing(PROBLEM, &other, &c->lines,
			       "the firmware does not read this file. Move the line to /boot/firmware/config.txt, and reboot.");
	}

	if (path_exists("/etc/kernel/postinst.d/z50-raspi-firmware") &&
	    !strcmp(boot_lines_option(&c->lines, "upstream_kernel", "0"), "1")) {
		boot_lines_read(&other, DEBIAN_FOLDER, DEBIAN_FILE, c->system->model);
		report_missing(PROBLEM, &other, &c->lines,
			       "the line is not in config.txt yet. Run 'sudo env DEB_MAINT_PARAMS=configure /etc/kernel/postinst.d/z50-raspi-firmware', and reboot.");
		report_missing(PROBLEM, &c->lines, &other,
			       "the next kernel upgrade will remove the line. Put it in "
			       DEBIAN_FOLDER "/" DEBIAN_FILE " too.");
	}
}

static void check_lines(struct config *c)
{
	char path[PATH_MAX];
	size_t i;

	load_overlay(c, &c->usual, USUAL_OVERLAY, path);
	if (c->lines.is_utf16)
		report(PROBLEM,
		       "%s/config.txt, or a file that it includes, is in UTF-16. Save it as plain text, and reboot.",
		       c->folder);

	for (i = 0; i < c->lines.count; i++) {
		const struct boot_line *line = &c->lines.lines[i];

		if (is_overlay_line(line))
			take_overlay_line(c, line);
		else if (is_parameter_line(line) && !begins_with_overlay(line->value))
			take_parameter_line(c, line);
		else
			take_other_line(c, line);
	}
	for (i = 0; i < c->count; i++)
		check_bus_lines(&c->lines, &c->wanted[i]);
	check_other_files(c);
	check_not_in_effect(c->system, c->wanted, c->count);
}

bool check_config_txt(const struct system *system)
{
	struct config c = { .system = system, .folder = "/boot/firmware" };
	bool is_pi = strstr(system->model, "Raspberry Pi");
	const struct boot_lines none = { };

	/* A folder that the user may not enter must not send us to the wrong file. */
	if (!path_exists(PATH("%s/config.txt", c.folder)) && errno != EACCES)
		c.folder = "/boot";
	if (!path_exists(PATH("%s/config.txt", c.folder))) {
		if (is_pi)
			report_unreadable("config.txt in /boot/firmware or /boot");
		return false;
	}

	boot_lines_read(&c.lines, c.folder, "config.txt", system->model);
	if (is_pi)
		check_lines(&c);
	else if (!system->node_count)
		report_missing(system->strip_count ? NOTE : PROBLEM, &c.lines, &none,
			       "this board is no Raspberry Pi, so the line does nothing. Remove it, and use: sudo apa102ctl attach");
	return c.has_strip;
}
