// SPDX-License-Identifier: GPL-2.0-only
/*
 * Giving many LEDs their triggers, or none of them
 *
 * Each step is done on all LEDs before the next, so that they wait for udev
 * together, and start together. An LED's files must be written in a set order:
 *
 * - A lit LED stays lit under a trigger that waits for events. Writing 0 to its
 *   brightness darkens it, but also removes the trigger, so that comes first.
 * - Until the LED has its trigger, any frame replaces its colour.
 * - On older kernels, writing the colour in the dark half of a blink can stop
 *   the timer. So the timer rests while the colour is written.
 * - The LED core remembers the brightness of an earlier blink, and uses it again.
 *   It is set to full while the colour is still black.
 */

#include <fcntl.h>
#include <stdio.h>
#include <sys/param.h>
#include <sys/wait.h>
#include <unistd.h>

#include "base/clock.h"
#include "common/array.h"
#include "common/paths.h"
#include "strip/strip.h"
#include "triggers/batch.h"

#define UDEV_PATIENCE_SECONDS	10
/* Without udev, something else may still open the files. */
#define OTHER_PATIENCE_SECONDS	1
#define POLL_SECONDS		0.01
#define MOST_CHILDREN		32

/* Returns 0, or the reason why not as an errno value. */
static int try_access(const struct trigger_led *led, const char *file)
{
	return faccessat(led->folder, PATH("%s/%s", led->name, file), W_OK, 0) ? errno : 0;
}

static bool put(const struct trigger_led *led, const char *file, const char *value)
{
	if (led_put(led->folder, led->name, file, value))
		return true;

	if (errno == ENOENT && !try_access(led, "trigger"))
		return error_set(&failure, ENOENT, "on this system, the trigger %s has no file %s",
				 led->after.name, file);
	if (errno == EINVAL)
		return error_set(&failure, EINVAL, "the kernel refuses %s=%.100s for %s", file,
				 value, led->name);
	return error_from_errno(&failure, "cannot write /sys/class/leds/%s/%s", led->name, file);
}

/* Whether the trigger is started afresh, and so has none of its earlier values */
static bool is_new(const struct trigger_led *led)
{
	return !setup_is(&led->before, led->after.name) || setup_needs_blink(&led->after);
}

/* Whether the file with this @index is to get another value. */
static bool changes(const struct trigger_led *led, int index)
{
	const char *value = led->after.values[index];

	return value && (is_new(led) || strcmp(value, led->before.values[index] ?: ""));
}

static bool has_trigger(const struct trigger_led *led)
{
	char now[LED_TEXT_SIZE];

	led_trigger(led->folder, led->name, now);
	return setup_is(&led->after, now);
}

/* It may be repeated. */
static bool step_choose(const struct trigger_led *led)
{
	const struct trigger_kind *kind = led->after.kind;
	bool blinks_first = setup_needs_blink(&led->after);

	if (has_trigger(led) && !blinks_first)
		return true;
	if (setup_is(&led->after, "none"))
		return put(led, "trigger", "none");

	if (!put(led, "brightness", "0") || !put(led, "multi_intensity", "0 0 0") ||
	    (kind->full_before && !put(led, "brightness", "255")) ||
	    (blinks_first && !put(led, "trigger", BLINK_TRIGGER)) ||
	    !put(led, "trigger", led->after.name))
		return false;

	/* The write succeeds even if the trigger has failed to start. */
	return has_trigger(led) ||
	       error_set(&failure, EINVAL, "the kernel does not start the trigger %s for %s\n%s",
			 led->after.name, led->name, kind->refusal ?: "'sudo dmesg' may tell why.");
}

/* Only now that the trigger is active do its files show what this kernel needs. */
static bool step_check_needs(const struct trigger_led *led)
{
	const struct trigger_file *files = led->after.kind->files;
	int i;

	for (i = 0; files[i].name; i++)
		if (files[i].is_needed && !led->after.values[i] &&
		    try_access(led, files[i].name) != ENOENT)
			return error_set(&failure, EINVAL,
					 "on this system, the trigger %s needs %s=VALUE",
					 led->after.name, files[i].name);
	return true;
}

/* It waits for the files that are not named too, since a script may write them next. */
static bool step_wait_for_udev(const struct trigger_led *led)
{
	const struct trigger_file *files = led->after.kind->files;
	bool has_udev = !access("/run/udev/control", F_OK);
	double deadline = clock_now() + (has_udev ? UDEV_PATIENCE_SECONDS : OTHER_PATIENCE_SECONDS);
	int i;

	for (i = 0; files[i].name; i++) {
		while (!files[i].is_late && try_access(led, files[i].name) == EACCES) {
			if (clock_now() >= deadline)
				return error_set(&failure, EACCES,
						 "udev has not opened the file %s of %s to your group\n"
						 "Put sudo before the command; 'apa102ctl check' may tell more.",
						 files[i].name, led->name);
			clock_sleep(POLL_SECONDS);
		}
	}
	return true;
}

static bool put_color(const struct trigger_led *led)
{
	const uint16_t *channel = led->after.color.channel;
	char text[LED_TEXT_SIZE], now[LED_TEXT_SIZE];

	snprintf(text, sizeof(text), "%u %u %u", color_narrow(channel[0]), color_narrow(channel[1]),
		 color_narrow(channel[2]));
	return (led_get(led->folder, led->name, "multi_intensity", now) && !strcmp(now, text)) ||
	       put(led, "multi_intensity", text);
}

