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
#include "common/fail.h"
#include "common/protect.h"
#include "common/saved_file.h"
#include "common/strips.h"
#include "lamp/lamp.h"
#include "lamp/snapshot_file.h"

/* The work for one strip */
struct saving {
	const struct strip *strip;
	struct settings_file file;
	char picture_path[PATH_MAX];
	bool is_read_at_boot;
	/* As it will be once the files are written */
	struct stored stored;
	/* The texts of the two files. One that is NULL is left alone. */
	char *settings;
	char *picture;
};

/* Whether a link may stand for @path: the user has typed it, or it is in root's own folder. */
static bool may_be_link(const struct request *request, const char *path)
{
	return !request->file || !strcmp(request->file, "-") || !strcmp(request->file, path);
}

/* Someone else may have put a link in the folder, to have root write where they cannot. */
static void check_path(const struct request *request, const char *path)
{
	struct stat status;

	if (!may_be_link(request, path) && !lstat(path, &status) && !S_ISREG(status.st_mode))
		errx(EXIT_FAILURE, "nothing is saved, as %s is a link, or no regular file", path);
}

/* The picture must not replace that of other settings, nor get a name that nobody expects. */
static void check_scene_name(const struct saving *s)
{
	char twin[PATH_MAX];

	if (saved_file_is_stream(s->file.path))
		errx(EXIT_USAGE,
		     "the picture goes in a second file, so --file must name a regular file");
	if (saved_file_say_if_picture(&s->file))
		exit(EXIT_USAGE);
	if (access(s->file.path, F_OK) && !access(s->picture_path, F_OK) &&
	    saved_file_twin(&s->file, twin))
		errx(EXIT_USAGE, "%s is the picture of %s; give that name, or another",
		     s->picture_path, twin);
}

/* --file may name the very place that the boot reads. */
static bool is_read_at_boot(const struct saving *s)
{
	char own[PATH_MAX], copy[PATH_MAX], folder[PATH_MAX], usual[PATH_MAX];

	settings_path(s->stored.name, SETTINGS_ENDING, own);
	memcpy(copy, s->file.path, sizeof(copy));
	return !strcmp(own, copy) ||
	       (!strcmp(strrchr(own, '/') + 1, basename(copy)) && realpath(dirname(copy), folder) &&
		realpath(SETTINGS_FOLDER, usual) && !strcmp(folder, usual));
}

static void refuse_settings(const struct settings_file *file)
{
	if (failure.code != EINVAL)
		fail();
	if (saved_file_say_if_picture(file))
		exit(EXIT_FAILURE);
	warnx("%s", failure.message);
	errx(EXIT_FAILURE, "nothing is saved; mend or remove that line first");
}

/* The user may have edited the file, and then run save in place of restore. */
static void compose_settings(struct saving *s)
{
	struct settings_file *file = &s->file;
	struct stored before = s->stored;

	must(saved_file_is_stream(file->path) || settings_file_read(file, &failure) ||
	     failure.code == ENOENT);
	stored_assume(&before, &file->lines);
	if (!settings_file_update(file, s->strip, before.start.limit_ma, &s->settings, &failure))
		refuse_settings(file);
	lines_free(&file->lines);

	must(lines_parse(&file->lines, s->settings, strlen(s->settings), &failure));
	stored_assume(&s->stored, &file->lines);
	lines_free(&file->lines);
	protect_warn(s->strip, "in the saved settings, ", before.next, s->stored.next);
}

/* A file that this release cannot read may still hold the user's picture. */
static bool may_replace_picture(const struct saving *s)
{
	struct snapshot old;
	struct stat status;

	if (stat(s->picture_path, &status) || !status.st_size)
		return true;
	if (snapshot_load(&old, s->picture_path, &failure)) {
		snapshot_free(&old);
		return true;
	}
	warnx("%s\nThe picture of %s is not saved. Delete that file, or move it away.",
	      failure.message, s->strip->name);
	return false;
}

/* A dark strip is saved as switched off, with the picture that "on" would bring back. */
static void take_picture(struct saving *s, struct snapshot *picture)
{
	struct error warning;

	must(snapshot_take(picture, s->strip, &failure));
	if (picture->state == SNAPSHOT_OFF) {
		snapshot_free(picture);
		must(lamp_recall_as_is(s->strip, picture, &warning, &failure));
		if (warning.code)
			warnx("%s is saved as off, with no picture for 'on': %s", s->strip->name,
			      warning.message);
	}
	must(terms_take(picture, s->strip, s->is_read_at_boot ? &s->stored : NULL, &failure));
}

/* The strip is dark only because a limit is missing. Once that is back, so is the picture. */
static bool is_held_dark(const struct saving *s, const struct snapshot *picture)
{
	if (picture->state == SNAPSHOT_ON || !s->is_read_at_boot || s->settings ||
	    !protect_holds_picture(&s->stored, protect_now(s->strip)))
		return false;
	warnx("%s stays as it is, and dark: %s", s->picture_path, failure.message);
	return true;
}

