// SPDX-License-Identifier: GPL-2.0-only
/*
 * The command restore: apply the settings in a file, and show the picture beside it
 *
 * udev runs it with --log whenever a strip appears. Nobody sees a failure then,
 * so with --log the current limit is applied even from a bad or misnamed file.
 */

#include <fcntl.h>
#include <math.h>
#include <stdio.h>
#include <sys/stat.h>
#include <unistd.h>

#include "attach/system.h"
#include "commands/commands.h"
#include "common/boot_limit.h"
#include "common/fail.h"
#include "common/saved_file.h"
#include "draw/hint.h"
#include "draw/paint.h"
#include "draw/switch.h"
#include "lamp/snapshot_file.h"
#include "settings/apply.h"
#include "settings/file_names.h"
#include "settings/limit_slips.h"
#include "strip/bus.h"
#include "strip/device.h"

struct job {
	const struct request *request;
	const struct strip *strip;
	/* Jobs share one that --file names, as standard input can be read only once. */
	struct settings_file *file;
	bool file_is_missing;
	/* A misnamed file has a lower limit than the strip. */
	bool misses_limit;
	struct wishes wishes;
	char picture_path[PATH_MAX];
	/* It has no pixels if none is saved. */
	struct snapshot picture;
};

/* Take just the limit from a file that could not be restored. It is never raised. */
static void hold_limit(const struct strip *strip, double limit, const char *path)
{
	struct values values = { .of = { "" } };

	if (limit >= boot_limit_present(strip))
		return;

	sprintf(values.of[SETTING_CURRENT_LIMIT], "%.0f", limit);
	if (!settings_apply(strip, &values, 1, &failure))
		warnx("%s", failure.message);
	else if (limit > strip->led_count)
		warnx("for safety, %s gets the current limit of %.0f mA in %s all the same",
		      strip->name, limit, path);
	else
		warnx("for safety, %s stays dark until the current limit in %s is mended",
		      strip->name, path);
}

static void report_stray(const struct stray_file *stray, void *data)
{
	struct job *job = data;

	/* Next to the strip's own file, others are most likely presets for --file. */
	if (stray->limit >= boot_limit_present(job->strip) ||
	    !(stray->is_meant_for_strip || job->file_is_missing))
		return;

	warnx("%s has a current limit, but the file for %s must be named %s", stray->path,
	      job->strip->name, job->file->path);
	if (job->request->log && stray->is_meant_for_strip)
		hold_limit(job->strip, stray->limit, stray->path);
	job->misses_limit |= stray->limit < boot_limit_present(job->strip);
}

static bool has_picture_file(const struct job *job)
{
	return !(job->request->file && saved_file_is_stream(job->file->path)) &&
	       !access(job->picture_path, F_OK);
}

/* This comes after the settings, which a bad picture must not cost. */
static bool read_picture(struct job *job)
{
	const char *path = job->picture_path;
	bool ok;
	int fd;

	if (!has_picture_file(job))
		return true;

	fd = open(path, O_RDONLY | O_NONBLOCK | O_CLOEXEC);
	ok = (fd >= 0 || error_from_errno(&failure, "cannot read %.900s", path)) &&
	     snapshot_read(&job->picture, fd, path, &failure) &&
	     snapshot_fit(&job->picture, job->strip, &failure);
	if (fd >= 0)
		close(fd);
	if (!ok) {
		warnx("the picture is not restored: %s", failure.message);
		snapshot_free(&job->picture);
	}
	return ok;
}

/* Read and check the job's file, and change nothing. */
static bool prepare(struct job *job)
{
	struct settings_file *file = job->file;
	char twin[PATH_MAX];
	struct stat link;

	if (!file->lines.text && !settings_file_read(file, &failure)) {
		job->file_is_missing = failure.code == ENOENT;
		if (job->file_is_missing && job->request->file && saved_file_twin(file, twin)) {
			warnx("there is no %s; did you mean %s?", file->path, twin);
			return false;
		}
		/* A picture needs no settings. But a link to nowhere may have led to a limit. */
		if (job->file_is_missing && has_picture_file(job)) {
			if (lstat(file->path, &link)) {
				if (job->request->file)
					warnx("there is no %s; the picture has no settings",
					      file->path);
				return true;
			}
			job->file_is_missing = false;
		}
		if (!job->file_is_missing)
			warnx("%s", failure.message);
		/* Most strips have no file, which is not worth a line in the log at each boot. */
		else if (!job->request->log || job->request->file)
			warnx("there is no %s; 'apa102ctl save' writes it", file->path);
		return false;
	}

	if (settings_file_interpret(file, job->strip, &job->wishes, &failure) &&
	    (!(job->wishes.has_fill || has_picture_file(job)) ||
	     device_check_access(job->strip, &failure)))
		return true;

	warnx("%s", failure.message);
	saved_file_say_if_picture(file);
	if (job->request->strip_count == 1)
		warnx("nothing of %s has changed", job->strip->name);
	return false;
}

