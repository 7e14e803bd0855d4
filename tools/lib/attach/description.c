// SPDX-License-Identifier: GPL-2.0-only
/* Parameters as the driver's properties. Documentation/ABI has the syntax of a description. */

#include <arpa/inet.h>
#include <fcntl.h>
#include <unistd.h>

#include "attach/description.h"
#include "attach/ledmap.h"
#include "strip/devicetree.h"
#include "text/words.h"

#define PLAIN_CHIP	"apa,apa102"
#define ZONE_FIRST	"reg"
#define ZONE_COUNT	"apa,pixel-count"

static bool tree_has_chip(int node, const char *chip)
{
	char list[256];
	ssize_t size = dt_bytes(node, "compatible", list, sizeof(list));

	return size > 0 && memmem(list, size, chip, strlen(chip) + 1);
}

static void read_feeds(int node, struct feeds *feeds)
{
	uint32_t cells[MOST_FEEDS][3];
	ssize_t size = dt_bytes(node, parameter_spec(PARAMETER_FEED)->property, cells,
				sizeof(cells));
	int i;

	for (i = 0; i < size / (ssize_t)sizeof(*cells); i++) {
		struct feed feed = { ntohl(cells[i][0]), ntohl(cells[i][1]), ntohl(cells[i][2]) };

		feeds_append(feeds, feed);
	}
}

static void read_property(int node, enum parameter p, struct parameters *set)
{
	const struct parameter_spec *spec = parameter_spec(p);
	ssize_t size;

	if (spec->kind == KIND_CHIP ? !tree_has_chip(node, spec->property) :
				      !dt_has(node, spec->property))
		return;

	/* Of a list, such as that of the sections, a parameter holds only the first. */
	size = dt_bytes(node, spec->property, set->of[p], STRIP_TEXT_SIZE - 1);
	if (spec->kind == KIND_NUMBER && size >= (ssize_t)sizeof(uint32_t))
		sprintf(set->of[p], "%u", get_be(set->of[p], sizeof(uint32_t)));
	else if (spec->kind != KIND_STRING)
		sprintf(set->of[p], VALUE_ON);
	if (spec->kind == KIND_MAP)
		set->map_length = parameters_number(set, PARAMETER_LEDS);
}

void description_read_tree(const struct spi_device *device, struct parameters *set)
{
	int node = device->from_tree ? spi_open(device, "of_node", O_RDONLY) : -1;
	enum parameter p;

	memset(set, 0, sizeof(*set));
	if (node < 0)
		return;
	for (p = 0; p < PARAMETERS; p++)
		if (parameter_spec(p)->property && p != PARAMETER_FEED)
			read_property(node, p, set);
	read_feeds(node, &set->feeds);
	close(node);
}

/* Returns PARAMETERS if none has that property. */
static enum parameter find_property(const char *property, size_t length)
{
	enum parameter p;

	for (p = 0; p < PARAMETERS; p++) {
		const char *own = parameter_spec(p)->property;

		if (own && strlen(own) == length && !strncmp(own, property, length))
			break;
	}
	return p;
}

static void set_value(struct parameters *set, const char *property, const char *value)
{
	enum parameter p = find_property(property, strlen(property));

	if (p < PARAMETERS)
		snprintf(set->of[p], STRIP_TEXT_SIZE, "%s", value);
}

static void take_feeds(struct feeds *feeds, const char *value)
{
	struct feed feed;

	while (text_take_uint(&value, &feed.first) && text_take_uint(&value, &feed.last) &&
	       text_take_uint(&value, &feed.limit_ma))
		feeds_append(feeds, feed);
}

static void take_property(struct parameters *set, const char *property, char *value)
{
	if (!strcmp(property, "delete-properties")) {
		while (value)
			set_value(set, strsep(&value, " "), VALUE_NONE);
	} else if (!strcmp(property, "compatible") && !strcmp(value, PLAIN_CHIP)) {
		sprintf(set->of[PARAMETER_SK9822], VALUE_NONE);
		sprintf(set->of[PARAMETER_HD108], VALUE_NONE);
	} else if (!strcmp(property, "compatible")) {
		set_value(set, value, VALUE_ON);
	} else if (!strcmp(property, parameter_spec(PARAMETER_MAP)->property)) {
		ledmap_parse_indexes(set, value);
	} else if (!strcmp(property, parameter_spec(PARAMETER_FEED)->property)) {
		take_feeds(&set->feeds, value);
	} else {
		set_value(set, property, value);
	}
}

static void take_zone_property(struct zone *zone, const char *property, const char *value)
{
	if (!strcmp(property, ZONE_FIRST))
		zone->first = strtoul(value, NULL, 10);
	else if (!strcmp(property, ZONE_COUNT))
		zone->count = strtoul(value, NULL, 10);
	else if (!strcmp(property, "label"))
		snprintf(zone->label, sizeof(zone->label), "%s", value);
}

static void take_line(struct parameters *set, char *line)
{
	const char *property = strsep(&line, " "), *type = strsep(&line, " ");
	char on[] = VALUE_ON;

	if (!type && !strcmp(property, "child") && set->zone_count < MOST_ZONES)
		set->zone_count++;
	else if (type && set->zone_count)
		take_zone_property(&set->zones[set->zone_count - 1], property, line ?: on);
	else if (type)
		take_property(set, property, line ?: on);
}

bool description_read(const struct spi_device *device, struct parameters *set,
		      struct error *error)
{
	char *text, *rest;
	int folder;

	memset(set, 0, sizeof(*set));
	if (!device->described)
		return true;

	folder = spi_open(device, ".", O_RDONLY);
	text = dt_read_description(folder);
	if (!text)
		error_from_errno(error, "cannot read the description of %s", device->name);
	close(folder);
	if (!text)
		return false;

