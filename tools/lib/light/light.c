// SPDX-License-Identifier: GPL-2.0-only
/*
 * What state a light's pixels amount to, and what a command does to them
 *
 * Both work on the light's picture: the intents that its pixels have when it is on.
 * That is taken into @plan->picture, and a command then puts it back changed.
 */

#include <math.h>
#include <sys/param.h>

#include "light/light.h"

/* The low bits of a picture's id are a colour, with 8 for each channel. */
#define ID_COLOR_BITS	24

static unsigned int length_of(const struct light *light)
{
	return light->span.end - light->span.first;
}

/* A heartbeat on one pixel must not switch the light on and off. */
static bool skips_triggers(const struct light *light)
{
	for (unsigned int i = light->span.first; i < light->span.end; i++)
		if (!light->plan->pixels[i].has_trigger)
			return true;
	return false;
}

static bool counts(const struct pixel *pixel, bool skips)
{
	return !skips || !pixel->has_trigger;
}

bool light_is_lit(const struct light *light)
{
	const struct pixel *pixels = light->plan->pixels;
	bool skips = skips_triggers(light);

	for (unsigned int i = light->span.first; i < light->span.end; i++)
		if (pixels[i].intent.is_on && counts(&pixels[i], skips))
			return true;
	return false;
}

bool light_is_on(const struct light *light)
{
	return light->is_blinking || light_is_lit(light);
}

void light_note_lit(struct light *light)
{
	struct pixel *pixels = light->plan->pixels;

	if (light_is_lit(light))
		for (unsigned int i = light->span.first; i < light->span.end; i++)
			pixels[i].was_on = pixels[i].intent.is_on;
}

/* What a picture amounts to */
struct summary {
	/* All pixels have the same intent. */
	bool is_even;
	/* That intent, or else the average colour with the brightest pixel's brightness */
	struct intent intent;
};

/* A pixel's strongest channel, on the scale of a brightness */
static double strength(const struct intent *intent)
{
	return intent->brightness * color_peak(intent->color) / COLOR_MAX;
}

static struct intent average(const struct light *light, bool skips)
{
	struct intent all = { .is_on = true };
	double sum[CHANNELS] = { 0 }, most;
	int c;

	for (unsigned int i = light->span.first; i < light->span.end; i++) {
		const struct intent *intent = &light->plan->picture[i];
		struct color hue = intent_hue(intent);

		if (!intent->is_on || !counts(&light->plan->pixels[i], skips))
			continue;
		/* It has a temperature only if all lit pixels have the same. */
		all.kelvin = !all.brightness || all.kelvin == intent->kelvin ? intent->kelvin : 0;
		all.brightness = MAX(all.brightness, strength(intent));
		for (c = 0; c < CHANNELS; c++)
			sum[c] += hue.channel[c] * intent->brightness;
	}

	most = fmax(fmax(sum[0], sum[1]), sum[2]);
	for (c = 0; c < CHANNELS; c++)
		all.color.channel[c] = lround(COLOR_MAX * sum[c] / most);
	return all;
}

/*
 * Sum up a picture that lights something. One that does not gets all pixels lit. Those
 * that do not count take the outcome as their intent, to join in when their trigger ends.
 */
static struct summary summarize(const struct light *light)
{
	const struct pixel *pixels = light->plan->pixels;
	struct intent *picture = light->plan->picture, *last = NULL;
	struct summary summary = { .is_even = true };
	bool skips = skips_triggers(light), lights_any = false;

	for (unsigned int i = light->span.first; i < light->span.end; i++)
		lights_any |= picture[i].is_on && counts(&pixels[i], skips);

	for (unsigned int i = light->span.first; i < light->span.end; i++) {
		if (!counts(&pixels[i], skips))
			continue;
		picture[i].is_on |= !lights_any;
		summary.is_even = summary.is_even && (!last || intent_equal(last, &picture[i]));
		last = &picture[i];
	}
	summary.intent = summary.is_even ? *last : average(light, skips);

