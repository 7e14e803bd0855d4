// SPDX-License-Identifier: GPL-2.0-only
/* Running ffmpeg or ffprobe, and passing on why it has failed */

#include <fcntl.h>
#include <signal.h>
#include <stdio.h>
#include <sys/mman.h>
#include <sys/prctl.h>
#include <sys/wait.h>
#include <unistd.h>

#include "common/fail.h"
#include "media/child.h"
#include "text/printable.h"

#define CHILD_FDS	(CHILD_EXTRA_FD + 1)
/* A shell's exit status for a program that it cannot find */
#define EXIT_NOT_FOUND	127
/* Frames that wait in the pipe bridge a slow moment of the decoder. */
#define PIPE_SIZE	(1024 * 1024)
#define MOST_LOG_SIZE	65536
/* The first lines of the log have the cause, and the rest its consequences. */
#define MOST_LOG_LINES	3
#define MOST_LINE_LENGTH	200
/* In a WebP, a colour profile can come before the mark of an animation. */
#define HEAD_SIZE	16384

/* ffmpeg logs these as errors, but the file is sound. */
static const char *const harmless[] = {
	/* A camera's notes, and bytes after a GIF's end */
	"APP fields", "Exif", "invalid block label",
	/* The first frames of a video that was cut without encoding refer to those cut away. */
	"mmco: unref short failure", "co located POCs unavailable", "reference picture missing",
	"Missing reference picture", "Could not find ref with POC",
};

/* What ffmpeg's errors mean, where its own words do not tell a user */
static const struct {
	const char *error;
	/* The start of the file must have this too. */
	const char *mark;
	const char *cause;
} causes[] = {
	{ "Unrecognized option", "", "needs ffmpeg 5.1 or later, and this one is older" },
	{ "image data not found", "ANIM",
	  "is an animated WebP, which this ffmpeg cannot read; save it as a GIF" },
	{ "moov atom not found", "mif1",
	  "is a HEIC picture, which this ffmpeg cannot read; save it as JPEG or PNG" },
	{ "moov atom not found", "ftyp", "is cut off, as by an unfinished download or recording" },
};

static noreturn void become(const char *const *arguments, int *fds, pid_t parent)
{
	int i;

	/* Without a terminal it can neither read nor change one, and Ctrl-C goes to us alone. */
	setsid();
	/* It dies with us, even if we are killed. */
	prctl(PR_SET_PDEATHSIG, SIGKILL);
	if (getppid() != parent)
		_exit(EXIT_FAILURE);

	/* In two steps, since one of @fds may have the number that another is to get. */
	for (i = 0; i < CHILD_FDS; i++)
		fds[i] = fcntl(fds[i], F_DUPFD_CLOEXEC, CHILD_FDS);
	for (i = 0; i < CHILD_FDS; i++)
		dup2(fds[i], i);

	/* These would colour the log, and write a copy of it to a file. */
	unsetenv("AV_LOG_FORCE_COLOR");
	unsetenv("FFREPORT");
	execvp(*arguments, (char *const *)arguments);
	if (errno != ENOENT)
		dprintf(STDERR_FILENO, "%s\n", strerror(errno));
	_exit(EXIT_NOT_FOUND);
}

void child_start(struct child *child, const char *const *arguments, const struct input *file)
{
	pid_t parent = getpid();
	int output[2], extra[2];

	child->program = *arguments;
	child->file = file;
	child->log = memfd_create("log", MFD_CLOEXEC);
	if (child->log < 0 || pipe2(output, O_CLOEXEC) || pipe2(extra, O_CLOEXEC))
		err(EXIT_FAILURE, "cannot run %s", child->program);
	fcntl(output[0], F_SETPIPE_SZ, PIPE_SIZE);
	/* If our parent has left it ignored, the exit status would be lost. */
	signal(SIGCHLD, SIG_DFL);

	child->pid = fork();
	if (child->pid < 0)
		err(EXIT_FAILURE, "cannot run %s", child->program);
	if (!child->pid) {
		int fds[CHILD_FDS] = { file->fd, output[1], child->log, extra[1] };

		become(arguments, fds, parent);
	}

	close(output[1]);
	close(extra[1]);
	input_open_pipe(&child->output, output[0], file->name, file->waiter);
	input_open_pipe(&child->extra, extra[0], file->name, file->waiter);
}

