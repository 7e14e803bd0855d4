// SPDX-License-Identifier: GPL-2.0-only
/*
 * at-once FILE TEXT [FILE TEXT]...
 *
 * Writes each text to its file at real-time priority. On one CPU, no work item
 * can then run between the writes.
 */

#include <err.h>
#include <fcntl.h>
#include <sched.h>
#include <string.h>
#include <unistd.h>

int main(int argc, char **argv)
{
	if (sched_setscheduler(0, SCHED_FIFO, &(struct sched_param) { 1 }))
		err(1, "scheduling");

	for (int i = 1; i + 1 < argc; i += 2)
		if (write(open(argv[i], O_WRONLY), argv[i + 1], strlen(argv[i + 1])) < 0)
			err(1, "%s", argv[i]);
	return 0;
}
