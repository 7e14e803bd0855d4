/* SPDX-License-Identifier: GPL-2.0-only */
/* The settings that outlast a change: those that differ from what the strip started with */
#ifndef LIB_ATTACH_CARRY_H
#define LIB_ATTACH_CARRY_H

#include "attach/parameters.h"

bool carry_read(struct values *carried, const struct strip *strip, struct error *error);
/* A parameter that the user names replaces its setting, but never raises the limit. */
void carry_yield(struct values *carried, const bool *named);
/* The limit that the user has set, in mA, or 0 */
unsigned int carry_limit(const struct values *carried);
/* Check that this limit can hold on a strip with the parameters @whole. */
bool carry_check(const struct values *carried, const struct parameters *whole,
		 struct error *error);
/* Give them to @strip. Unless @at_boot, all other settings get their defaults. */
bool carry_apply(const struct values *carried, const struct strip *strip, bool at_boot,
		 struct error *error);

#endif