	for (unsigned int i = light->span.first; i < light->span.end; i++)
		if (!counts(&pixels[i], skips))
			picture[i] = summary.intent;
	return summary;
}

static struct summary take_picture(const struct light *light)
{
	struct plan *plan = light->plan;
	bool is_lit = light_is_lit(light);

	for (unsigned int i = light->span.first; i < light->span.end; i++) {
		plan->picture[i] = plan->pixels[i].intent;
		if (!is_lit)
			plan->picture[i].is_on = plan->pixels[i].was_on;
	}
	return summarize(light);
}

/* It has a whole brightness and a colour of 8 bits, and neither is 0. */
static struct look look_of(const struct intent *intent)
{
	struct color hue = intent_hue(intent);
	double least = (double)color_widen(1) / color_peak(hue);

	return (struct look){
		.brightness = MAX(lround(intent->brightness), 1),
		.color = color_at_8_bits(color_scale(hue, fmax(least, 1))),
		.kelvin = intent->in_own_color ? 0 : intent->kelvin,
		.effect = intent->effect,
	};
}

/* Whether @look shows the same as @intent, to 8 bits. Nobody can tell that in an effect. */
static bool describes(const struct look *look, const struct intent *intent)
{
	struct color told = color_scale(look->color, (double)look->brightness / FULL_BRIGHTNESS);

	return intent->effect ||
	       color_equal(color_at_8_bits(told), color_at_8_bits(intent_lit_color(intent)));
}

/* Whether no smaller light has a state that tells of this pixel */
static bool is_only_ours(const struct light *light, unsigned int index)
{
	return light->is_zone || !light->plan->pixels[index].is_in_zone;
}

/* One step of FNV-1a */
static uint32_t mix(uint32_t checksum, uint32_t value)
{
	return (checksum ^ value) * 16777619;
}

/*
 * A checksum, and then the average colour of the pixels that are only ours. Front ends
 * store an id for longer than the album lasts, and that colour is then all that is known.
 */
static uint64_t picture_id(const struct light *light)
{
	uint32_t checksum = 2166136261, sum[CHANNELS] = { 0 }, count = 0;
	uint64_t id;
	int c;

	for (unsigned int i = light->span.first; i < light->span.end; i++) {
		const struct intent *intent = &light->plan->picture[i];
		struct color hue = intent_hue(intent), lit;

		count += is_only_ours(light, i);
		if (!intent->is_on)
			continue;

		lit = color_scale(hue, intent->brightness / FULL_BRIGHTNESS);
		checksum = mix(mix(checksum, i), intent->kelvin);
		checksum = mix(mix(checksum, intent->layout.first), intent->layout.end);
		checksum = mix(checksum, intent->effect ? 1 + intent->effect - effects : 0);
		for (c = 0; c < CHANNELS; c++) {
			checksum = mix(checksum, hue.channel[c] * 65536U + lit.channel[c]);
			sum[c] += is_only_ours(light, i) ? color_narrow(lit.channel[c]) : 0;
		}
	}

	id = checksum ?: 1;
	for (c = 0; c < CHANNELS; c++)
		id = id << 8 | (count ? (sum[c] + count / 2) / count : 0);
	return id;
}

static struct color color_in_id(uint64_t id)
{
	struct color color = BLACK;
	int c;

	for (c = 0; c < CHANNELS; c++)
		color.channel[c] = color_widen(id >> (ID_COLOR_BITS - 8 * (c + 1)));
	return color;
}

struct light_state light_state(struct light *light, double now)
{
	struct summary summary = take_picture(light);
	struct light_state state = { light_is_on(light), look_of(&summary.intent) };

	if (state.is_on && !(summary.is_even && describes(&state.look, &summary.intent))) {
		state.look.picture = picture_id(light);
		album_keep(light->album, state.look.picture,
			   light->plan->picture + light->span.first, length_of(light), now);
	}
	return state;
}

