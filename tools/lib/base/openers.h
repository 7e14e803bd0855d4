/* SPDX-License-Identifier: GPL-2.0-only */
/* The programs that have a device open, as far as /proc lets this user see them */
#ifndef LIB_BASE_OPENERS_H
#define LIB_BASE_OPENERS_H

#include <stdbool.h>

/*
 * Call @visit for each descriptor of /dev/@node, with the names of its entries in /proc.
 * Returns false, with the cause in errno, if /proc cannot be read.
 */
bool openers_walk(const char *node, void (*visit)(void *data, const char *pid, const char *fd),
		  void *data);

#endif
