// SPDX-License-Identifier: GPL-2.0-only
/*
 * Finding the addresses of a name
 *
 * getaddrinfo() can take many seconds, during which an effect would stand still.
 * So a child process calls it.
 */

#include <fcntl.h>
#include <netdb.h>
#include <signal.h>
#include <sys/wait.h>
#include <unistd.h>

#include "base/file.h"

#include "resolver.h"

struct answer {
	/* What getaddrinfo() returned */
	int status;
	struct addresses addresses;
};

static int look_up(const char *host, int flags, struct addresses *addresses)
{
	const struct addrinfo hints = { .ai_flags = flags, .ai_socktype = SOCK_STREAM };
	struct addrinfo *list, *at;
	int status = getaddrinfo(host, NULL, &hints, &list);

	addresses->count = 0;
	if (status)
		return status;

	for (at = list; at && addresses->count < RESOLVER_MOST_ADDRESSES; at = at->ai_next)
		if (!getnameinfo(at->ai_addr, at->ai_addrlen, addresses->text[addresses->count],
				 sizeof(*addresses->text), NULL, 0, NI_NUMERICHOST))
			addresses->count++;
	freeaddrinfo(list);
	return addresses->count ? 0 : EAI_NONAME;
}

bool resolver_take_address(const char *host, struct addresses *addresses)
{
	return !look_up(host, AI_NUMERICHOST, addresses);
}

static void answer_and_exit(const char *name, int output)
{
	struct answer answer = { .status = 0 };
	int fd;

	/* A strip and its locks must be free as soon as the parent has closed it. */
	for (fd = STDERR_FILENO + 1; fd < FD_SETSIZE; fd++)
		if (fd != output)
			close(fd);

	answer.status = look_up(name, 0, &answer.addresses);
	_exit(!file_write_fd(output, &answer, sizeof(answer)));
}

bool resolver_start(struct resolver *resolver, const char *name, struct error *error)
{
	int ends[2];
	pid_t child;

	if (pipe2(ends, O_CLOEXEC))
		return error_from_errno(error, "cannot look up its name");

	child = fork();
	if (!child)
		answer_and_exit(name, ends[1]);
	if (child < 0) {
		error_from_errno(error, "cannot look up its name");
		close(ends[0]);
	} else {
		*resolver = (struct resolver){ .child = child, .fd = ends[0] };
	}
	close(ends[1]);
	return child > 0;
}

bool resolver_finish(struct resolver *resolver, struct addresses *addresses, struct error *error)
{
	struct answer answer;

	if (file_read_fd(resolver->fd, &answer, sizeof(answer)) != sizeof(answer))
		answer.status = EAI_FAIL;
	resolver_cancel(resolver);
	if (answer.status)
		return error_set(error, ENXIO, "its name does not resolve (%s)",
				 gai_strerror(answer.status));
	*addresses = answer.addresses;
	return true;
}

void resolver_cancel(struct resolver *resolver)
{
	if (!resolver->child)
		return;

	kill(resolver->child, SIGKILL);
	TEMP_FAILURE_RETRY(waitpid(resolver->child, NULL, 0));
	close(resolver->fd);
	resolver->child = 0;
}
