// SPDX-License-Identifier: GPL-2.0-only
/* map=FILE: apa102-ledmap reads the file, and this reads the properties that it prints. */

#include <sys/mman.h>
#include <unistd.h>

#include "attach/ledmap.h"
#include "base/file.h"
#include "base/program.h"
#include "text/words.h"

#define PROGRAM		"apa102-ledmap"
/* Each place takes at most "0xffff" and white space. */
#define MOST_OUTPUT	(MOST_LEDS * 8 + 1024)
/* The program, three options with values, one without, "--" and the file */
#define MOST_ARGUMENTS	10

bool ledmap_parse_indexes(struct parameters *set, const char *text)
{
	unsigned int index;

	for (set->map_length = 0; !text_is_blank(text) && !text_take(&text, ">");) {
		index = MAP_DARK;
		if ((!text_take(&text, "0xffff") && !text_take_uint(&text, &index)) ||
		    index > MAP_DARK || set->map_length == MOST_LEDS)
			return false;
		set->map[set->map_length++] = index;
	}
	sprintf(set->of[PARAMETER_MAP], VALUE_ON);
	return set->map_length;
}

void ledmap_write_indexes(FILE *file, const struct parameters *set)
{
	unsigned int place;

	for (place = 0; place < set->map_length; place++)
		fprintf(file, " %u", set->map[place]);
}

/* Returns what follows the '<' of the parameter's property, or NULL. */
static const char *find_cells(const char *output, enum parameter p)
{
	const char *property = strstr(output, parameter_spec(p)->property);
	const char *bracket = property ? strchr(property, '<') : NULL;

	return bracket ? bracket + 1 : NULL;
}

/* What the user names beside the map wins. Otherwise an earlier size must not stay. */
static void take_size(struct edits *edits, const char *output, enum parameter p)
{
	const char *cells = find_cells(output, p);
	unsigned int number;

	if (edits->named[p] && *edits->values.of[p])
		return;
	edits->named[p] = true;
	if (cells && text_take_uint(&cells, &number))
		sprintf(edits->values.of[p], "%u", number);
	else
		sprintf(edits->values.of[p], VALUE_NONE);
}

/* Returns where the next argument goes. */
static const char **pass_number(const char **next, const char *option, const struct edits *edits,
				enum parameter p)
{
	if (parameters_has(&edits->values, p)) {
		*next++ = option;
		*next++ = edits->values.of[p];
	}
	return next;
}

static bool convert(const struct edits *edits, char *output, struct error *error)
{
	const char *arguments[MOST_ARGUMENTS + 1] = { PROGRAM }, **next = arguments + 1;
	int fd = memfd_create(PROGRAM, MFD_CLOEXEC);
	bool ok;

	if (fd < 0)
		return error_from_errno(error, "cannot run " PROGRAM);
	next = pass_number(next, "--leds", edits, PARAMETER_LEDS);
	next = pass_number(next, "--width", edits, PARAMETER_WIDTH);
	next = pass_number(next, "--height", edits, PARAMETER_HEIGHT);
	if (parameters_has(&edits->values, PARAMETER_SERPENTINE))
		*next++ = "--serpentine";
	*next++ = "--";
	*next = edits->map_file;

	ok = program_run(arguments, fd, error);
	if (!ok && error->code == ENOENT)
		error_set(error, ENOENT,
			  "map= needs the program " PROGRAM ", and Python; install them");
	else if (!ok && error->code == ECHILD)
		error_set(error, ERROR_USAGE, "cannot use map=%.900s", edits->map_file);
	else if (ok && (lseek(fd, 0, SEEK_SET) || file_read_fd(fd, output, MOST_OUTPUT) < 0))
		ok = error_from_errno(error, "cannot read the output of " PROGRAM);
	close(fd);
	return ok;
}

static bool take_output(struct edits *edits, const char *output, struct error *error)
{
	const char *cells = find_cells(output, PARAMETER_MAP);

	take_size(edits, output, PARAMETER_LEDS);
	take_size(edits, output, PARAMETER_WIDTH);
	take_size(edits, output, PARAMETER_HEIGHT);
	/* The wiring is in the map now, and the driver would refuse to have both. */
	if (parameters_has(&edits->values, PARAMETER_SERPENTINE))
		sprintf(edits->values.of[PARAMETER_SERPENTINE], VALUE_NONE);
	return (cells && ledmap_parse_indexes(&edits->values, cells)) ||
	       error_set(error, EPROTO, PROGRAM " has printed no map");
}

bool ledmap_read(struct edits *edits, struct error *error)
{
	char *output;
	bool ok;

	if (!*edits->map_file)
		return true;

	output = calloc(MOST_OUTPUT + 1, 1);
	ok = output ? convert(edits, output, error) && take_output(edits, output, error) :
		      error_no_memory(error);
	free(output);
	return ok;
}
