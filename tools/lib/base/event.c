// SPDX-License-Identifier: GPL-2.0-only
/* Catching signals. They belong to the whole process, so this file has the library's only state. */

#include <signal.h>
#include <stdatomic.h>
#include <unistd.h>

#include "base/event.h"
#include "base/signals.h"

/* Keeps any deadline within a 32-bit time_t. */
#define LONGEST_WAIT_SECONDS	3600

static atomic_int stop_signal;
static atomic_int report_wanted;

static void set_handler(int number, void (*handler)(int number))
{
	struct sigaction action = { .sa_handler = handler };

	sigaction(number, &action, NULL);
}

static void catch_stop(void (*handler)(int number))
{
	struct sigaction hangup;

	set_handler(SIGINT, handler);
	set_handler(SIGTERM, handler);

	/* nohup must keep working. */
	sigaction(SIGHUP, NULL, &hangup);
	if (hangup.sa_handler != SIG_IGN)
		set_handler(SIGHUP, handler);
}

static void note_stop(int number)
{
	stop_signal = number;
}

void event_catch_stop(void)
{
	catch_stop(note_stop);
	set_handler(SIGPIPE, note_stop);
}

/* The signal may have come just before a call that blocks. The alarm interrupts that call. */
static void note_stop_and_insist(int number)
{
	stop_signal = number;
	alarm(1);
}

void event_catch_service_stop(void)
{
	catch_stop(note_stop_and_insist);
	set_handler(SIGALRM, note_stop_and_insist);
	set_handler(SIGPIPE, SIG_IGN);
}

bool event_stopped(void)
{
	return stop_signal;
}

void event_die_if_stopped(void)
{
	if (!stop_signal)
		return;

	set_handler(stop_signal, SIG_DFL);
	raise(stop_signal);
}

/* If ppoll() fails for lack of memory, the wait just ends early. */
bool event_wait(struct pollfd *fds, nfds_t count, double deadline)
{
	double left = fmin(fmax(deadline - clock_now(), 0), LONGEST_WAIT_SECONDS);
	struct timespec timeout = { .tv_sec = left, .tv_nsec = fmod(left, 1) * 1e9 };
	sigset_t before;

	/* No signal may slip in between the check and the wait. */
	signals_hold(&before);
	if (!stop_signal && !report_wanted)
		ppoll(fds, count, &timeout, &before);
	signals_release(&before);

	return !stop_signal;
}

static void only_interrupt(int number)
{
	(void)number;
}

void event_interrupt_after(unsigned int seconds)
{
	set_handler(SIGALRM, only_interrupt);
	alarm(seconds);
}

static void note_report(int number)
{
	(void)number;
	report_wanted = true;
}

void event_ignore_report(void)
{
	set_handler(SIGUSR1, SIG_IGN);
}

void event_catch_report(void)
{
	set_handler(SIGUSR1, note_report);
}

bool event_take_report(void)
{
	if (!report_wanted)
		return false;
	report_wanted = false;
	return true;
}
