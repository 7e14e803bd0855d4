// SPDX-License-Identifier: GPL-2.0-only
/* The command trigger: let the kernel drive some pixels */

#include <glob.h>
#include <stdio.h>

#include "commands/commands.h"
#include "common/event.h"
#include "common/fail.h"
#include "draw/draw.h"
#include "draw/hint.h"
#include "draw/paint.h"
#include "strip/picture.h"
#include "text/pixels.h"
#include "text/words.h"
#include "triggers/batch.h"
#include "triggers/offer.h"
#include "triggers/targets.h"
#include "triggers/value.h"

struct job {
	const struct request *request;
	char *pixels;
	/* For each of the request's strips */
	struct targets targets[MAX_STRIPS];
	struct batch batch;
};

static void find_targets(struct job *job, bool remove)
{
	size_t i;

	for (i = 0; i < job->request->strip_count; i++)
		targets_find(&job->targets[i], &job->request->strips[i], job->pixels, remove);
}

/* Every LED is offered the same triggers, so the first will do. */
static void read_offer(const struct job *job, struct offer *offer)
{
	const struct targets *targets = job->targets;
	size_t i;

	for (i = 1; !targets->count && i < job->request->strip_count; i++)
		targets++;
	if (!targets->count) {
		/* This exits with the reason. */
		targets_find(&(struct targets){ }, job->request->strips, job->pixels, false);
		exit(EXIT_FAILURE);
	}
	offer_read(offer, targets->leds.folder, targets->names[0]);
}

static void mark_active(const struct targets *targets, const struct offer *offer, bool *active)
{
	char name[LED_TEXT_SIZE];
	size_t i, n;

	for (i = 0; i < targets->count; i++) {
		led_trigger(targets->leds.folder, targets->names[i], name);
		for (n = 0; n < offer->count; n++)
			active[n] |= !strcmp(name, offer->triggers[n].name);
	}
}

static void print_choice(const struct offered *trigger, bool active)
{
	const char *summary = kind_find(trigger->name)->summary;
	const char *state = active ? "(in use)" : *trigger->module ? "(not loaded)" : "";

	printf("%-*s%s%s%s%s\n", *summary || *state ? 16 : 0, trigger->name,
	       *summary ? " " : "", summary, *state ? " " : "", state);
}

/* Those that have a summary are of most use, and come last, where a terminal shows them. */
static void list_choices(struct job *job)
{
	struct offer offer;
	bool *active;
	size_t i;
	int pass;

	find_targets(job, true);
	read_offer(job, &offer);
	active = xcalloc(offer.count, sizeof(*active));
	for (i = 0; i < job->request->strip_count; i++)
		mark_active(&job->targets[i], &offer, active);

	for (pass = 0; pass < 2; pass++)
		for (i = 0; i < offer.count; i++)
			if (pass == !!*kind_find(offer.triggers[i].name)->summary)
				print_choice(&offer.triggers[i], active[i]);
	free(active);
	free(offer.triggers);
}

static void plan(struct job *job, const struct setup *given)
{
	const struct targets *targets;
	size_t i;

	for (targets = job->targets; targets < job->targets + job->request->strip_count; targets++)
		for (i = 0; i < targets->count; i++)
			batch_add(&job->batch, targets->leds.folder, targets->names[i], given);
}

/* A running animation gives the pixels up. After a failure, they get their picture back. */
static void take_over(struct job *job)
{
	size_t i, count = job->request->strip_count;
	struct picture pictures[MAX_STRIPS];
	struct canvas_wish wishes[MAX_STRIPS];
	struct canvas canvases[MAX_STRIPS];
	struct error ignored;
	bool ok;

	for (i = 0; i < count; i++) {
		draw_open(&canvases[i], &job->request->strips[i]);
		wishes[i].canvas = &canvases[i];
		wishes[i].pixels = job->targets[i].pixels;
	}
	canvas_take_several(wishes, count, CLAIM_FOR_GOOD);
	for (i = 0; i < count; i++)
		must(picture_save(&pictures[i], &canvases[i], &failure) &&
		     picture_save_leds(&pictures[i], &failure));

	ok = batch_apply(&job->batch);
	for (i = 0; !ok && i < count; i++)
		picture_restore(&pictures[i], &ignored);
	must(ok);

	for (i = 0; i < count; i++) {
		picture_free(&pictures[i]);
		must(device_sync(&canvases[i].device, &failure));
		draw_close(&canvases[i]);
	}
}