/* Returns the text of a line such as "[gif @ 0x55d7] [error] text", or NULL for any other. */
static char *find_error(char *line)
{
	char *level = strstr(line, "[error] ") ?: strstr(line, "[fatal] ");
	size_t i;

	for (i = 0; i < ARRAY_SIZE(harmless); i++)
		if (strcasestr(line, harmless[i]))
			return NULL;
	return level ? level + strlen("[error] ") : NULL;
}

static void append_line(struct error *report, const char *text)
{
	char line[MOST_LINE_LENGTH + 1];

	/* The user does not know the file by the name under which ffmpeg has opened it. */
	if (strstr(text, "/proc/self/"))
		text = strstr(text, ": ") ? strstr(text, ": ") + strlen(": ") : "";
	printable_copy(line, sizeof(line), text, PRINTABLE_ASCII);
	if (!strstr(report->message, line))
		error_append(report, "\n    %s", line);
}

/* Append the log's errors, or with @any its first lines. Returns whether there are some. */
static bool append_log(const struct child *child, struct error *report, bool any)
{
	char *log = xcalloc(MOST_LOG_SIZE + 1, 1), *rest = log, *line;
	unsigned int lines = 0;

	if (pread(child->log, log, MOST_LOG_SIZE, 0) < 0)
		err(EXIT_FAILURE, "cannot read the messages of %s", child->program);
	while (lines < MOST_LOG_LINES && (line = strsep(&rest, "\n"))) {
		char *text = any ? line : find_error(line);

		if (text && *text) {
			append_line(report, text);
			lines++;
		}
	}
	free(log);
	return lines;
}

/* The result follows the file's name. */
static const char *find_cause(const struct input *file, const char *errors)
{
	char head[HEAD_SIZE];
	ssize_t size = pread(file->fd, head, sizeof(head), 0);
	size_t i;

	for (i = 0; size > 0 && i < ARRAY_SIZE(causes); i++)
		if (strstr(errors, causes[i].error) &&
		    memmem(head, size, causes[i].mark, strlen(causes[i].mark)))
			return causes[i].cause;
	return "is damaged, or ffmpeg does not know its format";
}

bool child_log_is_clean(const struct child *child, struct error *error)
{
	struct error errors = { 0 };

	return !append_log(child, &errors, false) ||
	       error_set(error, EBADMSG, "%s %s:%s", child->file->name,
			 find_cause(child->file, errors.message), errors.message);
}

void child_finish(struct child *child)
{
	const char *name = child->output.name;
	int status;

	while (waitpid(child->pid, &status, 0) < 0)
		if (errno != EINTR)
			err(EXIT_FAILURE, "cannot wait for %s", child->program);
	child->pid = 0;
	if (!status)
		return;

	if (WIFSIGNALED(status))
		errx(EXIT_FAILURE, "cannot play %s: %s has died (%s)", name, child->program,
		     strsignal(WTERMSIG(status)));
	must(child_log_is_clean(child, &failure));
	error_set(&failure, EIO, "cannot play %s: %s has failed", name, child->program);
	if (!append_log(child, &failure, true) && WEXITSTATUS(status) == EXIT_NOT_FOUND)
		errx(EXIT_FAILURE,
		     "cannot play %s: %s is not installed\n"
		     "It is in the package ffmpeg. On Debian, Ubuntu and Raspberry Pi OS:\n"
		     "    sudo apt install --no-install-recommends ffmpeg", name, child->program);
	fail();
}

void child_close(struct child *child)
{
	if (child->pid) {
		kill(child->pid, SIGKILL);
		waitpid(child->pid, NULL, 0);
	}
	input_close(&child->output);
	input_close(&child->extra);
	close(child->log);
}
