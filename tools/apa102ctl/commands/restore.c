// SPDX-License-Identifier: GPL-2.0-only
/*
 * The command restore: apply the settings in a file, and show the picture beside it
 *
 * udev runs it with --log whenever a strip appears. Nobody sees a warning then,
 * so the current limit can only fall, and it falls even for a bad or misnamed file.
 */

#include <sys/stat.h>
#include <unistd.h>

#include "attach/system.h"
#include "commands/commands.h"
#include "common/fail.h"
#include "common/protect.h"
#include "common/saved_file.h"
#include "common/strips.h"
#include "draw/hint.h"
#include "draw/paint.h"
#include "draw/switch.h"
#include "lamp/lamp.h"
#include "lamp/snapshot_file.h"
#include "limit/lines.h"
#include "settings/apply.h"
#include "strip/device.h"

/* A settings file, or why it cannot be read */
struct input {
	struct settings_file file;
	struct error fault;
};

/* The work for one strip */
struct restoring {
	const struct request *request;
	const struct strip *strip;
	struct stored stored;
	/* Strips share one that --file names, as standard input can be read only once. */
	const struct input *input;
	struct wishes wishes;
	char picture_path[PATH_MAX];
	/* It has no pixels if none is saved. */
	struct snapshot picture;
};

static void read_input(struct input *input, const struct request *request, const char *name,
		       bool in_folder)
{
	saved_file_init(&input->file, request, name, "/dev/stdin", in_folder);
	if (settings_file_read(&input->file, &input->fault))
		input->fault.code = 0;
}

static bool has_settings(const char *name)
{
	char path[PATH_MAX];

	settings_path(name, SETTINGS_ENDING, path);
	return !access(path, F_OK);
}

/*
 * The files are those that save writes, under the lasting name. But a label that
 * is not the lasting one may have files of its own, and udev uses only those.
 */
static void read_stored(struct restoring *r)
{
	const struct strip *strip = r->strip;

	must(stored_read_strip(&r->stored, strip, NULL, &failure));
	if (strip_name_is_numbered(strip->name) && strip_name_is_numbered(r->stored.name) &&
	    !r->request->file)
		return;
	if (r->request->log || r->request->file ||
	    (has_settings(strip->name) && !has_settings(r->stored.name)))
		must(stored_read_strip(&r->stored, strip, strip->name, &failure));
}

static bool has_picture_file(const struct restoring *r)
{
	return !(r->request->file && saved_file_is_stream(r->input->file.path)) &&
	       !access(r->picture_path, F_OK);
}

/* Returns whether there is a picture to go on with. */
static bool do_without_file(const struct restoring *r)
{
	const struct settings_file *file = &r->input->file;
	bool is_named = r->request->file;
	char twin[PATH_MAX];

	if (is_named && saved_file_twin(file, twin)) {
		warnx("there is no %s; did you mean %s?", file->path, twin);
		return false;
	}
	if (has_picture_file(r)) {
		if (is_named)
			warnx("there is no %s; the picture has no settings", file->path);
		return true;
	}

	/* Most strips have no file, which is not worth a line in the log at each boot. */
	if (is_named || !r->request->log)
		warnx("there is no %s; 'apa102ctl save' writes it", file->path);
	return false;
}

/* Check the settings, and change nothing. */
static bool prepare(struct restoring *r)
{
	const struct input *input = r->input;
	struct stat link;

	if (input->fault.code == ENOENT && lstat(input->file.path, &link))
		return do_without_file(r);

	failure = input->fault;
	if (!failure.code &&
	    settings_file_interpret(&input->file, r->strip, &r->wishes, &failure) &&
	    (!(r->wishes.has_fill || has_picture_file(r)) ||
	     device_check_access(r->strip, &failure)))
		return true;

	warnx("%s", failure.message);
	saved_file_say_if_picture(&input->file);
	if (r->request->strip_count == 1)
		warnx("nothing of %s has changed", r->strip->name);
	return false;
}

