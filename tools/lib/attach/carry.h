/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef LIB_ATTACH_CARRY_H
#define LIB_ATTACH_CARRY_H

#include "attach/parameters.h"

/* The settings of a strip that is about to be replaced. All are empty if there is none. */
struct carry {
	struct values present;
	/* Those that differ from what the strip started with */
	struct values changed;
};

bool carry_read(struct carry *carry, const struct strip *strip, struct error *error);
/* A parameter that the user names replaces its setting, but never raises the limit. */
void carry_yield(struct carry *carry, const bool *named);
/* The limit that the user has set, in mA, or 0 */
unsigned int carry_limit(const struct carry *carry);
/* Check that this limit can hold on a strip with the parameters @whole. */
bool carry_check(const struct carry *carry, const struct parameters *whole, struct error *error);
/* Give the changed settings to @strip. Unless @at_boot, all others get their defaults. */
bool carry_apply(const struct carry *carry, const struct strip *strip, bool at_boot,
		 struct error *error);

#endif
