/* SPDX-License-Identifier: GPL-2.0-only */
/* For the commands that can change a strip's protection. limit/protection.h has the rules. */
#ifndef APA102CTL_COMMON_PROTECT_H
#define APA102CTL_COMMON_PROTECT_H

#include "limit/stored.h"

/* Take the lock, unless we have it. If another command keeps it, exit, or go on @anyway. */
void protect_lock(bool anyway);
void protect_unlock(void);

struct protection protect_now(const struct strip *strip);

/* Say in what way @after is weaker, if it is. @when begins the sentence, and may be empty. */
void protect_warn(const struct strip *strip, const char *when, struct protection before,
		  struct protection after);

#endif
