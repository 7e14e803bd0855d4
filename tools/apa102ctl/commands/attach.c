// SPDX-License-Identifier: GPL-2.0-only
/* The command attach: make a strip of a spidev device, or change a strip */

#include "attaching/edit.h"
#include "attach/ledmap.h"
#include "attach/record.h"
#include "attaching/remembered.h"
#include "attaching/report.h"
#include "attaching/target.h"
#include "attach/typed.h"
#include "commands/commands.h"
#include "common/fail.h"
#include "common/strips.h"

static void list_strip(const struct spi_device *device)
{
	struct record record;
	struct change change;

	must(change_begin(&change, device, &failure));
	report_strip(&change);
	if (device->from_tree) {
		printf("    from the device tree%s",
		       parameters_are_empty(&change.before) ? "" : ", changed by:");
		parameters_write(stdout, &change.before);
		putchar('\n');
	}

	if (!record_read_own(&record, device, &failure) && failure.code != ENOENT) {
		printf("    %s\n", failure.message);
	} else if (!parameters_are_same(&change.before, &record.parameters)) {
		printf("    remembered for the next boot:%s",
		       parameters_are_empty(&record.parameters) ? " nothing" : "");
		parameters_write(stdout, &record.parameters);
		putchar('\n');
	}
}

/* Returns false if there is nothing to say of it. */
static bool list_device(const struct spi_device *device)
{
	if (*device->strip)
		list_strip(device);
	else if (record_exists(device))
		printf("%s: remembered, but not attached; try 'sudo apa102ctl attach --saved'\n",
		       target_name(device));
	else if (spi_is_bound_to(device, SPI_SPIDEV_DRIVER))
		printf("/dev/%s: could become a strip\n", device->spidev);
	else
		return false;
	return true;
}

static void list_all(void)
{
	struct spi_device *devices, only;
	bool any = false;
	size_t i, count;

	must(spi_list(&devices, &count, &failure));
	for (i = 0; i < count; i++)
		any |= list_device(&devices[i]);
	free(devices);

	/* This exits with the advice for a board without spidev devices. */
	if (!remembered_list_absent() && !any)
		target_find(&only, NULL);
}

/* What is wrong for one strip must change no other. */
static void attach_several(const struct request *request, const struct edits *edits)
{
	struct spi_device devices[MAX_STRIPS];
	size_t i, count;

	/* All are looked up first, since a strip's name can change when another one goes. */
	count = target_find_each(devices, request->devices, request->device_count);
	if (count > 1 && parameters_has(&edits->values, PARAMETER_LABEL))
		errx(EXIT_USAGE, "several strips cannot share a label; give it to one with -d");

	for (i = 0; count > 1 && i < count; i++)
		edit_rehearse(devices[i].name, edits, request->once);
	for (i = 0; i < count; i++)
		edit_attach(devices[i].name, edits, request->once);
}

/* Returns false, and prints nothing, unless each of the named devices is a strip. */
static bool list_named(const struct request *request)
{
	struct spi_device devices[MAX_STRIPS];
	size_t i, count = target_find_each(devices, request->devices, request->device_count);

	for (i = 0; i < count; i++)
		if (!*devices[i].strip)
			return false;
	for (i = 0; i < count; i++)
		list_strip(&devices[i]);
	return true;
}

static void take_device_word(struct request *request)
{
	size_t i;

	if (!request->all && !request->device_count && request->word_count &&
	    target_is_meant(*request->words)) {
		request->devices[request->device_count++] = *request->words++;
		request->word_count--;
	}
	if (request->word_count && target_is_meant(*request->words))
		errx(EXIT_USAGE, "for several devices, put -d before each, or give only --all");
	for (i = 1; i < request->word_count; i++)
		if (strstr(request->words[i], "spidev") && target_is_meant(request->words[i]))
			errx(EXIT_USAGE, "the device comes first, as in: attach %s leds=60",
			     request->words[i]);
}

void command_attach(const struct request *given)
{
	struct request request = *given;
	struct edits edits = { };

	if (request.saved && (request.word_count || request.device_count || request.once))
		errx(EXIT_USAGE, "attach --saved takes no device and no parameters");
	if (request.saved) {
		target_need_root("attach");
		if (!remembered_attach(request.log))
			exit(EXIT_FAILURE);
		return;
	}

	take_device_word(&request);
	if (!request.word_count && !request.device_count) {
		list_all();
		return;
	}
	if (!request.word_count && list_named(&request))
		return;

	must(typed_words(&edits, request.words, request.word_count, &failure));
	if (request.all)
		strips_name_all(&request);
	target_need_root("attach");
	must(ledmap_read(&edits, &failure));
	if (request.device_count > 1)
		attach_several(&request, &edits);
	else
		edit_attach(request.devices[0], &edits, request.once);
}