void light_fill_in(struct light *light, struct color *frame)
{
	const struct plan *plan = light->plan;

	take_picture(light);
	for (unsigned int i = light->span.first; i < light->span.end; i++) {
		bool is_lit = plan->picture[i].is_on && !plan->pixels[i].has_trigger;

		frame[i] = is_lit ? intent_lit_color(&plan->picture[i]) : BLACK;
	}
}

void light_recall(struct light *light, const struct color *frame)
{
	struct pixel *pixels = light->plan->pixels;
	bool lights_any = false;

	for (unsigned int i = light->span.first; i < light->span.end; i++)
		lights_any |= !pixels[i].has_trigger && !color_equal(frame[i], BLACK);
	if (!lights_any)
		return;

	for (unsigned int i = light->span.first; i < light->span.end; i++) {
		struct pixel recalled = pixels[i];

		if (pixels[i].has_trigger)
			continue;
		pixel_adopt(&recalled, frame[i]);
		pixels[i].was_on = recalled.intent.is_on;
		pixels[i].intent = recalled.intent;
		pixels[i].intent.is_on = false;
	}
}

static bool only_sets_the_look(const struct light_command *command)
{
	return command->power == POWER_ON && !command->flash && !command->has_effect &&
	       (light_command_has_color(command) || command->look.brightness);
}

bool light_command_outdates(const struct light_command *later, const struct light_command *earlier)
{
	return only_sets_the_look(later) && only_sets_the_look(earlier) &&
	       (light_command_has_color(later) || !light_command_has_color(earlier)) &&
	       (later->look.brightness || !earlier->look.brightness) &&
	       (!later->transition || earlier->transition);
}

/* So a zone's state neither restarts its strip's effect, nor rounds what the strip has set. */
void light_reduce(struct light *light, struct light_command *command, double now)
{
	const struct look *asked = &command->look;
	struct light_state state;

	if (!command->has_effect)
		return;

	state = light_state(light, now);
	/* Turning it on with a colour asks for that colour, whatever it last showed. */
	if (!state.is_on && !light_is_turned_off_by(light, command))
		return;

	if (asked->brightness == state.look.brightness && asked->kelvin == state.look.kelvin &&
	    (asked->kelvin || color_equal(asked->color, state.look.color)) &&
	    asked->effect == state.look.effect && asked->picture == state.look.picture) {
		command->look = (struct look){ };
		command->has_effect = false;
	}
}

bool light_is_turned_off_by(const struct light *light, const struct light_command *command)
{
	return command->power == POWER_TOGGLE ? light_is_on(light) : command->power == POWER_OFF;
}

/* The intent for the command's look. What that leaves open comes from @old. */
static struct intent even_intent(const struct light *light, const struct light_command *command,
				 const struct intent *old)
{
	const struct look *look = &command->look;
	struct color rounded = color_at_8_bits(look->color);
	struct intent intent = {
		.is_on = true,
		.color = old->color,
		.kelvin = old->kelvin,
		.brightness = look->brightness ?: look_of(old).brightness,
	};

	/* As apa102ctl does, round a colour for 8-bit chips, but never to black. */
	if (light_command_has_color(command)) {
		intent.color = light->plan->is_deep || !color_peak(rounded) ? look->color : rounded;
		intent.kelvin = look->kelvin;
	}
	if (look->effect) {
		bool is_white = intent.kelvin ||
				color_equal(intent_to_show(intent.color).color, WHITE);

		intent.effect = look->effect;
		intent.layout = light->span;
		/* Whoever picks "fire" on a white light expects it to be orange. */
		intent.in_own_color = is_white && !light_command_has_color(command) &&
				      effect_takes_color(look->effect) &&
				      !color_equal(look->effect->color, WHITE);
	}
	return intent;
}

