// SPDX-License-Identifier: GPL-2.0-only
/*
 * Uses the library as a service would, while each allocation fails in its turn.
 * Every round must leave no memory and no file behind. Prints how many rounds
 * there were, and how many of them ended with an error.
 *
 * Link it statically with --wrap for the four functions below, so that the C
 * library's own allocations fail too.
 */

#include <assert.h>
#include <fcntl.h>
#include <stdio.h>

#include "lamp/snapshot.h"
#include "limit/stored.h"
#include "settings/apply.h"
#include "settings/file_contents.h"
#include "settings/file_names.h"
#include "strip/bus.h"
#include "strip/find.h"
#include "strip/shape.h"

#define FILES_TO_COUNT	64

static long allocations, doomed, live;

/* The linker's names for them, which the kernel's style does not allow in C */
void *real_malloc(size_t size) __asm__("__real_malloc");
void *wrap_malloc(size_t size) __asm__("__wrap_malloc");
void *real_calloc(size_t count, size_t size) __asm__("__real_calloc");
void *wrap_calloc(size_t count, size_t size) __asm__("__wrap_calloc");
void *real_realloc(void *old, size_t size) __asm__("__real_realloc");
void *wrap_realloc(void *old, size_t size) __asm__("__wrap_realloc");
void real_free(void *memory) __asm__("__real_free");
void wrap_free(void *memory) __asm__("__wrap_free");

static bool may_allocate(bool is_new)
{
	if (++allocations == doomed) {
		errno = ENOMEM;
		return false;
	}
	live += is_new;
	return true;
}

void *wrap_malloc(size_t size)
{
	return may_allocate(true) ? real_malloc(size) : NULL;
}

void *wrap_calloc(size_t count, size_t size)
{
	return may_allocate(true) ? real_calloc(count, size) : NULL;
}

void *wrap_realloc(void *old, size_t size)
{
	return may_allocate(!old) ? real_realloc(old, size) : NULL;
}

void wrap_free(void *memory)
{
	live -= !!memory;
	real_free(memory);
}

static bool look(const struct strip *strip, struct error *error)
{
	struct bus_neighbor *neighbors;
	struct shape shape;
	size_t count;

	if (!bus_list_neighbors(strip, &neighbors, &count, error))
		return false;
	free(neighbors);
	if (!shape_read(&shape, strip, error))
		return false;
	shape_free(&shape);
	return true;
}

static bool draw(const struct strip *strip, struct error *error)
{
	struct snapshot picture;
	struct canvas canvas;
	bool ok;

	if (!canvas_open(&canvas, strip, error))
		return false;
	canvas_take(&canvas, NULL, CLAIM_AS_LOAN);
	ok = snapshot_take_borrowed(&picture, &canvas, error);
	if (ok) {
		ok = canvas_draw(&canvas, error) && snapshot_put_back(&picture, &canvas, error);
		snapshot_free(&picture);
	}
	return canvas_close(&canvas, error) && ok;
}

static bool restore_and_save(const struct strip *strip, struct error *error)
{
	struct settings_file file = { .warn = NULL };
	struct wishes wishes;
	struct stored stored;
	char *text;
	bool ok;

	settings_path(strip->name, SETTINGS_ENDING, file.path);
	ok = settings_file_read(&file, error) &&
	     settings_file_interpret(&file, strip, &wishes, error) &&
	     settings_apply(strip, &wishes.values, 1, error) &&
	     settings_file_update(&file, strip, LIMIT_NONE, &text, error);
	if (ok)
		free(text);
	lines_free(&file.lines);

	ok = ok && stored_read_strip(&stored, strip, NULL, error);
	assert(!ok || stored.stray.is_near);
	return ok;
}

static int count_open_files(void)
{
	int fd, count = 0;

	for (fd = 0; fd < FILES_TO_COUNT; fd++)
		count += fcntl(fd, F_GETFD) >= 0;
	return count;
}

int main(void)
{
	int errors = 0, files = count_open_files();
	long before = live;
	struct strip strip;
	struct error error;
	bool ok;

	do {
		allocations = 0;
		doomed++;
		ok = strip_find(&strip, NULL, &error) && look(&strip, &error) &&
		     draw(&strip, &error) && restore_and_save(&strip, &error);
		assert(ok || (error.code == ENOMEM && *error.message));
		assert(live == before && count_open_files() == files);
		errors += !ok;
	} while (allocations >= doomed);

	assert(ok);
	printf("%ld %d\n", doomed, errors);
	return 0;
}
