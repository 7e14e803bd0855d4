// SPDX-License-Identifier: GPL-2.0-only
/* Finding a strip's layers, their programs, and what they cover */

#include <ctype.h>
#include <fcntl.h>
#include <stdio.h>
#include <unistd.h>

#include "base/file.h"
#include "base/openers.h"
#include "strip/format.h"
#include "strip/layers.h"
#include "strip/owners.h"
#include "text/words.h"

#define FDINFO_KEY	"\napa102-layer:"
/* Its line comes last, after one for each of the file's locks. */
#define FDINFO_SIZE	(1024 * 1024)

static unsigned int read_priority(const char *pid, const char *fd)
{
	char path[PATH_MAX], *info = calloc(1, FDINFO_SIZE);
	unsigned int priority = 0;
	const char *line;

	snprintf(path, sizeof(path), "/proc/%s/fdinfo/%s", pid, fd);
	if (info && file_read(AT_FDCWD, path, info, FDINFO_SIZE - 1) > 0) {
		line = strstr(info, FDINFO_KEY);
		priority = line ? atoi(line + strlen(FDINFO_KEY)) : 0;
	}
	free(info);
	return priority;
}

static void read_program(struct layer *layer, const char *pid)
{
	char path[PATH_MAX], line[LAYER_PROGRAM_SIZE] = "";
	ssize_t i, size;

	snprintf(path, sizeof(path), "/proc/%s/cmdline", pid);
	size = file_read(AT_FDCWD, path, line, sizeof(line) - 1);
	for (i = 0; i < size; i++)
		if (iscntrl((unsigned char)line[i]))
			line[i] = ' ';
	layer->pid = atoi(pid);
	snprintf(layer->program, sizeof(layer->program), "%s", text_trim(line));
}

static void note_opener(void *data, const char *pid, const char *fd)
{
	unsigned int i, priority = read_priority(pid, fd);
	struct layers *layers = data;

	for (i = 0; i < layers->count; i++) {
		if (layers->of[i].priority == priority && !layers->of[i].pid) {
			read_program(&layers->of[i], pid);
			return;
		}
	}
}

bool layers_list(struct layers *layers, const struct strip *strip, struct error *error)
{
	char text[STRIP_TEXT_SIZE];
	const char *at = text;

	*layers = (struct layers){ };
	if (!strip_has(strip, "layers"))
		return true;
	if (!strip_read_text(strip, "layers", text, error))
		return false;

	while (layers->count < APA102_MAX_LAYERS &&
	       text_take_uint(&at, &layers->of[layers->count].priority))
		layers->count++;
	/* Without /proc, the programs stay unknown. */
	if (layers->count)
		openers_walk(strip->name, note_opener, layers);
	return true;
}

const char *layer_describe(const struct layer *layer, char text[LAYER_TEXT_SIZE])
{
	if (layer->pid)
		snprintf(text, LAYER_TEXT_SIZE, "%u (process %d: %s)", layer->priority, layer->pid,
			 layer->program);
	else
		snprintf(text, LAYER_TEXT_SIZE, "%u (sudo shows its program)", layer->priority);
	return text;
}

static bool read_rgb24(const struct strip *strip, const char *attribute, uint8_t *bytes,
		       struct error *error)
{
	ssize_t size = strip->length * RGB24;
	char path[PATH_MAX];

	snprintf(path, sizeof(path), STRIP_CLASS "/%s/%s", strip->name, attribute);
	return file_read(AT_FDCWD, path, bytes, size) == size ||
	       error_from_errno(error, "cannot read %s", path);
}

static void compare(struct cover *cover, const struct leds *leds, const uint8_t *picture,
		    const uint8_t *shown)
{
	struct owner owner = { };
	unsigned int i;

	*cover = (struct cover){ .is_dark = true };
	for (i = 0; i < leds->strip->length; i++, picture += RGB24, shown += RGB24) {
		bool is_lit = shown[0] || shown[1] || shown[2];

		cover->is_dark &= !is_lit;
		/* A trigger may have blinked between the two readings. */
		if (!memcmp(picture, shown, RGB24) || owner_find(&owner, leds, i))
			continue;
		cover->changed++;
		cover->lit += is_lit;
	}
}

bool layers_measure(struct cover *cover, const struct strip *strip, struct error *error)
{
	uint8_t *picture = calloc(strip->length, RGB24), *shown = calloc(strip->length, RGB24);
	struct leds leds;
	bool ok = ((picture && shown) || error_no_memory(error)) &&
		  read_rgb24(strip, "frame", picture, error) &&
		  read_rgb24(strip, "shown", shown, error) && leds_open(&leds, strip, error);

	if (ok) {
		compare(cover, &leds, picture, shown);
		leds_close(&leds);
	}
	free(picture);
	free(shown);
	return ok;
}
