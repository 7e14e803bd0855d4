// SPDX-License-Identifier: GPL-2.0-only
/* Applying commands, with ON and OFF sharing their picture with "apa102ctl on" and "off" */

#include "base/clock.h"
#include "log.h"
#include "obey.h"
#include "settings/apply.h"

static void warn_of(const struct error *error)
{
	log_limited("%.*s", (int)strcspn(error->message, "\n"), error->message);
}

/* If this fails, the light still has the picture that it last saw. */
static void recall(struct fixture *fixture, struct dimmer *dimmer)
{
	struct color *frame = fixture->plan.frame;
	struct error warning, error;

	if (fixture->memory_is_stale)
		return;
	if (!lamp_recall_colors(&fixture->strip, frame, &warning, &error))
		warn_of(&error);
	else if (warning.code)
		warn_of(&warning);
	else
		dimmer_recall(dimmer, &fixture->plan, frame);
}

static void remember(struct fixture *fixture, const struct dimmer *dimmer)
{
	struct plan *plan = &fixture->plan;
	bool *pixels = fixture->painter.marks;
	struct error error;
	unsigned int i;

	dimmer_fill_in(dimmer, plan->frame);
	for (i = 0; i < plan->length; i++) {
		pixels[i] = i >= dimmer->first && i < dimmer->end;
		if (plan->pixels[i].has_trigger)
			plan->frame[i] = BLACK;
	}

	fixture->memory_is_stale = !lamp_remember_colors(&fixture->strip, plan->frame, pixels,
							 &error);
	if (fixture->memory_is_stale)
		warn_of(&error);
}

/* Otherwise "apa102ctl off" would take a half-faded frame for the picture. */
static void mark_fading(struct fixture *fixture, double now)
{
	const struct plan *plan = &fixture->plan;
	bool *pixels = fixture->painter.marks;
	struct error ignored;
	unsigned int i;

	fixture->fade_end = now;
	for (i = 0; i < plan->length; i++) {
		const struct pixel *pixel = &plan->pixels[i];

		pixels[i] = now < pixel->transition.end && !color_equal(pixel->from, BLACK) &&
			    color_equal(plan->steady[i], BLACK) && !pixel->has_trigger;
		if (pixels[i])
			fixture->fade_end = fmax(fixture->fade_end, pixel->transition.end);
	}

	if (fixture->fade_end > now && !fixture->memory_is_stale &&
	    memory_open(&fixture->fade, &fixture->strip, false, &ignored)) {
		memory_mark_fading(&fixture->fade, pixels);
		memory_unlock(&fixture->fade);
	}
}

static void apply(struct fixture *fixture, struct dimmer *dimmer, const struct command *command)
{
	bool has_look = command->brightness || command->has_color, turns_off, was_on;
	size_t i;

	/* A strip that "apa102ctl fade off" is dimming counts as off already. */
	memory_close(&fixture->fade);
	if (dimmer == &fixture->lights->dimmer && dimmer->is_on && !command->has_color &&
	    !command->flash && lamp_is_faded(&fixture->strip))
		dimmer->is_on = false;

	was_on = dimmer->is_on;
	turns_off = dimmer_is_turned_off_by(dimmer, command);
	if (!was_on && (!turns_off || has_look) && !(command->brightness && command->has_color))
		recall(fixture, dimmer);
	dimmer_obey(dimmer, &fixture->plan, command, clock_now());
	if (turns_off && (was_on || has_look))
		remember(fixture, dimmer);
	mark_fading(fixture, clock_now());

	for (i = 0; i < fixture->light_count; i++) {
		struct fixture_light *light = &fixture->lights[i];

		/* A command for one zone changes nothing for the others. */
		if (light->dimmer.end <= dimmer->first || light->dimmer.first >= dimmer->end)
			continue;
		dimmer_follow(&light->dimmer, &fixture->plan, dimmer);
		if (turns_off && (dimmer == &light->dimmer || dimmer == &fixture->lights->dimmer))
			light->on_until = 0;
	}
}

static bool obey_command(struct fixture *fixture, struct error *error)
{
	const struct command *command = &fixture->command;
	struct fixture_light *light = fixture->commanded;

	fixture->commanded = NULL;
	if (!fixture->has_looked && !fixture_look(fixture, error))
		return false;
	if ((command->transition || command->effect) &&
	    !strip_read_gamma(&fixture->strip, fixture->plan.stage.gamma, error))
		return false;

	apply(fixture, &light->dimmer, command);
	painter_wake(&fixture->painter);
	*light->told = '\0';
	fixture_answer(fixture);
	return true;
}

static void write_brightness(struct fixture *fixture)
{
	struct values values = { };
	struct error error;

	memcpy(values.of[SETTING_BRIGHTNESS], fixture->new_brightness, STRIP_TEXT_SIZE);
	*fixture->new_brightness = '\0';
	if (!settings_resolve(&fixture->strip, &values, &error) ||
	    !settings_apply(&fixture->strip, &values, 1, &error))
		warn_of(&error);

	*fixture->told_brightness = '\0';
	fixture_answer(fixture);
}

bool obey_waiting(struct fixture *fixture, struct error *error)
{
	if (*fixture->new_brightness)
		write_brightness(fixture);
	return !fixture->commanded || obey_command(fixture, error);
}

bool obey_take_command(struct fixture *fixture, struct fixture_light *light,
		       const struct broker_message *message, struct error *error)
{
	struct command command;

	if (!command_parse(&command, message->payload, message->size, error))
		return false;

	/* Skipping what is outdated lets even a long strip keep up with a flood. */
	if (fixture->commanded &&
	    !(fixture->commanded == light && command_outdates(&command, &fixture->command)) &&
	    !obey_command(fixture, error))
		return false;
	fixture->commanded = light;
	fixture->command = command;
	return true;
}

bool obey_take_brightness(struct fixture *fixture, const struct broker_message *message,
			  struct error *error)
{
	char text[COMMAND_MOST_BYTES + 1];

	return command_copy_text(text, message->payload, message->size, error) &&
	       (setting_parse(SETTING_BRIGHTNESS, text, fixture->new_brightness) ||
		error_set(error, ERROR_USAGE, "'%.60s' is not 0 to 255, or 0%% to 100%%", text));
}
