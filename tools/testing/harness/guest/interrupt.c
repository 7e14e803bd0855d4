// SPDX-License-Identifier: GPL-2.0-only
/*
 * interrupt N RIVAL COMMAND...
 *
 * Runs COMMAND, and stops it just before its Nth system call that changes a file.
 * If RIVAL is "kill", it ends there. Otherwise that shell command runs until it
 * ends or waits, and then both go on. Exits with 0 if all that ran to its end has
 * succeeded, or with 3 if COMMAND has fewer such calls. It must start no program.
 */

#define _GNU_SOURCE
#include <err.h>
#include <linux/filter.h>
#include <linux/seccomp.h>
#include <signal.h>
#include <stdbool.h>
#include <stddef.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/prctl.h>
#include <sys/ptrace.h>
#include <sys/syscall.h>
#include <sys/wait.h>
#include <unistd.h>

#define EXIT_TOO_FEW	3

#define LOAD(field)	BPF_STMT(BPF_LD | BPF_W | BPF_ABS, offsetof(struct seccomp_data, field))
/* Skip so many instructions, by whether the value is @number. */
#define IF(number, yes, no)	BPF_JUMP(BPF_JMP | BPF_JEQ | BPF_K, number, yes, no)

/* To stop at every system call would take seconds on the emulated board. */
static void run_traced(char **command)
{
	struct sock_filter rules[] = {
		LOAD(nr),
		IF(SYS_renameat, 5, 0),
		IF(SYS_linkat, 4, 0),
		IF(SYS_unlinkat, 3, 0),
		IF(SYS_write, 0, 3),
		LOAD(args[0]),
		BPF_JUMP(BPF_JMP | BPF_JGT | BPF_K, STDERR_FILENO, 0, 1),
		BPF_STMT(BPF_RET | BPF_K, SECCOMP_RET_TRACE),
		BPF_STMT(BPF_RET | BPF_K, SECCOMP_RET_ALLOW),
	};
	struct sock_fprog filter = { .len = 9, .filter = rules };

	if (!ptrace(PTRACE_TRACEME, 0, 0, 0) &&
	    !prctl(PR_SET_SECCOMP, SECCOMP_MODE_FILTER, &filter))
		execvp(*command, command);
	err(1, "%s", *command);
}

/* Returns false, with the exit @status, if it ends before its next such call. */
static bool advance(pid_t pid, int *status)
{
	ptrace(PTRACE_CONT, pid, 0, 0);
	return waitpid(pid, status, 0) == pid && WIFSTOPPED(*status);
}

static bool is_busy(pid_t pid)
{
	char path[32], state = 'Z';
	FILE *file;

	snprintf(path, sizeof(path), "/proc/%d/stat", pid);
	file = fopen(path, "r");
	if (!file || fscanf(file, "%*d %*s %c", &state) != 1)
		err(1, "%s", path);
	fclose(file);
	return state == 'R' || state == 'D';
}

static bool succeeds(pid_t pid)
{
	int status;

	return waitpid(pid, &status, 0) == pid && !status;
}

int main(int argc, char **argv)
{
	int status, left = argc > 3 ? atoi(argv[1]) : 0;
	pid_t rival, pid;
	char *script;

	if (left < 1 || asprintf(&script, "exec %s", argv[2]) < 0)
		errx(2, "usage: interrupt N RIVAL COMMAND...");

	pid = fork();
	if (!pid)
		run_traced(argv + 3);
	waitpid(pid, &status, 0);
	ptrace(PTRACE_SETOPTIONS, pid, 0, PTRACE_O_TRACESECCOMP);
	while (left--)
		if (!advance(pid, &status))
			return status ? 1 : EXIT_TOO_FEW;
	if (!strcmp(argv[2], "kill"))
		return kill(pid, SIGKILL) || succeeds(pid);

	rival = fork();
	if (!rival) {
		execlp("sh", "sh", "-c", script, NULL);
		err(1, "sh");
	}
	while (is_busy(rival))
		usleep(2000);
	while (advance(pid, &status))
		;
	return !succeeds(rival) || status;
}
