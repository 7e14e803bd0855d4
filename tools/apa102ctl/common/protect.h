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

#define PROTECT_PICTURE_ADVICE \
	"Put that back. Only if the supply allows more, run 'apa102ctl on' and save the picture."

/* Whether the strip has a saved picture that may not light under @with. @failure tells why. */
bool protect_holds_picture(const struct stored *stored, struct protection with);

#endif
