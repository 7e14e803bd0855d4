// SPDX-License-Identifier: GPL-2.0-only
/*
 * Runs on the emulated board and makes system calls for the host, so that a
 * test can do exactly what a user's program does. board/agent.py is its peer.
 */

#define _GNU_SOURCE
#include <err.h>
#include <errno.h>
#include <fcntl.h>
#include <glob.h>
#include <linux/types.h>
#include <pthread.h>
#include <signal.h>
#include <spawn.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/mman.h>
#include <sys/stat.h>
#include <sys/syscall.h>
#include <sys/wait.h>
#include <termios.h>
#include <unistd.h>

/* Calls of the agent's own; all others are the kernel's, as on arm64. */
enum { CALL_SHELL = -1, CALL_GET = -2, CALL_PUT = -3, CALL_LIST = -4 };

/* A request has a block of @size bytes. The host sends the first @sent. */
struct request {
	__s64 call;
	__s64 args[6];
	__u32 id;
	__u32 pointers;		/* one bit for each arg that is a block offset */
	__u32 sent;
	__u32 size;
	__u32 returned;		/* how much of the block to send back */
	__u32 threaded;		/* reply with the thread's ID first */
	char block[];
};

struct reply {
	__s64 result;
	__u32 id;
	__u32 len;
};

static int port;
/* Keeps the replies of two threads from mixing. */
static pthread_mutex_t port_lock = PTHREAD_MUTEX_INITIALIZER;

static void transfer(char *data, size_t len, int sending)
{
	while (len) {
		ssize_t n = sending ? write(port, data, len) : read(port, data, len);

		if (n < 0 && errno != EINTR)
			err(1, "port");
		if (n > 0) {
			data += n;
			len -= n;
		}
	}
}

static void reply(__u32 id, __s64 result, char *data, size_t len)
{
	struct reply head = { result, id, len };

	pthread_mutex_lock(&port_lock);
	transfer((char *)&head, sizeof(head), 1);
	transfer(data, len, 1);
	pthread_mutex_unlock(&port_lock);
}

/* Reply with all that is left to read from @fd, and close it. */
static void reply_file(__u32 id, long result, int fd)
{
	size_t len = 0, size = 0;
	char *data = NULL;
	ssize_t n;

	do {
		if (len == size) {
			size = 2 * size + 8192;
			data = realloc(data, size);
			if (!data)
				err(1, "reply");
		}
		n = read(fd, data + len, size - len);
		len += n > 0 ? n : 0;
	} while (n > 0);

	if (n < 0)
		result = -errno;
	close(fd);
	reply(id, result, data, len);
	free(data);
}

static void shell(struct request *req)
{
	char *argv[4] = { "sh", "-c", req->block, NULL };
	int status, out = memfd_create("output", MFD_CLOEXEC);
	posix_spawn_file_actions_t actions;
	pid_t pid;

	posix_spawn_file_actions_init(&actions);
	posix_spawn_file_actions_addopen(&actions, 0, "/dev/null", O_RDONLY, 0);
	posix_spawn_file_actions_adddup2(&actions, out, 1);
	posix_spawn_file_actions_adddup2(&actions, out, 2);
	if (posix_spawn(&pid, "/bin/sh", &actions, NULL, argv, environ))
		errx(1, "cannot start /bin/sh");
	posix_spawn_file_actions_destroy(&actions);

	while (waitpid(pid, &status, 0) < 0)
		;
	lseek(out, 0, SEEK_SET);
	reply_file(req->id, WIFEXITED(status) ? WEXITSTATUS(status) :
		   128 + WTERMSIG(status), out);
}

static void get(struct request *req)
{
	int fd = open(req->block, O_RDONLY | O_CLOEXEC);

	if (fd < 0)
		reply(req->id, -errno, NULL, 0);
	else
		reply_file(req->id, 0, fd);
}

/* Like a shell's redirection, but it reports what close() says. */
static void put(struct request *req)
{
	int fd = open(req->block, O_WRONLY | O_CREAT | O_TRUNC | O_CLOEXEC, 0755);
	char *data = (char *)(long)req->args[1];
	long left = req->args[2], result = fd < 0 ? -errno : 0;

	while (!result && left) {
		ssize_t n = write(fd, data, left);

		if (n < 0)
			result = -errno;
		data += n;
		left -= n;
	}
	if (fd >= 0 && close(fd) && !result)
		result = -errno;
	reply(req->id, result, NULL, 0);
}

