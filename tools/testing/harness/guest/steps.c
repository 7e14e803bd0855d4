// SPDX-License-Identifier: GPL-2.0-only
/*
 * steps DEVICE ROUNDS PERIOD_US STEP...
 *
 * A writer with exact times. Round n (from 1) begins after n periods. A step is
 *
 *   pFIRST+COUNT   pwrite() these pixels in rgb24, with n in every byte
 *   wFIRST+COUNT   the same, by lseek() and write()
 *   f              fsync()
 *   lPRIORITY      take, move or drop a layer
 *   LPRIORITY      the same, in the first round only
 */

#include <err.h>
#include <fcntl.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/ioctl.h>
#include <time.h>
#include <unistd.h>

#include "../../../../include/uapi/linux/leds-apa102.h"

static void step(int fd, const char *text, int round)
{
	int first, count, failed;
	char data[768];
	__u32 priority;

	memset(data, round, sizeof(data));
	if (sscanf(text, "%*[lL]%u", &priority) == 1)
		failed = (*text == 'l' || round == 1) && ioctl(fd, APA102_IOC_SET_LAYER, &priority);
	else if (sscanf(text, "%*[pw]%d+%d", &first, &count) != 2)
		failed = fsync(fd);
	else if (*text == 'p')
		failed = pwrite(fd, data, 3 * count, 3 * first) != 3 * count;
	else
		failed = lseek(fd, 3 * first, SEEK_SET) < 0 ||
			 write(fd, data, 3 * count) != 3 * count;
	if (failed)
		err(1, "%s", text);
}

int main(int argc, char **argv)
{
	int fd = open(argv[1], O_WRONLY);
	struct timespec due;

	if (fd < 0)
		err(1, "%s", argv[1]);

	clock_gettime(CLOCK_MONOTONIC, &due);
	for (int round = 1; round <= atoi(argv[2]); round++) {
		due.tv_nsec += 1000 * atol(argv[3]);
		due.tv_sec += due.tv_nsec / 1000000000;
		due.tv_nsec %= 1000000000;
		clock_nanosleep(CLOCK_MONOTONIC, TIMER_ABSTIME, &due, NULL);
		for (int i = 4; i < argc; i++)
			step(fd, argv[i], round);
	}
	return !!close(fd);
}
