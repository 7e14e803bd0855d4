/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * Signals, and a wait that they end
 *
 * SIGINT, SIGTERM and SIGHUP ask the program to stop. Once they are caught they
 * only make blocking calls fail with EINTR, so that it can tidy up first.
 */
#ifndef LIB_BASE_EVENT_H
#define LIB_BASE_EVENT_H

#include <stdbool.h>

#include "base/clock.h"

/* For a command, which SIGPIPE stops too */
void event_catch_stop(void);
/* A service ignores SIGPIPE. Once it is to stop, no call blocks for more than a second. */
void event_catch_service_stop(void);
bool event_stopped(void);
/* A shell ends a loop at Ctrl-C only if the command in it died of the signal. */
void event_die_if_stopped(void);

/* Wait for a file, the @deadline or a signal. Returns false if it is time to stop. */
bool event_wait(struct pollfd *fds, nfds_t count, double deadline);
/* Make a blocking call fail with EINTR after @seconds. 0 cancels that. */
void event_interrupt_after(unsigned int seconds);

/* SIGUSR1 asks for a report. If it is caught, it ends every wait until it has been taken. */
void event_ignore_report(void);
void event_catch_report(void);
bool event_take_report(void);

#endif
