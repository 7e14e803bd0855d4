// SPDX-License-Identifier: GPL-2.0-only
/*
 * Keeping a strip's lights in step with other programs
 *
 * The lights follow what those draw, and ON and OFF share the remembered picture
 * with "apa102ctl on" and "off".
 */

#include "base/clock.h"
#include "light/fixture.h"
#include "strip/devicetree.h"

/* Once a second could hit the dark half of a blink every time. */
#define DARK_READ_SECONDS	0.2

static bool make_lights(struct fixture *fixture, struct error *error)
{
	const struct leds *leds = &fixture->leds;
	struct light whole = {
		.plan = &fixture->plan,
		.album = &fixture->album,
		.span = { 0, fixture->strip.length },
	};
	unsigned int i, index;

	fixture->light_count = 1 + leds->zone_count;
	fixture->lights = calloc(fixture->light_count, sizeof(whole));
	if (!fixture->lights)
		return error_no_memory(error);

	fixture->lights[0] = whole;
	for (i = 0; i < leds->zone_count; i++) {
		struct light *zone = &fixture->lights[1 + i];

		*zone = whole;
		zone->span = (struct span){ leds->zones[i].first, leds->zones[i].last + 1 };
		zone->is_zone = true;
		for (index = zone->span.first; index < zone->span.end; index++)
			fixture->plan.pixels[index].is_in_zone = true;
	}
	return true;
}

static void free_lights(struct fixture *fixture)
{
	free(fixture->lights);
	album_free(&fixture->album);
	plan_free(&fixture->plan);
	leds_close(&fixture->leds);
}

bool fixture_open(struct fixture *fixture, const struct strip *strip,
		  void (*warn)(const struct error *error), struct error *error)
{
	*fixture = (struct fixture){
		.strip = *strip,
		.warn = warn,
		.flasher = { .plan = &fixture->plan, .due = NEVER },
		.fade.fd = -1,
		.read_due = NEVER,
	};
	if (!leds_open(&fixture->leds, &fixture->strip, error))
		return false;

	if (plan_init(&fixture->plan, strip, error) && make_lights(fixture, error) &&
	    painter_open(&fixture->painter, fixture->lights, &fixture->leds, error)) {
		fixture->plan.is_deep = dt_is_hd108(strip);
		return true;
	}
	free_lights(fixture);
	return false;
}

void fixture_close(struct fixture *fixture)
{
	memory_close(&fixture->fade);
	flasher_close(&fixture->flasher);
	painter_close(&fixture->painter);
	free_lights(fixture);
}

/* As for "apa102ctl toggle", a dark moment in another command's animation is not OFF. */
static void follow(struct fixture *fixture, struct light *light, double now)
{
	light->is_blinking = false;
	if (light_is_lit(light)) {
		light->last_lit = now;
	} else if (claim_is_held(fixture->painter.canvas.device.fd, light->span.first,
				 light->span.end)) {
		light->is_blinking = now < light->last_lit + LAMP_DARK_SECONDS;
		if (light->is_blinking || now < fixture->last_update + LAMP_DARK_SECONDS)
			fixture->read_due = now + DARK_READ_SECONDS;
	} else {
		light->last_lit = 0;
	}
}

static bool read_strip(struct fixture *fixture, struct error *error)
{
	double now = clock_now();
	size_t i;

	if (!watch_read(&fixture->painter.watch, NULL, error))
		return false;
	fixture->read_due = NEVER;
	for (i = 0; i < fixture->light_count; i++)
		follow(fixture, &fixture->lights[i], now);
	fixture->has_read = true;
	return true;
}

/* Reading a long strip each second would cost more than all else that an idle service does. */
bool fixture_refresh(struct fixture *fixture, struct error *error)
{
	char frames_sent[STRIP_TEXT_SIZE], current_ma[STRIP_TEXT_SIZE];

	/* While the bus is stalled, only the current tells of a new picture. */
	if (!strip_read_text(&fixture->strip, "current_ma", current_ma, error) ||
	    !strip_read_text(&fixture->strip, "frames_sent", frames_sent, error))
		return false;
	if (!strcmp(frames_sent, fixture->frames_sent) && !strcmp(current_ma, fixture->current_ma))
		return true;

	memcpy(fixture->frames_sent, frames_sent, sizeof(frames_sent));
	memcpy(fixture->current_ma, current_ma, sizeof(current_ma));
	fixture->last_update = clock_now();
	return read_strip(fixture, error);
}

/* If this fails, the light still has the picture that it last saw. */
static void recall(struct fixture *fixture, struct light *light)
{
	struct color *frame = fixture->plan.frame;
	struct error warning, error;

	if (fixture->memory_is_stale)
		return;
	if (!lamp_recall_colors(&fixture->strip, frame, &warning, &error))
		fixture->warn(&error);
	else if (warning.code)
		fixture->warn(&warning);
	else
		light_recall(light, frame);
}

static void remember(struct fixture *fixture, struct light *light)
{
	struct color *frame = fixture->plan.frame;
	bool *pixels = fixture->painter.marks;
	struct error error;
	unsigned int i;

	light_fill_in(light, frame);
	for (i = 0; i < fixture->plan.length; i++)
		pixels[i] = i >= light->span.first && i < light->span.end;

	fixture->memory_is_stale = !lamp_remember_colors(&fixture->strip, frame, pixels, &error);
	if (fixture->memory_is_stale)
		fixture->warn(&error);
}