/* After an upgrade of the tools, or with another kernel, the module may be an older one. */
static void stand_in_for_feeds(const struct restoring *r)
{
	const struct feeds *feeds = &r->stored.start.feeds;

	if (strip_has(r->strip, FEED_ATTRIBUTE) ||
	    !protection_misses_feed(protect_now(r->strip), feeds))
		return;
	must(protection_tighten(r->strip, feeds_lowest_ma(feeds), &failure));
	warnx("the running driver ignores feeds, so all of %s gets the lowest one's limit, %.0f mA",
	      r->strip->name, feeds_lowest_ma(feeds));
}

/* At boot, the limit of the settings can only lower the strip's. */
static void hold_limit(struct restoring *r, bool is_prepared)
{
	const struct stray *stray = &r->stored.stray;
	const struct strip *strip = r->strip;
	const char *path = r->input->file.path;
	struct written_limit own = lines_limit(&r->input->file.lines);
	double limit = r->request->file ? own.ma : r->stored.limit_ma[SOURCE_SETTINGS];

	*r->wishes.values.of[SETTING_CURRENT_LIMIT] = '\0';
	if (limit >= protect_now(strip).limit_ma)
		return;
	must(protection_tighten(strip, limit, &failure));

	if (!r->request->file && stray->is_near && stray->limit_ma == limit)
		warnx("for safety, %s gets the current limit in %s, but its file must be named %s",
		      strip->name, stray->path, path);
	else if (limit <= strip->led_count)
		warnx("for safety, %s stays dark until the current limit in %s is mended: %.60s",
		      strip->name, path, own.line ? own.line->text : "it cannot be read");
	else if (!is_prepared)
		warnx("for safety, %s gets the current limit of %.0f mA in %s all the same",
		      strip->name, limit, path);
}

static bool apply(const struct request *request, const struct restoring *all)
{
	struct protection before[MAX_STRIPS];
	struct values values[MAX_STRIPS];
	size_t i;

	for (i = 0; i < request->strip_count; i++) {
		values[i] = all[i].wishes.values;
		before[i] = protect_now(all[i].strip);
	}
	if (!settings_apply(request->strips, values, request->strip_count, &failure)) {
		warnx("%s", failure.message);
		return false;
	}

	for (i = 0; i < request->strip_count; i++)
		protect_warn(all[i].strip, "", before[i], protect_now(all[i].strip));
	return true;
}

/* Returns whether a limit that was meant for the strip may be missing. */
static bool report_doubt(const struct restoring *r)
{
	if (r->request->file)
		return false;
	if (!stored_misses_stray(&r->stored, protect_now(r->strip)))
		return r->stored.record_is_damaged;

	warnx("%s has a current limit that no strip reads; if it is for %s, it must be named %s",
	      r->stored.stray.path, r->strip->name, r->input->file.path);
	return true;
}

/* The picture is kept for "on" even if it may not light, or the next shutdown would lose it. */
static bool read_picture(struct restoring *r, bool is_restored)
{
	if (!has_picture_file(r))
		return true;

	if (!snapshot_load(&r->picture, r->picture_path, &failure) ||
	    !terms_fit(&r->picture, r->strip, &failure)) {
		warnx("the picture is not restored: %s", failure.message);
		snapshot_free(&r->picture);
		return false;
	}
	if ((is_restored || r->request->log) &&
	    !lamp_remember_snapshot(r->strip, &r->picture, &failure) &&
	    r->picture.state != SNAPSHOT_ON)
		switch_warn_forgotten(r->strip);
	return true;
}