/* An earlier delay that is too long for the table has no value. */
static const char *delay(const struct trigger_led *led, const char *file)
{
	return setup_value(&led->after, file) ?: USUAL_DELAY;
}

/* With a delay_on of 0 the timer rests, dark. With both delays at 0 it would blink. */
static bool prepare_timer(const struct trigger_led *led)
{
	const char *off = delay(led, "delay_off");

	return put(led, "delay_off", strcmp(off, "0") ? off : USUAL_DELAY) &&
	       put(led, "delay_on", "0") && put(led, "multi_intensity", "0 0 0") &&
	       put(led, "brightness", "255") && put(led, "delay_on", "0") && put_color(led);
}

static bool start_timer(const struct trigger_led *led)
{
	return put(led, "delay_on", delay(led, "delay_on")) &&
	       (strcmp(delay(led, "delay_off"), "0") || put(led, "delay_off", "0"));
}

static bool put_file(const struct trigger_led *led, int index)
{
	const struct trigger_file *file = &led->after.kind->files[index];
	const char *value = led->after.values[index];

	/* A file for one speed exists only while the device has that speed. */
	if (put(led, file->name, value) ||
	    (file->is_late && failure.code == ENOENT && !strcmp(value, "0")))
		return true;

	if (file->is_late && failure.code == EACCES)
		error_append(&failure, "\nudev does not open this file, so it needs sudo.");
	if (file->is_late && failure.code == ENOENT)
		error_append(&failure, "\nThe device or the kernel does not know that speed.");
	if (failure.code == EINVAL && !strncmp(file->name, "link", strlen("link")))
		error_append(&failure, "\nlink=1 does not go with a file for one speed.");
	return false;
}

static bool is_starter(const struct trigger_file *file)
{
	return file->type == FILE_ACTION || file->type == FILE_PATTERN || file->type == FILE_REPEAT;
}

/* netdev refuses some modes beside others, so those that go off come first. */
static bool put_settings(const struct trigger_led *led, bool zeros)
{
	const struct trigger_file *files = led->after.kind->files;
	int i;

	for (i = 0; files[i].name; i++)
		if (changes(led, i) && files[i].type != FILE_DEVICE && !is_starter(&files[i]) &&
		    zeros == !strcmp(led->after.values[i], "0") && !put_file(led, i))
			return false;
	return true;
}

static bool step_prepare(const struct trigger_led *led)
{
	const struct setup *after = &led->after;
	const struct trigger_file *first = after->kind->files;

	if (setup_is(after, "none"))
		return true;
	if (setup_is(after, "timer"))
		return prepare_timer(led);

	if (is_new(led) && after->kind->full_after && !put(led, "brightness", "255"))
		return false;
	/* netdev shows nothing until it has its device, and only then has all its files. */
	if (first->name && first->type == FILE_DEVICE && changes(led, 0) && !put_file(led, 0))
		return false;
	return put_color(led) && put_settings(led, true) && put_settings(led, false);
}

/* A pattern that has run its number of times starts again only when repeat is written. */
static bool step_start(const struct trigger_led *led)
{
	const struct trigger_file *files = led->after.kind->files;
	int i;

	if (setup_is(&led->after, "timer"))
		return start_timer(led);

	for (i = 0; files[i].name; i++) {
		const char *value = led->after.values[i];

		if (!value || !is_starter(&files[i]))
			continue;
		/* transient ignores a 1 while it is active, and oneshot fires on a 0 too. */
		if (!strcmp(files[i].name, "activate") && !put(led, files[i].name, "0"))
			return false;
		if (strcmp(value, "0") && !put_file(led, i))
			return false;
	}
	return true;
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

static bool run_steps(const struct batch *batch, bool is_undoing)
{
	if (batch->count > 1)
		choose_side_by_side(batch);
	return for_each(batch, step_choose) && (is_undoing || for_each(batch, step_check_needs)) &&
	       for_each(batch, step_wait_for_udev) && for_each(batch, step_prepare) &&
	       for_each(batch, step_start);
}

void batch_add(struct batch *batch, int folder, const char *name, const struct setup *given)
{
	struct trigger_led led = { .folder = folder, .name = name };

	setup_read(&led.before, folder, name);
	if (setup_is(given, "none") && setup_is(&led.before, "none"))
		return;

	setup_complete(&led.after, given, &led.before);
	errno = try_access(&led, "trigger");
	must(!errno || error_set(&failure, errno, "no permission to change %s\n" STRIP_GROUP_ADVICE,
				 name));
	*(struct trigger_led *)array_add(&batch->leds, &batch->count, sizeof(led)) = led;
}

bool batch_apply(struct batch *batch)
{
	struct trigger_led *led;
	struct error first;

	if (run_steps(batch, false))
		return true;

	first = failure;
	for (led = batch->leds; led < batch->leds + batch->count; led++) {
		led->after = led->before;
		setup_read(&led->before, led->folder, led->name);
	}
	if (!run_steps(batch, true))
		error_append(&first, "\nPutting the earlier triggers back has failed too: %s",
			     failure.message);
	failure = first;
	return false;
}
