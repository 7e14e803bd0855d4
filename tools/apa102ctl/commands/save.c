// SPDX-License-Identifier: GPL-2.0-only
/*
 * The command save: write the settings to a file, and the picture to one beside it
 *
 * The picture has its own file, so that saving it can never harm a setting.
 */

#include <fcntl.h>
#include <libgen.h>
#include <sys/stat.h>
#include <unistd.h>

#include "base/file.h"
#include "commands/commands.h"
#include "common/boot_limit.h"
#include "common/fail.h"
#include "common/saved_file.h"
#include "lamp/lamp.h"
#include "lamp/snapshot_file.h"
#include "settings/file_names.h"
#include "strip/current.h"

struct job {
	struct settings_file file;
	char picture_path[PATH_MAX];
	/* The texts of the two files. One that is NULL is left alone. */
	char *settings;
	char *picture;
};

static bool write_to_stream(const char *path, const char *text, size_t size)
{
	int fd = strcmp(path, "/dev/stdout") ? open(path, O_WRONLY) : dup(STDOUT_FILENO);

	return fd >= 0 && file_write_fd(fd, text, size) && !close(fd);
}

static char *compose_settings(struct settings_file *file, const struct strip *strip)
{
	char *text;

	must(saved_file_is_stream(file->path) || settings_file_read(file, &failure) ||
	     failure.code == ENOENT);
	if (!settings_file_update(file, strip, &text, &failure)) {
		if (failure.code != EINVAL)
			fail();
		if (saved_file_say_if_picture(file))
			exit(EXIT_FAILURE);
		warnx("%s", failure.message);
		errx(EXIT_FAILURE, "nothing is saved; mend or remove that line first");
	}
	lines_free(&file->lines);
	return text;
}

/* In mA, with no setting that dims it. Groups and mirrors have several LEDs for a pixel. */
static double most_current(const struct snapshot *snapshot, const struct strip *strip)
{
	unsigned int i, c, copies = (strip->led_count + strip->length - 1) / strip->length;
	double sum = 0;

	for (i = 0; i < snapshot->length; i++)
		for (c = 0; c < CHANNELS; c++)
			sum += snapshot->pixels[i].color.channel[c] * snapshot->pixels[i].level;
	return strip->led_count * CURRENT_DARK_MA +
	       copies * current_of_channel(strip) * sum / COLOR_MAX / MAX_LEVEL;
}

/* Even new settings may lack the limit: one from "attach --once" is saved as "default". */
static double limit_after_boot(const struct strip *strip, struct job *job)
{
	struct lines *lines = &job->file.lines;
	struct error ignored;
	double limit;

	if (job->settings)
		must(lines_parse(lines, job->settings, strlen(job->settings), &failure));
	else if (!settings_file_read(&job->file, &ignored))
		return boot_limit_next(strip, &(struct lines){ });
	limit = boot_limit_next(strip, lines);
	lines_free(lines);
	return limit;
}

/* A boot ends a limit that is not saved. A picture that needs it must not light by itself then. */
static void mind_unsaved_limit(struct snapshot *snapshot, const struct strip *strip,
			       struct job *job)
{
	if (snapshot->state != SNAPSHOT_ON || !snapshot->terms.limit_ma ||
	    limit_after_boot(strip, job) <= snapshot->terms.limit_ma)
		return;
	snapshot->state = SNAPSHOT_OFF;
	warnx("%s will start dark, as its current limit of %u mA is not saved%s", strip->name,
	      snapshot->terms.limit_ma, job->settings ? "; give max_ma to attach without --once" : "");
}

/* --file may name the very place that the boot reads. */
static bool is_read_at_boot(const struct request *request, const struct strip *strip,
			    const struct job *job)
{
	char own[PATH_MAX], copy[PATH_MAX], folder[PATH_MAX], usual[PATH_MAX];

	if (!request->file)
		return true;
	settings_path(strip, own);
	memcpy(copy, job->file.path, sizeof(copy));
	return !strcmp(strrchr(own, '/') + 1, basename(copy)) && realpath(dirname(copy), folder) &&
	       realpath(SETTINGS_FOLDER, usual) && !strcmp(folder, usual);
}

