/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef APA102_SPIDEV_PROCESS_H
#define APA102_SPIDEV_PROCESS_H

#include <sys/types.h>

#define NO_GROUP	((gid_t)-1)

gid_t process_find_group(const char *name);
void process_give_up_root(gid_t group);
void process_notify(const char *message, int fd);

#endif