	for (rest = text; rest;)
		take_line(set, strsep(&rest, "\n"));
	free(text);
	return true;
}

static void write_chip(FILE *file, const struct parameters *set)
{
	const char *chip = PLAIN_CHIP;

	if (parameters_has(set, PARAMETER_SK9822))
		chip = parameter_spec(PARAMETER_SK9822)->property;
	if (parameters_has(set, PARAMETER_HD108))
		chip = parameter_spec(PARAMETER_HD108)->property;
	if (*set->of[PARAMETER_SK9822] || *set->of[PARAMETER_HD108])
		fprintf(file, "compatible string %s\n", chip);
}

static void write_property(FILE *file, const struct parameters *set, enum parameter p)
{
	const struct parameter_spec *spec = parameter_spec(p);

	fputs(spec->property, file);
	if (spec->kind == KIND_MAP) {
		fputs(" u16", file);
		ledmap_write_indexes(file, set);
	} else if (spec->kind == KIND_FLAG) {
		fputs(" flag", file);
	} else {
		fprintf(file, " %s %s", spec->kind == KIND_NUMBER ? "u32" : "string", set->of[p]);
	}
	fputc('\n', file);
}

static bool is_own_property(enum parameter p)
{
	return parameter_spec(p)->property && parameter_spec(p)->kind != KIND_CHIP;
}

static void write_deletions(FILE *file, const struct parameters *set)
{
	bool any = false;
	enum parameter p;

	for (p = 0; p < PARAMETERS; p++) {
		if (!is_own_property(p) || strcmp(set->of[p], VALUE_NONE))
			continue;
		fprintf(file, "%s %s", any ? "" : "delete-properties string",
			parameter_spec(p)->property);
		any = true;
	}
	if (any)
		fputc('\n', file);
}

static void write_feeds(FILE *file, const struct feeds *feeds)
{
	const struct feed *feed;

	if (!feeds->count)
		return;

	fprintf(file, "%s u32", parameter_spec(PARAMETER_FEED)->property);
	for (feed = feeds->of; feed < feeds->of + feeds->count; feed++)
		fprintf(file, " %u %u %u", feed->first, feed->last, feed->limit_ma);
	fputc('\n', file);
}

static void write_description(FILE *file, const struct parameters *set)
{
	const struct zone *zone;
	enum parameter p;

	write_chip(file, set);
	write_deletions(file, set);
	for (p = 0; p < PARAMETERS; p++)
		if (is_own_property(p) && parameters_has(set, p))
			write_property(file, set, p);
	write_feeds(file, &set->feeds);

	for (zone = set->zones; zone < set->zones + set->zone_count; zone++)
		fprintf(file,
			"child\n" ZONE_FIRST " u32 %u\n" ZONE_COUNT " u32 %u\nlabel string %s\n",
			zone->first, zone->count, zone->label);
}

static void append_word(struct error *error, const char *word, size_t length)
{
	enum parameter p = find_property(word, length);

	if (p < PARAMETERS)
		error_append(error, "%s", parameter_spec(p)->name);
	else if (length == strlen(ZONE_FIRST) && !strncmp(word, ZONE_FIRST, length))
		error_append(error, "a zone's first pixel");
	else if (length == strlen(ZONE_COUNT) && !strncmp(word, ZONE_COUNT, length))
		error_append(error, "a zone's length");
	else
		error_append(error, "%.*s", (int)length, word);
}

/* The driver's reason names properties, but the user has typed parameters. */
static bool translate(const char *reason, struct error *error)
{
	bool is_about_zone = !strncmp(reason, ZONE_FIRST " ", strlen(ZONE_FIRST " ")) ||
			     !strncmp(reason, ZONE_COUNT " ", strlen(ZONE_COUNT " "));
	bool is_about_feed = strstr(reason, parameter_spec(PARAMETER_FEED)->property);

	error_set(error, ERROR_USAGE, "%s", "");
	while (*reason && *reason != '\n') {
		size_t length = strcspn(reason, "\n ") ?: 1;

		if (length > 1 && strchr(",:;", reason[length - 1]))
			length--;
		append_word(error, reason, length);
		reason += length;
	}
	if (is_about_zone)
		error_append(error,
			     "\n'apa102ctl attach' lists the zones. Move one with zone=LABEL:FIRST-LAST, or take it back with zone=LABEL:");
	if (is_about_feed)
		error_append(error,
			     "\n'apa102ctl attach' lists the feeds. To change them, write feed= and then all anew, with mA or A.\nThose of the device tree change only in its overlay.");
	return false;
}

static bool send_text(const char *text, size_t size, struct error *error)
{
	int fd = open(DESCRIPTION_DEVICE, O_RDWR | O_CLOEXEC);
	char reason[sizeof(error->message)] = "";
	bool ok;

	if (fd < 0)
		return error_from_errno(error, "cannot open " DESCRIPTION_DEVICE);

	ok = write(fd, text, size) >= 0 || error_from_errno(error, "cannot describe the strip");
	if (!ok && error->code == EINVAL && read(fd, reason, sizeof(reason) - 1) > 0)
		translate(reason, error);
	close(fd);
	return ok;
}

bool description_send(const struct spi_device *device, const struct parameters *set,
		      unsigned int initial_ma, struct error *error)
{
	char *text;
	size_t size;
	FILE *file = open_memstream(&text, &size);
	bool ok;

	if (!file)
		return error_no_memory(error);

	fprintf(file, "%s\n", device->name);
	if (initial_ma)
		fprintf(file, "apa,initial-current-milliamp u32 %u\n", initial_ma);
	if (set)
		write_description(file, set);
	if (fclose(file))
		return error_no_memory(error);

	ok = send_text(text, size, error);
	free(text);
	return ok;
}
