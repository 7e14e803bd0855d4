// SPDX-License-Identifier: GPL-2.0-only
/* Giving many LEDs their triggers, or none of them */

#include <sys/param.h>
#include <sys/wait.h>
#include <unistd.h>

#include "common/fail.h"
#include "triggers/batch.h"

#define MOST_CHILDREN	32

void batch_add(struct batch *batch, int folder, const char *name, const struct setup *given)
{
	struct trigger_led led = { .folder = folder };

	setup_read(&led.before, folder, name);
	if (setup_is(given, "none") && setup_is(&led.before, "none"))
		return;

	setup_complete(&led.after, given, &led.before);
	led.name = xstrdup(name);
	must(step_check_access(&led));

	batch->leds = reallocarray(batch->leds, batch->count + 1, sizeof(led));
	must(batch->leds || error_no_memory(&failure));
	batch->leds[batch->count++] = led;
}

void batch_free(struct batch *batch)
{
	size_t i;

	for (i = 0; i < batch->count; i++) {
		free(batch->leds[i].name);
		setup_free(&batch->leds[i].before);
		setup_free(&batch->leds[i].after);
	}
	free(batch->leds);
}

/*
 * The kernel sleeps for an RCU grace period whenever a trigger comes or goes, which
 * adds up to many seconds on a long strip. Child processes sleep side by side.
 * What they fail to do is tried again, and reported, by the caller.
 */
static void choose_side_by_side(const struct batch *batch)
{
	size_t i, child, count = MIN(batch->count, MOST_CHILDREN);
	pid_t pids[MOST_CHILDREN];

	for (child = 0; child < count; child++) {
		pids[child] = fork();
		if (pids[child])
			continue;
		for (i = child; i < batch->count; i += count)
			step_choose(&batch->leds[i]);
		_exit(EXIT_SUCCESS);
	}
	for (child = 0; child < count; child++)
		while (pids[child] > 0 && waitpid(pids[child], NULL, 0) < 0 && errno == EINTR)
			;
}

static bool for_each(const struct batch *batch, bool (*step)(const struct trigger_led *led))
{
	size_t i;

	for (i = 0; i < batch->count; i++)
		if (!step(&batch->leds[i]))
			return false;
	return true;
}

static bool run_steps(const struct batch *batch)
{
	if (batch->count > 1)
		choose_side_by_side(batch);
	return for_each(batch, step_choose) && for_each(batch, step_wait_for_udev) &&
	       for_each(batch, step_prepare) && for_each(batch, step_start);
}

bool batch_apply(struct batch *batch)
{
	struct trigger_led *led;
	struct error first;

	if (run_steps(batch))
		return true;

	first = failure;
	for (led = batch->leds; led < batch->leds + batch->count; led++) {
		setup_free(&led->after);
		led->after = led->before;
		setup_read(&led->before, led->folder, led->name);
	}
	if (!run_steps(batch))
		error_append(&first, "\nPutting the earlier triggers back has failed too: %s",
			     failure.message);
	failure = first;
	return false;
}
