/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef LIB_ATTACH_SYSTEM_H
#define LIB_ATTACH_SYSTEM_H

#include <limits.h>

#include "base/error.h"

/* Load the driver, and check that it takes descriptions. */
bool system_load_driver(struct error *error);
bool system_has_driver(void);

/* Wait until udev, if it runs, has handled all events. Never call this from udev. */
bool system_settle(struct error *error);

/* A file that lasts until the next boot. Root makes its folder before writing it. */
void system_run_path(const char *name, const char *ending, char path[PATH_MAX]);
void system_make_run_folder(void);

/*
 * udev restores the saved settings of each strip that appears. After a change,
 * that would undo the settings that were carried over, the limit among them.
 * So restore leaves a strip alone while its SPI @device is marked.
 *
 * Returns a descriptor, or -1. The mark ends when that is closed.
 */
int system_mark_carried(const char *device, struct error *error);
bool system_is_carried(const char *device);

#endif
