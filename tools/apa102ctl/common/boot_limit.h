/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef APA102CTL_COMMON_BOOT_LIMIT_H
#define APA102CTL_COMMON_BOOT_LIMIT_H

#include "settings/file_contents.h"

/* Each limit is in mA. It is infinite if there is none, and tiny if it cannot be read. */
double boot_limit_present(const struct strip *strip);
/* What attach has yet to give a strip that is still as the device tree says */
double boot_limit_awaited(const struct strip *strip);
/* What the strip will have after the next boot, with these lines in its settings file */
double boot_limit_next(const struct strip *strip, const struct lines *lines);
/* For a change in which the user has not typed the new limit */
void boot_limit_say_if_raised(const struct strip *strip, double before);

#endif