static bool show_picture(struct restoring *r)
{
	const struct strip *strip = r->strip;
	bool is_on = r->picture.state == SNAPSHOT_ON, is_dimmed = false;

	if (r->wishes.has_fill && !r->request->log)
		warnx("the fill is ignored, as there is a picture in %s", r->picture_path);
	if (is_on && !r->request->file)
		must(terms_dim(&r->picture, strip, &is_dimmed, &failure));
	if (is_dimmed)
		warnx("the picture of %s is dimmed to what it drew when it was saved", strip->name);
	if (!is_on) {
		snapshot_free(&r->picture);
		must(snapshot_init_dark(&r->picture, strip->length, strip->width, &failure));
	}

	if (!switch_show(strip, &r->picture)) {
		warnx("%s", failure.message);
		return false;
	}
	if (is_on)
		hint_dimmed(strip);
	return true;
}

/* Show the picture, or else the fill, if the strip has all the protection that it should. */
static bool light(struct restoring *r, bool is_in_doubt)
{
	const struct strip *strip = r->strip;
	bool has_picture = r->picture.pixels;
	struct protection now = protect_now(strip);

	if (!has_picture && !r->wishes.has_fill)
		return true;
	if (is_in_doubt) {
		warnx("%s is not lit while its current limit is in doubt; see 'apa102ctl check'",
		      strip->name);
		return false;
	}
	/* attach is about to replace such a strip, and this command then runs again. */
	if (r->request->log && protection_is_weaker(now, r->stored.start))
		return true;

	if (!has_picture) {
		paint(strip, 1, &(struct stroke){ .color = r->wishes.fill }, 1);
		return true;
	}
	if (r->picture.state != SNAPSHOT_ON ||
	    terms_check(&r->picture.terms, now, &r->stored, &failure))
		return show_picture(r);

	warnx("%s is not shown: %s\n" PROTECT_PICTURE_ADVICE,
	      r->picture_path, failure.message);
	return false;
}

/* When attach changes a strip, the new one gets the old one's settings, not the saved ones. */
static bool is_being_changed(const struct strip *strip)
{
	struct bus_device device;

	return bus_read_device(&device, strip, &failure) && system_is_carried(device.name);
}

static bool restore_settings(const struct request *request, struct restoring *all)
{
	size_t i, count = request->strip_count;
	bool ok = true;

	for (i = 0; i < count; i++) {
		bool is_prepared = prepare(&all[i]);

		if (request->log)
			hold_limit(&all[i], is_prepared);
		ok &= is_prepared;
	}
	if (!ok && count > 1 && !request->log)
		warnx("none of the strips has changed");
	return ok && apply(request, all);
}

void command_restore(const struct request *given)
{
	bool in_folder = saved_file_is_in_folder(given), is_shared = given->file && !in_folder;
	bool is_restored, is_in_doubt[MAX_STRIPS], ok = true;
	struct restoring all[MAX_STRIPS] = { };
	struct input inputs[MAX_STRIPS] = { };
	struct request request = *given;
	size_t i;

	/* The other end of a pipe may be a command that needs the lock too. */
	if (is_shared)
		read_input(inputs, &request, NULL, false);
	protect_lock(request.log);
	strips_find(&request);
	if (request.log && request.strip_count == 1 && is_being_changed(request.strips))
		return;

	for (i = 0; i < request.strip_count; i++) {
		all[i].request = &request;
		all[i].strip = &request.strips[i];
		all[i].input = is_shared ? inputs : &inputs[i];
		read_stored(&all[i]);
		if (!is_shared)
			read_input(&inputs[i], &request, all[i].stored.name, in_folder);
		saved_file_picture_path(&all[i].input->file, all[i].picture_path);
	}
	is_restored = restore_settings(&request, all);
	for (i = 0; i < request.strip_count; i++) {
		stand_in_for_feeds(&all[i]);
		is_in_doubt[i] = report_doubt(&all[i]);
		ok &= read_picture(&all[i], is_restored);
	}

	/* Every limit is in place now, and a stalled bus must not hold up other commands. */
	protect_unlock();
	for (i = 0; i < request.strip_count; i++) {
		ok &= is_restored && light(&all[i], is_in_doubt[i]);
		snapshot_free(&all[i].picture);
		lines_free(&inputs[i].file.lines);
	}
	if (!ok)
		exit(EXIT_FAILURE);
}
