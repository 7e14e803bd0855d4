// SPDX-License-Identifier: GPL-2.0-only
/* The strips that a command line chooses, with -d or --all */

#include "common/fail.h"
#include "common/strips.h"
#include "strip/find.h"
#include "text/words.h"

size_t strips_list_all(struct strip strips[MAX_STRIPS])
{
	struct strip *found;
	size_t i, count;

	must(strip_list(&found, &count, &failure));
	if (count > MAX_STRIPS)
		errx(EXIT_USAGE,
		     "--all takes up to %d strips, but there are %zu; name them with -d",
		     MAX_STRIPS, count);

	for (i = 0; i < count; i++)
		strips[i] = found[i];
	free(found);
	return count;
}

void strips_name_all(struct request *request)
{
	static struct strip strips[MAX_STRIPS];
	size_t i;

	request->device_count = strips_list_all(strips);
	must(request->device_count || strip_error_none(&failure));
	for (i = 0; i < request->device_count; i++)
		request->devices[i] = strips[i].name;
}

static void advise_on_several(const char *name)
{
	if (text_is_one_of(name, "all *"))
		error_append(&failure, "\nFor all strips, write --all in place of -d.");
	else if (strpbrk(name, ", "))
		error_append(&failure, "\nFor several strips, give each its own -d.");
}

/* A strip that is named twice counts once. */
void strips_find(struct request *request)
{
	size_t i, same;

	if (request->all)
		strips_name_all(request);

	for (i = 0; i < (request->device_count ?: 1); i++) {
		struct strip *strip = &request->strips[request->strip_count];

		if (!strip_find(strip, request->devices[i], &failure)) {
			if (failure.code == ERROR_USAGE && !request->device_count)
				error_append(&failure, "\nFor all of them, add --all.");
			else if (failure.code == ENOENT && request->device_count)
				advise_on_several(request->devices[i]);
			fail();
		}
		for (same = 0; strcmp(request->strips[same].name, strip->name); same++)
			;
		if (same == request->strip_count)
			request->strip_count++;
	}
}