/* Otherwise "apa102ctl off" would take a half-faded frame for the picture. */
static void mark_fading(struct fixture *fixture, double now)
{
	bool *pixels = fixture->painter.marks;
	struct error ignored;
	unsigned int i;

	fixture->fade_end = now;
	for (i = 0; i < fixture->plan.length; i++) {
		const struct pixel *pixel = &fixture->plan.pixels[i];

		pixels[i] = now < pixel->transition.end && !pixel->intent.is_on &&
			    !color_equal(pixel->transition.from, BLACK) && !pixel->has_trigger;
		if (pixels[i])
			fixture->fade_end = fmax(fixture->fade_end, pixel->transition.end);
	}

	if (fixture->fade_end > now && !fixture->memory_is_stale &&
	    memory_open(&fixture->fade, &fixture->strip, false, &ignored)) {
		memory_mark_fading(&fixture->fade, pixels);
		memory_unlock(&fixture->fade);
	}
}

/* A strip that "apa102ctl fade off" is dimming counts as off already. */
static void count_fade_as_off(struct fixture *fixture)
{
	struct light *whole = fixture->lights;
	unsigned int i;

	if (!light_is_on(whole) || !lamp_is_faded(&fixture->strip))
		return;

	light_note_lit(whole);
	whole->is_blinking = false;
	for (i = 0; i < fixture->plan.length; i++)
		pixel_adopt(&fixture->plan.pixels[i], BLACK);
}

static void apply(struct fixture *fixture, struct light *light, const struct light_command *command)
{
	bool has_color = light_command_has_color(command);
	bool has_brightness = command->look.brightness;
	bool was_on, turns_off, keeps_picture;
	struct light *other;
	struct error error;

	/* Close our own fade's mark first, or it would be taken for that of apa102ctl. */
	memory_close(&fixture->fade);
	if (!light->is_zone && !has_color && !command->flash)
		count_fade_as_off(fixture);

	was_on = light_is_on(light);
	turns_off = light_is_turned_off_by(light, command);
	/* OFF for a light that is off neither needs the remembered picture, nor changes it. */
	keeps_picture = turns_off && !was_on && !has_color && !has_brightness;

	/* A colour with a brightness replaces all of the picture. */
	if (!was_on && !keeps_picture && !(has_color && has_brightness))
		recall(fixture, light);
	light_obey(light, command, clock_now());
	if (command->flash && !flasher_start(&fixture->flasher, &fixture->strip, &error))
		fixture->warn(&error);
	fixture->ends_ramp |= turns_off && !light->is_zone;
	if (turns_off && !keeps_picture)
		remember(fixture, light);
	mark_fading(fixture, clock_now());

	/* The command ends another's animation, so what is dark now is off. */
	for (other = fixture->lights; other < fixture->lights + fixture->light_count; other++) {
		if (other == light || !light->is_zone) {
			other->is_blinking = false;
			other->last_lit = turns_off ? 0 : other->last_lit;
		}
	}
}

static bool obey_waiting(struct fixture *fixture, struct error *error)
{
	struct light_command *command = &fixture->command;
	struct light *light = fixture->commanded;

	if (!light)
		return true;

	fixture->commanded = NULL;
	if (!fixture->has_read && !read_strip(fixture, error))
		return false;
	if ((command->transition || command->has_effect) &&
	    !strip_read_gamma(&fixture->strip, fixture->plan.stage.gamma, error))
		return false;

	light_reduce(light, command, clock_now());
	apply(fixture, light, command);
	painter_wake(&fixture->painter);
	/* If triggers own all its pixels, a command causes no update, and must not seem obeyed. */
	*fixture->frames_sent = '\0';
	return true;
}

bool fixture_submit(struct fixture *fixture, struct light *light,
		    const struct light_command *command, struct error *error)
{
	/* Skipping what is outdated lets even a long strip keep up with a flood. */
	if (!(fixture->commanded == light && light_command_outdates(command, &fixture->command)) &&
	    !obey_waiting(fixture, error))
		return false;

	fixture->commanded = light;
	fixture->command = *command;
	return true;
}

double fixture_prepare(struct fixture *fixture, struct pollfd *fd)
{
	double due = fmin(painter_prepare(&fixture->painter, fd), fixture->read_due);

	fixture->has_read = false;
	return fixture->commanded ? 0 : fmin(due, fixture->flasher.due);
}

/* As after "apa102ctl off". It comes after the dark frame, so nobody sees the brightness jump. */
static void end_ramp(struct fixture *fixture)
{
	struct painter *painter = &fixture->painter;

	if (!fixture->ends_ramp || painter->due != NEVER || painter->is_claiming)
		return;

	fixture->ends_ramp = false;
	if (!light_is_on(fixture->lights))
		claim_finish_brightness(painter->canvas.device.fd);
}

bool fixture_step(struct fixture *fixture, struct error *error)
{
	double now = clock_now();
	struct error warning;

	if (!obey_waiting(fixture, error) || !painter_step(&fixture->painter, error))
		return false;
	if (!flasher_step(&fixture->flasher, &warning))
		fixture->warn(&warning);
	end_ramp(fixture);
	if (now >= fixture->fade_end || fixture->painter.due == NEVER)
		memory_close(&fixture->fade);
	return now < fixture->read_due || read_strip(fixture, error);
}
