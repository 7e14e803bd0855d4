// SPDX-License-Identifier: GPL-2.0-only
/* The module, udev, and what commands leave for each other until the next boot */

#include <fcntl.h>
#include <sys/file.h>
#include <sys/stat.h>
#include <unistd.h>

#include "attach/description.h"
#include "attach/system.h"
#include "base/program.h"

#define RUN_FOLDER	"/run/apa102"
#define DRIVER		"/sys/bus/spi/drivers/" SPI_STRIP_DRIVER

bool system_has_driver(void)
{
	return !access(DESCRIPTION_DEVICE, F_OK) && !access(DRIVER, F_OK);
}

bool system_load_driver(struct error *error)
{
	if (system_has_driver())
		return true;

	/* This also waits for a module that udev is just loading. */
	if (!program_load_module(SPI_STRIP_DRIVER, error) && access(DRIVER, F_OK))
		return error_append(error,
				    "\nRun 'sudo make install' for this kernel; 'apa102ctl check' tells more.");

	return system_has_driver() ||
	       error_set(error, EOPNOTSUPP,
			 "the driver that is loaded cannot attach: it is older, or built with FRAMES=n\n"
			 "After an upgrade, reboot. Or stop what uses the strips, and run:\n"
			 "    sudo modprobe -r " SPI_STRIP_DRIVER);
}

bool system_settle(struct error *error)
{
	if (access("/run/udev/control", F_OK))
		return true;
	return program_run((const char *[]){ "udevadm", "settle", "--timeout=60", NULL },
			   STDERR_FILENO, error);
}

void system_run_path(const char *name, const char *ending, char path[PATH_MAX])
{
	snprintf(path, PATH_MAX, RUN_FOLDER "/%s%s", name, ending);
}

void system_make_run_folder(void)
{
	mkdir("/run", 0755);
	mkdir(RUN_FOLDER, 0755);
}

static int open_mark(const char *device, int flags)
{
	char path[PATH_MAX];

	system_run_path(device, "", path);
	return open(path, O_RDONLY | O_CLOEXEC | flags, 0600);
}

int system_mark_carried(const char *device, struct error *error)
{
	int fd = open_mark(device, O_CREAT);

	if (fd >= 0 && !flock(fd, LOCK_SH))
		return fd;

	error_from_errno(error, "cannot lock " RUN_FOLDER "/%s", device);
	if (fd >= 0)
		close(fd);
	return -1;
}

bool system_is_carried(const char *device)
{
	int fd = open_mark(device, 0);
	bool marked = fd >= 0 && flock(fd, LOCK_EX | LOCK_NB) && errno == EWOULDBLOCK;

	if (fd >= 0)
		close(fd);
	return marked;
}