/* A pixel's own trigger goes before its zone's. */
static void say_if_overruled(const struct targets *targets)
{
	char own[LED_TEXT_SIZE];
	unsigned int i;

	for (i = 0; i < targets->leds.strip->length; i++) {
		if (targets->through_zone[i] && leds_trigger(&targets->leds, i, own)) {
			hint_owner(targets->leds.strip, NULL, i, own);
			return;
		}
	}
}

/* Only the kernel's ATA layer reports to the disk triggers. */
static void say_if_no_disk(const char *name)
{
	glob_t ports = { };

	if (!strncmp(name, "disk-", strlen("disk-")) &&
	    glob("/sys/class/ata_port/*", 0, NULL, &ports))
		warnx("warning: %s shows only disks on a SATA port, and this system has none\n"
		      "For an SD card, use the trigger mmc0.", name);
	globfree(&ports);
}

static void set_trigger(struct job *job, char *const *words, size_t count)
{
	const struct offered *trigger;
	struct setup given;
	struct offer offer;
	size_t i;

	find_targets(job, false);
	read_offer(job, &offer);
	trigger = offer_find(&offer, *words);
	setup_parse(&given, trigger->name, words + 1, count - 1);
	plan(job, &given);
	offer_load(trigger);
	take_over(job);

	for (i = 0; given.kind->files[i].name; i++)
		if (given.values[i])
			value_warn_if_absent(&given.kind->files[i], given.values[i]);
	say_if_no_disk(given.name);
	for (i = 0; i < job->request->strip_count; i++) {
		say_if_overruled(&job->targets[i]);
		hint_dimmed(&job->request->strips[i]);
	}
	setup_free(&given);
	free(offer.triggers);
}

/* It claims no pixels, so a running animation spreads to those that become free. */
static void remove_triggers(struct job *job, char *const *words, size_t count)
{
	const struct request *request = job->request;
	struct setup given;
	size_t i;

	setup_parse(&given, "none", words + 1, count - 1);
	find_targets(job, true);
	plan(job, &given);
	must(batch_apply(&job->batch));

	if (count > 1)
		paint(request->strips, request->strip_count,
		      &(struct stroke){ job->pixels, given.color }, 1);
	for (i = 0; count == 1 && i < request->strip_count; i++)
		hint_triggers(&request->strips[i], job->targets[i].pixels);
}

/* A zone may have a label such as "cpu", which is also a trigger's name. */
static bool is_zone(const struct strip *strip, const char *label)
{
	struct leds leds;
	bool found;

	must(leds_open(&leds, strip, &failure));
	found = leds_find_zone(&leds, label);
	leds_close(&leds);
	return found;
}

static void refuse_other_order(const char *pixels, char *const *words, size_t count)
{
	struct color color;

	if (pixels_is_list(words[0]) && !color_parse(words[0], &color))
		errx(EXIT_USAGE, "join pixels with a comma, as in: trigger %s,%s", pixels,
		     join_words(words, count));
	if (count > 1 && !*kind_find(words[0])->name && color_parse(words[0], &color))
		errx(EXIT_USAGE, "the trigger comes before the colour, as in: trigger 0 timer red");
}

void command_trigger(const struct request *request)
{
	size_t i, used, count = request->word_count;
	struct job job = { .request = request };
	char **words = request->words;

	if (!count)
		errx(EXIT_USAGE,
		     "trigger needs pixels, as in: trigger 0 heartbeat red\n"
		     "'apa102ctl trigger all' lists the choices.");
	if (*kind_find(words[0])->name && !is_zone(request->strips, words[0]))
		errx(EXIT_USAGE, "the pixels come first, as in: trigger %s %s",
		     text_is(words[0], "none") ? "all" : "0", words[0]);

	used = pixels_count_words(words, count);
	job.pixels = join_words(words, used);
	hint_rectangle(request->strips, request->strip_count, job.pixels);
	words += used;
	count -= used;

	/* Ctrl-C must not leave a trigger half set up. */
	event_catch_stop();
	if (!count) {
		list_choices(&job);
	} else if (text_is_one_of(*words, "none off")) {
		remove_triggers(&job, words, count);
	} else {
		refuse_other_order(job.pixels, words, count);
		set_trigger(&job, words, count);
	}

	batch_free(&job.batch);
	for (i = 0; i < request->strip_count; i++)
		targets_free(&job.targets[i]);
	free(job.pixels);
	event_die_if_stopped();
}
