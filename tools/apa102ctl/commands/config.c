// SPDX-License-Identifier: GPL-2.0-only
/* The command config: print or change the settings */

#include <stdio.h>

#include "attach/parameters.h"
#include "commands/commands.h"
#include "common/fail.h"
#include "common/protect.h"
#include "common/strips.h"
#include "settings/apply.h"
#include "text/pairs.h"
#include "text/words.h"

static void print_settings(const struct request *request)
{
	struct values values;
	enum setting s;
	size_t i;

	for (i = 0; i < request->strip_count; i++) {
		must(settings_read(&request->strips[i], &values, &failure));
		if (request->strip_count > 1)
			printf("%s# %s\n", i ? "\n" : "", request->strips[i].name);
		for (s = 0; s < SETTINGS; s++)
			if (*values.of[s])
				printf("%s = %s\n", setting_name(s), values.of[s]);
	}
}

static enum setting find_setting(const char *name)
{
	enum setting setting = setting_find(name);

	if (setting < SETTINGS)
		return setting;

	if (text_is(name, "fill"))
		errx(EXIT_USAGE, "fill is no setting; use 'apa102ctl fill COLOUR'");
	if (parameter_find(name) < PARAMETERS)
		errx(EXIT_USAGE,
		     "'%s' is no setting but a parameter, which 'apa102ctl attach' prints and changes",
		     name);
	warnx("'%s' is no setting that can be changed. These are:", name);
	for (setting = 0; setting < SETTINGS; setting++)
		fprintf(stderr, "    %-18s %s\n", setting_name(setting), setting_rule(setting));
	fputs("'apa102ctl info' also prints the values that can only be read.\n", stderr);
	exit(EXIT_USAGE);
}

static void parse_pair(char *pair, struct values *values)
{
	const char *name = text_unquote(strsep(&pair, "="));
	char value[STRIP_TEXT_SIZE], *earlier;
	enum setting setting;

	if (!pair)
		errx(EXIT_USAGE,
		     "'%s' has no '='; write NAME=VALUE, as in: config gamma=2.2\n"
		     "To print a setting, give its name alone; to print all, give none.", name);

	setting = find_setting(name);
	pair = text_unquote(pair);
	if (!setting_parse(setting, pair, value))
		errx(EXIT_USAGE, "%s must be %s, not '%s'", setting_name(setting),
		     setting_rule(setting), pair);

	earlier = values->of[setting];
	if (*earlier && strcmp(earlier, value))
		warnx("%s is given more than once: %s replaces %s", setting_name(setting), value,
		      earlier);
	memcpy(earlier, value, sizeof(value));
}

static void parse_pairs(char *const *words, size_t count, struct values *values)
{
	size_t used;

	for (; count; words += used, count -= used) {
		char *pair;

		used = pairs_count_words(words, count);
		pair = join_words(words, used);
		parse_pair(pair, values);
		free(pair);
	}
}

/* For scripts, one strip's value stands alone. */
static void print_setting(const struct request *request, enum setting setting)
{
	struct values values;
	size_t i;

	for (i = 0; i < request->strip_count; i++) {
		const struct strip *strip = &request->strips[i];

		must(settings_read(strip, &values, &failure));
		if (!*values.of[setting])
			errx(EXIT_FAILURE, "the driver of %s has no %s; after an upgrade, reboot",
			     strip->name, setting_name(setting));
		if (request->strip_count > 1)
			printf("%s ", strip->name);
		puts(values.of[setting]);
	}
}

static void change_settings(const struct request *request)
{
	struct values given = { }, values[MAX_STRIPS];
	struct protection before[MAX_STRIPS];
	size_t i;

	parse_pairs(request->words, request->word_count, &given);
	for (i = 0; i < request->strip_count; i++) {
		values[i] = given;
		before[i] = protect_now(&request->strips[i]);
		must(settings_resolve(&request->strips[i], &values[i], &failure));
	}
	must(settings_apply(request->strips, values, request->strip_count, &failure));

	/* The word "default" does not show that the overlay has no limit. */
	for (i = 0; i < request->strip_count; i++)
		if (!strcmp(given.of[SETTING_CURRENT_LIMIT], SETTING_DEFAULT) &&
		    limit_from_value(values[i].of[SETTING_CURRENT_LIMIT]) == LIMIT_NONE)
			protect_warn(&request->strips[i], "", before[i],
				     protect_now(&request->strips[i]));
}

void command_config(const struct request *given)
{
	struct request request = *given;

	protect_lock(false);
	strips_find(&request);
	if (!request.word_count)
		print_settings(&request);
	else if (request.word_count == 1 && !strchr(*request.words, '='))
		print_setting(&request, find_setting(text_unquote(*request.words)));
	else
		change_settings(&request);
	protect_unlock();
}
