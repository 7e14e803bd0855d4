// SPDX-License-Identifier: GPL-2.0-only
/* Does the part of check that reads config.txt, with the working directory as the root. */

#include <err.h>
#include <sched.h>
#include <unistd.h>

#include "check/checks.h"
#include "check/report.h"

#define EXIT_NO_CHROOT	77

int main(void)
{
	struct system system;

	/* In a namespace of its own, any user may change the root. */
	if (chroot(".") && (unshare(CLONE_NEWUSER) || chroot(".")))
		err(EXIT_NO_CHROOT, "cannot change the root");

	system_read(&system);
	check_config_txt(&system);
	return !report_finish();
}
