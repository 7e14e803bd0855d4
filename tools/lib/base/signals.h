/* SPDX-License-Identifier: GPL-2.0-only */
/* Putting signals off, so that Ctrl-C cannot leave a thing half done */
#ifndef LIB_BASE_SIGNALS_H
#define LIB_BASE_SIGNALS_H

#include <signal.h>
#include <stddef.h>

static inline void signals_hold(sigset_t *before)
{
	sigset_t all;

	sigfillset(&all);
	sigprocmask(SIG_BLOCK, &all, before);
}

static inline void signals_release(const sigset_t *before)
{
	sigprocmask(SIG_SETMASK, before, NULL);
}

#endif
