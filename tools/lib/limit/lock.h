/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef LIB_LIMIT_LOCK_H
#define LIB_LIMIT_LOCK_H

#include "base/error.h"

/*
 * Guards the limit and the parameters of every strip, and all that is stored for
 * them. Take it before you look for a strip, as attach may be replacing that.
 * Closing *@lock ends it. The code of an error is EBUSY if the wait was too long.
 */
bool limit_lock(int *lock, struct error *error);

#endif
