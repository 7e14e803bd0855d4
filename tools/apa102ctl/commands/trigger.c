// SPDX-License-Identifier: GPL-2.0-only
/* The command trigger: let the kernel drive some pixels */

#include "base/event.h"
#include "commands/commands.h"
#include "common/fail.h"
#include "common/paths.h"
#include "draw/draw.h"
#include "draw/hint.h"
#include "draw/paint.h"
#include "lamp/snapshot.h"
#include "text/pixels.h"
#include "text/words.h"
#include "triggers/batch.h"
#include "triggers/offer.h"
#include "triggers/selection.h"

struct trigger_run {
	const struct request *request;
	char *pixels;
	/* For each of the request's strips */
	struct selection selections[MAX_STRIPS];
	struct batch batch;
};

static void select_leds(struct trigger_run *run, bool remove)
{
	size_t i;

	for (i = 0; i < run->request->strip_count; i++)
		selection_find(&run->selections[i], &run->request->strips[i], run->pixels, remove);
}

/* Every LED is offered the same triggers, so the first will do. */
static void read_offer(const struct trigger_run *run, struct offer *offer)
{
	const struct selection *selection = run->selections;
	size_t i;

	for (i = 1; !selection->count && i < run->request->strip_count; i++)
		selection++;
	if (!selection->count) {
		/* This exits with the reason. */
		selection_find(&(struct selection){ }, run->request->strips, run->pixels, false);
		exit(EXIT_FAILURE);
	}
	offer_read(offer, selection->leds.folder, selection->names[0]);
}

static void list_triggers(struct trigger_run *run)
{
	const struct selection *each = run->selections, *end = each + run->request->strip_count;
	struct offer offer;
	size_t i;

	select_leds(run, true);
	read_offer(run, &offer);
	for (; each < end; each++)
		for (i = 0; i < each->count; i++)
			offer_mark_active(&offer, each->leds.folder, each->names[i]);
	offer_print(&offer);
}

static void plan(struct trigger_run *run, const struct setup *given)
{
	const struct selection *each = run->selections, *end = each + run->request->strip_count;
	size_t i;

	for (; each < end; each++)
		for (i = 0; i < each->count; i++)
			batch_add(&run->batch, each->leds.folder, each->names[i], given);
}

/* A running animation gives the pixels up. After a failure, they get their picture back. */
static void take_over(struct trigger_run *run)
{
	size_t i, count = run->request->strip_count;
	struct snapshot pictures[MAX_STRIPS];
	struct canvas_wish wishes[MAX_STRIPS];
	struct canvas canvases[MAX_STRIPS];
	struct error ignored;
	bool ok;

	for (i = 0; i < count; i++) {
		draw_open(&canvases[i], &run->request->strips[i]);
		wishes[i].canvas = &canvases[i];
		wishes[i].pixels = run->selections[i].pixels;
	}
	canvas_take_several(wishes, count, CLAIM_FOR_GOOD);
	for (i = 0; i < count; i++)
		must(snapshot_take_held(&pictures[i], &canvases[i], true, &failure));

	ok = batch_apply(&run->batch);
	for (i = 0; !ok && i < count; i++)
		snapshot_put_back(&pictures[i], &canvases[i], &ignored);
	must(ok);

	for (i = 0; i < count; i++) {
		snapshot_free(&pictures[i]);
		must(device_sync(&canvases[i].device, &failure));
		draw_close(&canvases[i]);
	}
}

/* A pixel's own trigger goes before its zone's. */
static void say_if_overruled(const struct selection *selection)
{
	char own[LED_TEXT_SIZE];
	unsigned int i;

	for (i = 0; i < selection->leds.strip->length; i++) {
		if (selection->through_zone[i] && leds_trigger(&selection->leds, i, own)) {
			hint_owner(selection->leds.strip, NULL, i, own);
			return;
		}
	}
}

/* The kernel takes all of these in silence. */
static void say_if_idle(const struct trigger_led *led, const struct setup *given)
{
	const struct trigger_kind *kind = given->kind;
	char **hardware = path_matches(kind->hardware ?: "/");
	struct setup now;
	size_t i;

	for (i = 0; kind->files[i].name; i++)
		if (given->values[i])
			value_warn_if_absent(&kind->files[i], given->values[i]);
	if (!*hardware)
		warnx("warning: %s %s", kind->name, kind->lack);
	strings_free(&hardware);

	setup_read(&now, led->folder, led->name);
	if (setup_shows_nothing(&now))
		warnx("warning: every switch of %s is off, so %s stays dark", now.name, led->name);
}

static void set_trigger(struct trigger_run *run, char *const *words, size_t count)
{
	const struct offered *trigger;
	struct setup given;
	struct offer offer;
	size_t i;

	select_leds(run, false);
	read_offer(run, &offer);
	trigger = offer_find(&offer, *words);
	setup_parse(&given, trigger->name, words + 1, count - 1);
	plan(run, &given);
	offer_load(trigger);
	if (setup_needs_blink(&run->batch.leds->after))
		offer_load(offer_find(&offer, BLINK_TRIGGER));
	take_over(run);

	say_if_idle(run->batch.leds, &given);
	for (i = 0; i < run->request->strip_count; i++) {
		say_if_overruled(&run->selections[i]);
		hint_dimmed(&run->request->strips[i]);
	}
}

/* It claims no pixels, so a running animation spreads to those that become free. */
static void remove_triggers(struct trigger_run *run, char *const *words, size_t count)
{
	const struct request *request = run->request;
	struct setup given;
	size_t i;

	setup_parse(&given, "none", words + 1, count - 1);
	select_leds(run, true);
	plan(run, &given);
	must(batch_apply(&run->batch));

	if (count > 1)
		paint(request->strips, request->strip_count,
		      &(struct stroke){ run->pixels, given.color }, 1);
	for (i = 0; count == 1 && i < request->strip_count; i++)
		hint_triggers(&request->strips[i], run->selections[i].pixels);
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
	size_t used, count = request->word_count;
	struct trigger_run run = { .request = request };
	char **words = request->words;

	if (!count)
		errx(EXIT_USAGE,
		     "trigger needs pixels, as in: trigger 0 heartbeat red\n"
		     "'apa102ctl trigger all' lists the choices.");
	if (*kind_find(words[0])->name && !is_zone(request->strips, words[0]))
		errx(EXIT_USAGE, "the pixels come first, as in: trigger %s %s",
		     text_is(words[0], "none") ? "all" : "0", words[0]);

	used = pixels_count_words(words, count);
	run.pixels = join_words(words, used);
	hint_rectangle(request->strips, request->strip_count, run.pixels);
	words += used;
	count -= used;

	/* Ctrl-C must not leave a trigger half set up. */
	event_catch_stop();
	if (!count) {
		list_triggers(&run);
	} else if (text_is_one_of(*words, "none off")) {
		remove_triggers(&run, words, count);
	} else {
		refuse_other_order(run.pixels, words, count);
		set_trigger(&run, words, count);
	}
	event_die_if_stopped();
}
