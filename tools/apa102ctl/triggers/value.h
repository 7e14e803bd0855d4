/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef APA102CTL_TRIGGERS_VALUE_H
#define APA102CTL_TRIGGERS_VALUE_H

#include <stdio.h>

#include "triggers/kinds.h"

/* Sysfs takes and gives at most a page. */
#define VALUE_SIZE	4096

/* Turn what a user typed into what the kernel takes. Returns false if it does not suit @file. */
bool value_parse(const struct trigger_file *file, const char *text, char value[VALUE_SIZE]);
/* Add to the message in @failure what @file takes. */
void value_append_rule(const struct trigger_file *file);
/* Warn if @file names a device that does not exist. */
void value_warn_if_absent(const struct trigger_file *file, const char *value);

#endif