/* Whoever saves expects the present protection after the boot. A picture may even need it. */
static void mind_next_boot(const struct saving *s, struct snapshot *picture)
{
	struct protection now = protect_now(s->strip), next = s->stored.next;
	bool goes_dark = picture->state == SNAPSHOT_ON &&
			 (picture->terms.limit_ma || picture->terms.feeds.count);
	const struct feed *feed = protection_misses_feed(next, &now.feeds);

	if (!s->is_read_at_boot || !protection_is_weaker(next, now) || !(s->settings || goes_dark))
		return;

	if (next.limit_ma > now.limit_ma)
		warnx("warning: the current limit of %.0f mA is not saved for %s%s", now.limit_ma,
		      s->strip->name, s->settings ? "; give max_ma to attach without --once" : "");
	else if (feed)
		warnx("warning: feed=%s is not saved for %s; give it to attach without --once",
		      FEED_TEXT(feed), s->strip->name);
	else
		warnx("warning: led_ua=%u is not saved for %s; give it to attach without --once",
		      now.led_ua, s->strip->name);
	if (goes_dark) {
		picture->state = SNAPSHOT_OFF;
		warnx("so %s will start dark", s->strip->name);
	}
}

/* Check all that can be, and write nothing. Returns false if the picture has to be left out. */
static bool compose(struct saving *s, const struct request *request, bool in_folder)
{
	bool wants_picture = request->picture || request->picture_only, has_picture;
	struct snapshot picture = { };

	must(stored_read_strip(&s->stored, s->strip, NULL, &failure));
	saved_file_init(&s->file, request, in_folder ? s->strip->name : s->stored.name,
			"/dev/stdout", in_folder);
	saved_file_picture_path(&s->file, s->picture_path);
	s->is_read_at_boot = is_read_at_boot(s);

	if (!request->picture_only)
		check_path(request, s->file.path);
	if (wants_picture && request->file) {
		check_scene_name(s);
		check_path(request, s->picture_path);
	}

	if (!request->picture_only)
		compose_settings(s);
	has_picture = wants_picture && may_replace_picture(s);
	if (has_picture)
		take_picture(s, &picture);
	mind_next_boot(s, &picture);
	if (has_picture && !is_held_dark(s, &picture))
		must(snapshot_to_text(&picture, &s->picture, &failure));
	snapshot_free(&picture);

	if (!wants_picture && !access(s->picture_path, F_OK))
		warnx("the picture saved earlier stays; --picture renews it, or delete %s",
		      s->picture_path);
	return has_picture == wants_picture;
}

/* Its reader may be slow, or a command that needs the lock too. */
static bool write_to_stream(const char *path, const char *text, size_t size)
{
	int fd;

	protect_unlock();
	fd = strcmp(path, "/dev/stdout") ? open(path, O_WRONLY) : dup(STDOUT_FILENO);
	return fd >= 0 && file_write_fd(fd, text, size) && !close(fd);
}

static void store(const struct request *request, const char *path, char *text)
{
	bool (*put)(const char *path, const char *data, size_t size) = file_replace_here;

	if (!text)
		return;
	if (may_be_link(request, path))
		put = saved_file_is_stream(path) ? write_to_stream : file_replace;

	if ((!request->file && mkdir(SETTINGS_FOLDER, 0755) && errno != EEXIST) ||
	    !put(path, text, strlen(text))) {
		if (errno == EACCES && !request->file)
			errx(EXIT_FAILURE, "only root may write %s; use sudo, or --file FILE",
			     path);
		err(EXIT_FAILURE, "cannot write %s", path);
	}
	free(text);
}

/* Several strips need a file each, so for them --file names a folder, which may be new. */
static bool needs_new_folder(const struct request *request)
{
	const char *name = request->file;

	if (!name || saved_file_is_in_folder(request) ||
	    (request->strip_count == 1 && name[strlen(name) - 1] != '/'))
		return false;
	if (!strcmp(name, "-") || !access(name, F_OK))
		errx(EXIT_USAGE, "a file is for one strip; for several, --file must name a folder");
	return true;
}

void command_save(const struct request *given)
{
	struct saving all[MAX_STRIPS] = { };
	struct request request = *given;
	bool is_new, ok = true;
	size_t i;

	if (request.picture && request.picture_only)
		errx(EXIT_USAGE, "give --picture to save the settings too, or else --picture-only");
	if (request.file && !*request.file)
		errx(EXIT_USAGE, "the name of the file is empty");

	protect_lock(false);
	strips_find(&request);
	is_new = needs_new_folder(&request);
	for (i = 0; i < request.strip_count; i++) {
		all[i].strip = &request.strips[i];
		ok &= compose(&all[i], &request, is_new || saved_file_is_in_folder(&request));
	}

	if (is_new && mkdir(request.file, 0777))
		err(EXIT_FAILURE, "cannot create the folder %s", request.file);
	/* The settings come first, so that a picture is never there without its limit. */
	for (i = 0; i < request.strip_count; i++) {
		store(&request, all[i].file.path, all[i].settings);
		store(&request, all[i].picture_path, all[i].picture);
	}
	if (!ok)
		exit(EXIT_FAILURE);
}
