// SPDX-License-Identifier: GPL-2.0-only
/* The kernel lists a trigger only once its module is loaded, and does not load it itself. */

#include <stdio.h>
#include <sys/utsname.h>
#include <unistd.h>

#include "base/file.h"
#include "base/program.h"
#include "common/array.h"
#include "common/paths.h"
#include "text/words.h"
#include "triggers/kinds.h"
#include "triggers/offer.h"

#define MODULE_STEM	"ledtrig-"

/* Every other module is named after its one trigger. */
static const struct {
	const char *module;
	const char *trigger;
} other_names[] = {
	{ MODULE_STEM "audio", "audio-mute" },
	{ MODULE_STEM "audio", "audio-micmute" },
	{ MODULE_STEM "camera", "flash" },
	{ MODULE_STEM "camera", "torch" },
};

static void add(struct offer *offer, const char *name, const char *module)
{
	struct offered *trigger;
	size_t i;

	/* The bus is dead after a panic, and "default" stands for another trigger. */
	if (!*name || !strcmp(name, "panic") || !strcmp(name, "default"))
		return;
	for (i = 0; i < offer->count; i++)
		if (!strcmp(offer->triggers[i].name, name))
			return;

	trigger = array_add(&offer->triggers, &offer->count, sizeof(*trigger));
	snprintf(trigger->name, sizeof(trigger->name), "%s", name);
	snprintf(trigger->module, sizeof(trigger->module), "%s", module);
}

static void add_module(struct offer *offer, const char *module)
{
	bool found = false;
	size_t i;

	for (i = 0; i < ARRAY_SIZE(other_names); i++) {
		if (!strcmp(module, other_names[i].module)) {
			add(offer, other_names[i].trigger, module);
			found = true;
		}
	}
	if (!found)
		add(offer, module + strlen(MODULE_STEM), module);
}

/* Each line begins with a module's path, as in "kernel/drivers/leds/trigger/NAME.ko.xz:". */
static void add_modules(struct offer *offer)
{
	struct utsname system;
	char *line;

	uname(&system);
	for_each_string(line, path_lines(PATH("/lib/modules/%s/modules.dep", system.release))) {
		char *name;

		line[strcspn(line, ":")] = '\0';
		name = basename(line);
		name[strcspn(name, ".")] = '\0';
		if (!strncmp(name, MODULE_STEM, strlen(MODULE_STEM)))
			add_module(offer, name);
	}
}

void offer_read(struct offer *offer, int folder, const char *led)
{
	const char *path = PATH("%s/trigger", led);
	char *list = xcalloc(LED_TRIGGER_LIST_SIZE, 1), *rest = list;

	if (file_read(folder, path, list, LED_TRIGGER_LIST_SIZE - 1) < 0) {
		if (errno == ENOENT)
			errx(EXIT_FAILURE, "this kernel is built without CONFIG_LEDS_TRIGGERS");
		err(EXIT_FAILURE, "cannot read /sys/class/leds/%s", path);
	}

	*offer = (struct offer){ };
	while (rest)
		add(offer, strsep(&rest, " []\n"), "");
	add_modules(offer);
	free(list);
}

void offer_mark_active(struct offer *offer, int folder, const char *led)
{
	char name[LED_TEXT_SIZE];
	size_t i;

	led_trigger(folder, led, name);
	for (i = 0; i < offer->count; i++)
		offer->triggers[i].is_active |= !strcmp(name, offer->triggers[i].name);
}

static void print_triggers(const struct offer *offer, bool with_summary)
{
	const struct offered *t;

	for (t = offer->triggers; t < offer->triggers + offer->count; t++) {
		const char *state = t->is_active ? "(in use)" : *t->module ? "(not loaded)" : "";
		const char *summary = kind_find(t->name)->summary;

		if (with_summary == !!*summary)
			printf("%-*s%s%s%s%s\n", *summary || *state ? 16 : 0, t->name,
			       *summary ? " " : "", summary, *state ? " " : "", state);
	}
}

/* Those that have a summary are of most use, and come last, where a terminal shows them. */
void offer_print(const struct offer *offer)
{
	print_triggers(offer, false);
	print_triggers(offer, true);
}

/* "Default On" and "default_on" are "default-on". */
static bool is_named(const char *typed, const char *name)
{
	char plain[LED_TEXT_SIZE], *dash;

	snprintf(plain, sizeof(plain), "%s", name);
	while ((dash = strchr(plain, '-')))
		*dash = '_';
	return text_is_name(typed, plain);
}

const struct offered *offer_find(const struct offer *offer, const char *typed)
{
	size_t i;

	for (i = 0; i < offer->count; i++)
		if (!strcmp(typed, offer->triggers[i].name))
			return &offer->triggers[i];
	for (i = 0; i < offer->count; i++)
		if (is_named(typed, offer->triggers[i].name))
			return &offer->triggers[i];

	if (text_is(typed, "panic"))
		errx(EXIT_USAGE, "the trigger panic cannot work: after a panic, the bus is dead");
	if (*kind_find(typed)->name)
		errx(EXIT_FAILURE,
		     "this system has no trigger '%s'; 'apa102ctl trigger all' lists the choices",
		     typed);

	warnx("there is no trigger '%.100s'. These are the usual ones:", typed);
	for (i = 0; i < offer->count; i++) {
		const struct trigger_kind *kind = kind_find(offer->triggers[i].name);

		if (*kind->name)
			fprintf(stderr, "    %-16s %s\n", kind->name, kind->summary);
	}
	fputs("'apa102ctl trigger all' lists every one.\n", stderr);
	exit(EXIT_USAGE);
}

void offer_load(const struct offered *trigger)
{
	const char *module = trigger->module;

	if (!*module)
		return;
	if (geteuid())
		errx(EXIT_FAILURE,
		     "the trigger %s is in a module that only root can load. Run this first:\n"
		     "    sudo modprobe %s\n"
		     "To have it loaded at every boot:\n"
		     "    echo %s | sudo tee /etc/modules-load.d/%s.conf",
		     trigger->name, module, module, module);
	must(program_load_module(module, &failure));
}