/* A dark strip is saved as switched off, with the picture that "on" would bring back. */
static char *compose_picture(const struct request *request, const struct strip *strip,
			     struct job *job)
{
	double limit = boot_limit_present(strip);
	struct snapshot snapshot;
	struct error warning;
	char *text;

	must(snapshot_take(&snapshot, strip, &failure));
	if (snapshot.state == SNAPSHOT_OFF) {
		snapshot_free(&snapshot);
		must(lamp_recall_as_is(strip, &snapshot, &warning, &failure));
		if (warning.code)
			warnx("%s is saved as off, with no picture for 'on': %s", strip->name,
			      warning.message);
	}
	snapshot.terms.limit_ma = most_current(&snapshot, strip) > limit ? limit : 0;
	if (is_read_at_boot(request, strip, job))
		mind_unsaved_limit(&snapshot, strip, job);

	must(snapshot_to_text(&snapshot, &text, &failure));
	snapshot_free(&snapshot);
	return text;
}

static void store(const struct request *request, const char *path, const char *text)
{
	if ((request->file || !mkdir(SETTINGS_FOLDER, 0755) || errno == EEXIST) &&
	    (saved_file_is_stream(path) ? write_to_stream : file_replace)(path, text, strlen(text)))
		return;

	if (errno == EACCES && !request->file)
		errx(EXIT_FAILURE, "only root may write %s; use sudo, or --file FILE", path);
	err(EXIT_FAILURE, "cannot write %s", path);
}

/* The settings come first, so that a picture is never there without its limit. */
static void store_job(const struct request *request, const struct job *job)
{
	if (job->settings)
		store(request, job->file.path, job->settings);
	if (job->picture)
		store(request, job->picture_path, job->picture);
	else if (!access(job->picture_path, F_OK))
		warnx("the picture saved earlier stays; --picture renews it, or delete %s",
		      job->picture_path);
}

/* Several strips need a file each, so for them --file names a folder, which may be new. */
static bool needs_new_folder(const struct request *request)
{
	const char *name = request->file;

	if (!name || !*name || saved_file_is_in_folder(request) ||
	    (request->strip_count == 1 && name[strlen(name) - 1] != '/'))
		return false;
	if (!strcmp(name, "-") || !access(name, F_OK))
		errx(EXIT_USAGE, "a file is for one strip; for several, --file must name a folder");
	return true;
}

/* The picture must not replace that of other settings, nor get a name that nobody expects. */
static void check_scene_name(const struct job *job)
{
	char twin[PATH_MAX];

	if (saved_file_say_if_picture(&job->file))
		exit(EXIT_USAGE);
	if (access(job->file.path, F_OK) && !access(job->picture_path, F_OK) &&
	    saved_file_twin(&job->file, twin))
		errx(EXIT_USAGE, "%s is the picture of %s; give that name, or another",
		     job->picture_path, twin);
}

void command_save(const struct request *request)
{
	bool wants_picture = request->picture || request->picture_only;
	bool is_new = needs_new_folder(request);
	bool in_folder = is_new || saved_file_is_in_folder(request);
	struct job jobs[MAX_STRIPS] = { };
	size_t i;

	if (request->picture && request->picture_only)
		errx(EXIT_USAGE, "give --picture to save the settings too, or else --picture-only");
	if (request->file && !*request->file)
		errx(EXIT_USAGE, "the name of the file is empty");

	/* All files are checked before any is written. */
	for (i = 0; i < request->strip_count; i++) {
		const struct strip *strip = &request->strips[i];
		struct job *job = &jobs[i];

		saved_file_init(&job->file, request, strip, "/dev/stdout", in_folder);
		saved_file_picture_path(&job->file, job->picture_path);
		if (wants_picture && request->file && saved_file_is_stream(job->file.path))
			errx(EXIT_USAGE,
			     "the picture goes in a second file, so --file must name a regular file");
		if (wants_picture && request->file)
			check_scene_name(job);
		if (!request->picture_only)
			job->settings = compose_settings(&job->file, strip);
		if (wants_picture)
			job->picture = compose_picture(request, strip, job);
	}

	if (is_new && mkdir(request->file, 0777))
		err(EXIT_FAILURE, "cannot create the folder %s", request->file);
	for (i = 0; i < request->strip_count; i++) {
		store_job(request, &jobs[i]);
		free(jobs[i].settings);
		free(jobs[i].picture);
	}
}