/* Reply with the paths that match a pattern. A shell would take far longer. */
static void list(struct request *req)
{
	glob64_t found = {};
	int error = glob64(req->block, 0, NULL, &found);
	struct stat64 status;
	size_t len;
	char *data;
	FILE *lines = open_memstream(&data, &len);

	if (!lines || (error && error != GLOB_NOMATCH))
		errx(1, "cannot expand %s", req->block);
	for (size_t i = 0; i < found.gl_pathc; i++)
		if (!stat64(found.gl_pathv[i], &status))
			fprintf(lines, "%s\n", found.gl_pathv[i]);
	fclose(lines);
	reply(req->id, 0, data, len);
	free(data);
	globfree64(&found);
}

#ifdef __arm__
static __s64 kernel_call(__s64 call, __s64 *args)
{
	/* The calls whose arguments mean the same, by their number on arm64 */
	static const short same[] = {
		[24] = SYS_dup3, [25] = SYS_fcntl64, [29] = SYS_ioctl,
		[57] = SYS_close, [63] = SYS_read, [64] = SYS_write,
		[73] = SYS_ppoll_time64, [82] = SYS_fsync,
		[113] = SYS_clock_gettime64, [131] = SYS_tgkill,
		[198] = SYS_socket, [203] = SYS_connect, [215] = SYS_munmap,
		[226] = SYS_mprotect,
	};
	long a[6], result;

	for (int i = 0; i < 6; i++)
		a[i] = args[i];

	switch (call) {
	case 56:
		return openat64(a[0], (char *)a[1], a[2], a[3]);
	case 62:
		return lseek64(a[0], args[1], a[2]);
	case 67:
		return pread64(a[0], (void *)a[1], a[2], args[3]);
	case 68:
		return pwrite64(a[0], (void *)a[1], a[2], args[3]);
	case 222:
		result = (long)mmap64((void *)a[0], a[1], a[2], a[3], a[4], args[5]);
		return result == -1 ? -1 : (__s64)(unsigned long)result;
	}

	if (call >= (__s64)(sizeof(same) / sizeof(*same)) || !same[call])
		errx(1, "call %lld has no 32-bit form in agent.c", call);
	return syscall(same[call], a[0], a[1], a[2], a[3], a[4], a[5]);
}
#else
static __s64 kernel_call(__s64 call, __s64 *a)
{
	return syscall(call, a[0], a[1], a[2], a[3], a[4], a[5]);
}
#endif

static void *serve(void *data)
{
	struct request *req = data;
	__s64 *a = req->args;
	__s64 result;

	if (req->threaded)
		reply(req->id, gettid(), NULL, 0);

	for (int i = 0; i < 6; i++)
		if (req->pointers >> i & 1)
			a[i] += (long)req->block;

	if (req->call == CALL_SHELL) {
		shell(req);
	} else if (req->call == CALL_GET) {
		get(req);
	} else if (req->call == CALL_PUT) {
		put(req);
	} else if (req->call == CALL_LIST) {
		list(req);
	} else {
		result = kernel_call(req->call, a);
		reply(req->id, result < 0 ? -errno : result, req->block,
		      req->returned);
	}
	free(req);
	return NULL;
}

static void interrupt(int number)
{
	(void)number;
}

int main(int argc, char **argv)
{
	struct sigaction action = { .sa_handler = interrupt };
	struct termios modes;

	port = open(argv[argc - 1], O_RDWR | O_NOCTTY | O_CLOEXEC);
	if (port < 0)
		err(1, "%s", argv[argc - 1]);
	if (!tcgetattr(port, &modes)) {
		cfmakeraw(&modes);
		tcsetattr(port, TCSANOW, &modes);
	}
	sigaction(SIGUSR1, &action, NULL);
	reply(0, getpid(), NULL, 0);

	for (;;) {
		struct request head, *req;
		pthread_t thread;

		transfer((char *)&head, sizeof(head), 0);
		req = calloc(1, sizeof(head) + head.size);
		if (!req)
			err(1, "request");
		*req = head;
		transfer(req->block, req->sent, 0);

		if (!req->threaded)
			serve(req);
		else if (pthread_create(&thread, NULL, serve, req))
			errx(1, "cannot start a thread");
		else
			pthread_detach(thread);
	}
}