static bool apply(const struct request *request, const struct job *jobs)
{
	struct values values[MAX_STRIPS];
	double limits[MAX_STRIPS];
	size_t i;

	for (i = 0; i < request->strip_count; i++) {
		values[i] = jobs[i].wishes.values;
		limits[i] = boot_limit_present(jobs[i].strip);
	}
	if (!settings_apply(request->strips, values, request->strip_count, &failure)) {
		warnx("%s", failure.message);
		return false;
	}

	for (i = 0; i < request->strip_count; i++)
		boot_limit_say_if_raised(jobs[i].strip, limits[i]);
	return true;
}

/* When attach changes a strip, the new one gets the old one's settings, not the saved ones. */
static bool is_being_changed(const struct strip *strip)
{
	struct bus_device device;

	return bus_read_device(&device, strip, &failure) && system_is_carried(device.name);
}

/* The picture is kept for "on" even if it may not light, or the next shutdown would lose it. */
static bool show_picture(struct job *job, bool may_light)
{
	const struct strip *strip = job->strip;
	bool is_on = job->picture.state == SNAPSHOT_ON;

	if ((may_light || job->request->log) &&
	    !lamp_remember_snapshot(strip, &job->picture, &failure) && !is_on)
		switch_warn_forgotten(strip);
	if (!may_light)
		return true;

	if (job->wishes.has_fill && !job->request->log)
		warnx("the fill is ignored, as there is a picture in %s", job->picture_path);
	if (!is_on) {
		snapshot_free(&job->picture);
		must(snapshot_init_dark(&job->picture, strip->length, strip->width, &failure));
	}
	if (!switch_show(strip, &job->picture)) {
		warnx("%s", failure.message);
		return false;
	}
	if (is_on)
		hint_dimmed(strip);
	return true;
}

/* A deleted settings file or a slip in the overlay line can take a limit away unnoticed. */
static bool has_lost_limit(const struct job *job)
{
	if (job->picture.state != SNAPSHOT_ON || !job->picture.terms.limit_ma ||
	    isfinite(boot_limit_present(job->strip)))
		return false;

	warnx("%s was saved with a current limit of %u mA, but %s now has none", job->picture_path,
	      job->picture.terms.limit_ma, job->strip->name);
	return true;
}

static bool light(struct job *job, bool restored)
{
	const struct strip *strip = job->strip;
	bool has_picture = job->picture.pixels;

	if (!has_picture && !job->wishes.has_fill)
		return true;

	/* At boot, attach is about to replace such a strip, and this command then runs again. */
	if (job->request->log && boot_limit_awaited(strip) < boot_limit_present(strip))
		restored = false;

	if (!has_picture) {
		if (restored)
			paint(strip, 1, &(struct stroke){ .color = job->wishes.fill }, 1);
		return true;
	}
	if (restored && has_lost_limit(job))
		job->misses_limit = true;
	if (restored && job->misses_limit)
		warnx("the picture of %s is not shown without that limit", strip->name);
	return show_picture(job, restored && !job->misses_limit) && !job->misses_limit;
}

void command_restore(const struct request *request)
{
	bool in_folder = saved_file_is_in_folder(request), restored = true, complete = true;
	size_t i, count = request->strip_count;
	struct settings_file files[MAX_STRIPS];
	struct job jobs[MAX_STRIPS];

	if (request->log && count == 1 && is_being_changed(request->strips))
		return;

	for (i = 0; i < count; i++) {
		saved_file_init(&files[i], request, &request->strips[i], "/dev/stdin", in_folder);
		jobs[i] = (struct job){
			.request = request,
			.strip = &request->strips[i],
			.file = &files[request->file && !in_folder ? 0 : i],
		};
		saved_file_picture_path(jobs[i].file, jobs[i].picture_path);
		restored &= prepare(&jobs[i]);
	}
	if (!restored && count > 1 && !request->log)
		warnx("none of the strips has changed");
	restored = restored && apply(request, jobs);

	for (i = 0; i < count; i++) {
		const struct strip *strip = jobs[i].strip;

		if (!restored && request->log)
			hold_limit(strip, lines_safe_limit(&jobs[i].file->lines, strip),
				   jobs[i].file->path);
		if (!request->file)
			must(settings_find_strays(strip, report_stray, &jobs[i], &failure));
	}

	/* Pictures and colours come last, when every limit is in place. */
	for (i = 0; i < count; i++) {
		complete &= read_picture(&jobs[i]);
		complete &= light(&jobs[i], restored);
		snapshot_free(&jobs[i].picture);
		lines_free(&files[i].lines);
	}
	if (!restored || !complete)
		exit(EXIT_FAILURE);
}
