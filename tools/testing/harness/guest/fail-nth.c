// SPDX-License-Identifier: GPL-2.0-only
/*
 * fail-nth N FILE [TEXT]
 *
 * Writes TEXT to FILE, or else opens and reads it, while the kernel's Nth
 * allocation fails. The TEXT "layer" asks for a layer instead. Prints the errno,
 * and whether the call made that many.
 */

#include <err.h>
#include <errno.h>
#include <fcntl.h>
#include <stdio.h>
#include <string.h>
#include <sys/ioctl.h>
#include <unistd.h>

#include "../../../../include/uapi/linux/leds-apa102.h"

int main(int argc, char **argv)
{
	int control = open("/proc/self/fail-nth", O_RDWR);
	int fd = argc > 3 ? open(argv[2], O_WRONLY) : 0;
	char left[16] = "", data[16] = "";
	int error;

	if (argc < 3 || control < 0 || fd < 0 ||
	    write(control, argv[1], strlen(argv[1])) < 0)
		err(1, "cannot start");

	if (argc > 3 && !strcmp(argv[3], "layer")) {
		error = ioctl(fd, APA102_IOC_SET_LAYER, &(__u32) { 1 }) ? errno : 0;
	} else if (argc > 3) {
		error = write(fd, argv[3], strlen(argv[3])) < 0 ? errno : 0;
	} else {
		fd = open(argv[2], O_RDWR);
		error = fd < 0 || read(fd, data, sizeof(data)) < 0 ? errno : 0;
	}

	/* The failure may still be pending, and hit one of these calls. */
	if (pread(control, left, sizeof(left) - 1, 0) < 0)
		left[0] = '1';
	while (write(control, "0", 1) < 0)
		;

	printf("%d %d\n", error, left[0] == '0');
	return 0;
}