/* Give the picture's brightest pixel this @brightness, and the others their share of it. */
static void dim(const struct light *light, const struct summary *summary, unsigned int brightness)
{
	double factor = brightness / summary->intent.brightness;

	for (unsigned int i = light->span.first; i < light->span.end; i++) {
		struct intent *intent = &light->plan->picture[i];

		if (summary->is_even) {
			intent->brightness = brightness;
		} else if (intent->is_on) {
			intent->brightness = strength(intent) * factor;
			intent->color = intent_to_show(intent->color).color;
		}
	}
}

/* Returns false if the album does not have it, so that it tells only of our own pixels. */
static bool load_picture(const struct light *light, const struct look *look)
{
	const struct intent *kept = album_find(light->album, look->picture, length_of(light));
	struct color color = color_in_id(look->picture);
	struct summary summary;

	for (unsigned int i = light->span.first; i < light->span.end; i++) {
		struct intent *intent = &light->plan->picture[i];

		intent->is_on = false;
		intent_end_effect(intent);
		if (kept && kept[i - light->span.first].is_on)
			*intent = kept[i - light->span.first];
		else if (!kept && color_peak(color))
			*intent = intent_to_show(color);
	}
	if (!kept)
		return false;

	summary = summarize(light);
	if (look->brightness && look->brightness != look_of(&summary.intent).brightness)
		dim(light, &summary, look->brightness);
	return true;
}

static void edit_picture(const struct light *light, const struct light_command *command,
			 const struct summary *summary)
{
	struct intent even = even_intent(light, command, &summary->intent);
	bool makes_even = light_command_has_color(command) || command->look.effect;

	for (unsigned int i = light->span.first; i < light->span.end; i++) {
		if (makes_even)
			light->plan->picture[i] = even;
		else if (command->has_effect)
			intent_end_effect(&light->plan->picture[i]);
	}
	if (!makes_even && command->look.brightness)
		dim(light, summary, command->look.brightness);
}

static void change(struct light *light, const struct light_command *command, bool turns_on,
		   double now)
{
	bool has_look = command->look.brightness || light_command_has_color(command);
	bool was_on = light_is_on(light), changes_all = true;
	struct summary summary = take_picture(light);
	struct plan *plan = light->plan;

	if (command->look.picture && turns_on)
		changes_all = load_picture(light, &command->look);
	else if (!command->look.picture)
		edit_picture(light, command, &summary);

	/* A transition starts from the command before it, which may not be drawn yet. */
	if (command->transition)
		plan_draw(plan, now);

	for (unsigned int i = light->span.first; i < light->span.end; i++) {
		struct pixel *pixel = &plan->pixels[i];
		struct color from = command->transition && pixel->is_busy ? plan->frame[i] :
									    pixel->shown;

		if (!changes_all && !is_only_ours(light, i))
			continue;

		pixel->intent = plan->picture[i];
		if (!turns_on) {
			pixel->was_on = was_on || has_look ? pixel->intent.is_on : pixel->was_on;
			pixel->intent.is_on = false;
			intent_end_effect(&pixel->intent);
		}
		if (command->has_effect)
			pixel->effect_start = now;
		pixel->is_busy = true;
		pixel->transition = (struct transition){ now, now + command->transition, from };
		pixel->flash = (struct flash){ };
	}
}

static void start_flash(struct light *light, const struct light_command *command, double now)
{
	struct summary summary = take_picture(light);
	struct intent intent = even_intent(light, command, &summary.intent);
	struct flash flash = { now, now + command->flash, intent_lit_color(&intent) };

	for (unsigned int i = light->span.first; i < light->span.end; i++)
		light->plan->pixels[i].flash = flash;
}

void light_obey(struct light *light, const struct light_command *command, double now)
{
	const struct look *look = &command->look;
	bool has_more = look->brightness || light_command_has_color(command) || command->has_effect;
	/* Home Assistant sends ON with every flash. Only an effect is meant to outlast that. */
	bool lasts = !command->flash || look->effect || look->picture;

	if (light_is_turned_off_by(light, command))
		change(light, command, false, now);
	else if (lasts && (has_more || !light_is_on(light)))
		change(light, command, true, now);

	if (command->flash)
		start_flash(light, command, now);
}
