// SPDX-License-Identifier: GPL-2.0-only
/*
 * The command listen: from the network to the strips
 *
 * Each frame counts as a new command, and claims the strips that it has data for.
 * The timeout darkens only pixels that nobody has drawn on since the last frame.
 * On a layer it makes them clear.
 */

#include <stdio.h>
#include <unistd.h>

#include "base/event.h"
#include "commands/commands.h"
#include "common/fail.h"
#include "common/strips.h"
#include "ddp/query.h"
#include "ddp/tally.h"
#include "draw/draw.h"
#include "draw/hint.h"
#include "strip/await.h"
#include "strip/bus.h"
#include "strip/find.h"

/* After so many, it sends frames and answers signals, even in a flood of packets. */
#define PACKETS_PER_ROUND	512
/* With no timeout, it gives up its pixels after so much silence, and need not poll for claims. */
#define HOLD_SECONDS		1
/* After this long, all packets of a frame have come, so its size is known. */
#define SETTLE_SECONDS		0.1

/* For so long after a strip has gone, only one on the same SPI device may take its place. */
#define SAME_DEVICE_SECONDS	5
/* With --all and --wait, it checks so often for further strips, while packets come. */
#define RECOUNT_SECONDS		1

struct output {
	struct canvas canvas;
	/* Its first pixel in the receiver's frame */
	unsigned int first;
	/* The canvas holds a frame that the driver has not taken yet. */
	bool pending;
};

struct listener {
	const struct request *request;
	struct strip strips[MAX_STRIPS];
	struct output outputs[MAX_STRIPS];
	size_t count;

	int socket;
	struct ddp_receiver ddp;
	struct sender senders[REMEMBERED_SENDERS];
	struct answers answers;
	struct tally tally;

	/* The pending frame is the sender's, and not the black one after a timeout. */
	bool showing;
	double idle_at;
	double tell_sizes_at;
	/* A strip has gone, as it does when attach changes it. */
	bool lost;
	/* With --all and --wait: a further strip has appeared. */
	bool gained;
	double recount_at;
};

/* With --wait, the loss of a strip is no failure. */
static void expect(struct listener *l, bool succeeded)
{
	must(succeeded || (l->request->wait && failure.code == ENODEV));
	l->lost |= !succeeded;
}

/* Returns false if no packet is waiting. */
static bool receive(struct listener *l)
{
	/* No datagram is larger, so none is cut. */
	static uint8_t bytes[UINT16_MAX];
	struct udp_route route;
	ssize_t size = udp_receive(l->socket, bytes, sizeof(bytes), &route);
	double now = clock_now();
	enum ddp_verdict verdict;
	enum packet_kind kind;
	struct packet packet;

	if (size < 0)
		return false;

	kind = packet_parse(&packet, bytes, size, l->request->rgbw);
	tally_kind(&l->tally, kind, &packet, &route.sender);
	if (kind == PACKET_QUERY)
		query_answer(&l->answers, &packet, l->socket, &route);
	if (kind != PACKET_DATA)
		return true;

	verdict = ddp_receive(&l->ddp, &packet, sender_find(l->senders, &route.sender), now);
	tally_verdict(&l->tally, verdict, &packet, &route.sender, &l->ddp);
	if (verdict == DDP_ACCEPTED || verdict == DDP_CLIPPED)
		l->idle_at = now + (l->request->timeout ?: HOLD_SECONDS);
	if (verdict == DDP_CLIPPED && !l->tally.told_sizes)
		l->tell_sizes_at = fmin(l->tell_sizes_at, now + SETTLE_SECONDS);
	return true;
}

static void take_frame(struct listener *l)
{
	struct canvas_wish wishes[MAX_STRIPS];
	struct span *fresh = &l->ddp.fresh;
	size_t i, wanted = 0;

	for (i = 0; i < l->count; i++) {
		struct output *out = &l->outputs[i];

		if (fresh->end <= out->first || fresh->first >= out->first + l->strips[i].length)
			continue;
		if (out->canvas.count < l->strips[i].length)
			wishes[wanted++] = (struct canvas_wish){ .canvas = &out->canvas };
		canvas_pack(&out->canvas, l->ddp.frame + out->first);
		out->pending = true;
		l->showing = true;
	}
	canvas_take_several(wishes, wanted, CLAIM_FOR_GOOD);
	fresh->end = 0;
}

static void end_stream(struct listener *l)
{
	struct output *out;

	l->idle_at = NEVER;
	if (!l->request->timeout)
		return;

	tally_sizes(&l->tally, &l->ddp);
	ddp_forget(&l->ddp);
	for (out = l->outputs; out < l->outputs + l->count; out++) {
		expect(l, canvas_leave_changed(&out->canvas, &failure));
		canvas_pack_one(&out->canvas, TRANSPARENT);
		out->pending = true;
	}
	l->showing = false;
}

/* Write the pending frames. Only the @last call, before the exit, waits for room. */
static void offer(struct listener *l, bool last)
{
	/* A layer goes with its pixels, so without a timeout they must stay held. */
	bool lets_go = l->idle_at == NEVER && (l->request->timeout || !l->request->layer);
	bool behind = false;
	struct output *out;

	for (out = l->outputs; out < l->outputs + l->count; out++) {
		if (out->pending && last) {
			expect(l, canvas_draw(&out->canvas, &failure));
			out->pending = false;
		} else if (out->pending && canvas_write(&out->canvas, out->canvas.held, &failure)) {
			expect(l, canvas_send(&out->canvas, &failure));
			out->pending = false;
		} else if (out->pending) {
			expect(l, failure.code == EAGAIN);
		}
		if (!out->pending && lets_go && out->canvas.count)
			canvas_leave(&out->canvas);
		behind |= out->pending;
	}
	l->tally.shown += l->showing && !behind;
	l->showing &= behind;
}

/* Returns false if it is time to stop. */
static bool wait_for_work(struct listener *l)
{
	struct pollfd fds[MAX_STRIPS + 1] = { { .fd = l->socket, .events = POLLIN } };
	double until = fmin(fmin(l->idle_at, l->tell_sizes_at), l->ddp.due);
	bool going_on;
	size_t i;

	for (i = 0; i < l->count; i++) {
		fds[1 + i].fd = l->outputs[i].canvas.device.fd;
		fds[1 + i].events = l->outputs[i].pending ? POLLOUT : 0;
		if (l->outputs[i].canvas.count)
			until = fmin(until, clock_now() + CANVAS_LOOK_SECONDS);
	}
	going_on = event_wait(fds, 1 + l->count, until);

	for (i = 0; i < l->count; i++) {
		if (fds[1 + i].revents & POLLHUP)
			expect(l, device_error_gone(&l->strips[i], &failure));
		expect(l, canvas_answer_claims(&l->outputs[i].canvas, &failure));
	}
	return going_on;
}

/* At boot, the strips appear one by one. */
static bool has_gained_strip(struct listener *l)
{
	struct strip strips[MAX_STRIPS];

	if (l->request->all && l->request->wait && clock_now() >= l->recount_at) {
		l->gained = strips_list_all(strips) > l->count;
		l->recount_at = clock_now() + RECOUNT_SECONDS;
	}
	return l->gained;
}

/* It keeps reading while the bus is busy, and a newer frame replaces a pending one. */
static void serve(struct listener *l)
{
	while (!l->lost && wait_for_work(l) && !has_gained_strip(l)) {
		/* Check this before reading, so that the report counts all earlier packets. */
		bool report_wanted = event_take_report();
		double now;
		int i;

		for (i = 0; i < PACKETS_PER_ROUND && receive(l); i++)
			;
		now = clock_now();
		if (now >= l->ddp.due)
			ddp_finish(&l->ddp);
		if (now >= l->tell_sizes_at || report_wanted) {
			tally_sizes(&l->tally, &l->ddp);
			l->tell_sizes_at = NEVER;
		}

		take_frame(l);
		offer(l, false);
		if (now >= l->idle_at && l->ddp.due == NEVER)
			end_stream(l);
		else if (now >= l->idle_at)
			l->idle_at = l->ddp.due + l->request->timeout;
		offer(l, false);
		if (report_wanted)
			tally_print(&l->tally, &l->ddp);
	}
}

/* After a try that has failed. This and the next three return false if it is time to stop. */
static bool pause_for_strip(const char *name, bool *told)
{
	must(await_goes_on(&failure));
	if (!*told && failure.code != EAGAIN)
		warnx("waiting for %s to appear", name ?: "a strip");
	*told = true;
	return event_wait(NULL, 0, clock_now() + AWAIT_RETRY_SECONDS);
}

static bool wait_for_strip(struct strip *strip, const char *name, const struct bus_device *earlier)
{
	struct await await = {
		.name = name,
		.identity = *earlier->identity ? earlier->identity : NULL,
		.same_device_until = clock_now() + SAME_DEVICE_SECONDS,
	};
	bool told = false;

	while (!await_strip(&await, strip, &failure))
		if (!pause_for_strip(name, &told))
			return false;
	return true;
}

static bool find_all_strips(struct listener *l)
{
	struct await await = { };
	bool told = false;
	size_t i;

	while (!(l->count = strips_list_all(l->strips))) {
		must(strip_error_none(&failure) || l->request->wait);
		if (!pause_for_strip(NULL, &told))
			return false;
	}

	for (i = 0; l->request->wait && i < l->count; i++)
		while (!await_access(&await, &l->strips[i], &failure))
			if (!pause_for_strip(NULL, &told))
				return false;
	return true;
}

/* @devices has each strip's SPI device, from the last time if there was one. */
static bool find_strips(struct listener *l, struct bus_device *devices)
{
	const struct request *request = l->request;
	size_t i, other;

	if (request->all)
		return find_all_strips(l);

	l->count = request->device_count ?: 1;
	for (i = 0; i < l->count; i++) {
		if (!request->wait)
			must(strip_find(&l->strips[i], request->devices[i], &failure));
		else if (!wait_for_strip(&l->strips[i], request->devices[i], &devices[i]))
			return false;
		must(bus_read_device(&devices[i], &l->strips[i], &failure));

		for (other = 0; other < i; other++)
			if (!strcmp(l->strips[other].name, l->strips[i].name))
				errx(EXIT_USAGE, "%s is named twice", l->strips[i].name);
	}
	return true;
}

static void announce(const struct listener *l)
{
	const struct request *request = l->request;
	char host[INET6_ADDRSTRLEN], strips[MAX_STRIPS * (NAME_MAX + 32)], *at = strips;
	size_t i;

	for (i = 0; i < l->count; i++)
		at += sprintf(at, "%s%s with %u pixels", i ? ", then " : "", l->strips[i].name,
			      l->strips[i].length);

	warnx("listening for DDP on %s port %u, for %s\n%s", udp_host(&request->bind, host),
	      request->port, strips,
	      udp_is_loopback(&request->bind) ?
	      "Only this machine can send; --bind 0.0.0.0 lets the network in." :
	      "DDP has no authentication: whoever can reach this port controls the strip.");
	for (i = 0; i < l->count; i++)
		hint_dimmed(&l->strips[i]);
}

/* Returns true if it has ended because a strip has gone or come. */
static bool listen_once(const struct request *request, struct bus_device *devices)
{
	struct listener l = { .request = request, .idle_at = NEVER, .tell_sizes_at = NEVER };
	unsigned int length = 0;
	size_t i;

	/* Only serve() answers SIGUSR1. Before that, the signal would cut every wait short. */
	event_ignore_report();
	if (!find_strips(&l, devices))
		return false;

	for (i = 0; i < l.count; i++) {
		draw_open_layer(&l.outputs[i].canvas, &l.strips[i], request->layer);
		l.outputs[i].first = length;
		length += l.strips[i].length;
	}
	must(ddp_init(&l.ddp, length, request->start_channel - 1) || error_no_memory(&failure));
	query_init(&l.answers, request, l.strips, l.count);
	l.socket = udp_bind(request->bind, request->port, length * DDP_MAX_PIXEL_SIZE);
	event_catch_report();
	announce(&l);

	serve(&l);

	/* Darken the strips now, since this process will be gone when the timeout comes. */
	if (l.idle_at != NEVER)
		end_stream(&l);
	offer(&l, true);
	tally_print(&l.tally, &l.ddp);

	close(l.socket);
	ddp_free(&l.ddp);
	for (i = 0; i < l.count; i++)
		expect(&l, draw_try_close(&l.outputs[i].canvas));
	if (event_stopped())
		return false;

	if (l.lost)
		warnx("a strip has gone; listening starts again %s",
		      request->all ? "with those that are there" : "when it is back");
	return l.lost || l.gained;
}

void command_listen(const struct request *request)
{
	struct bus_device devices[MAX_STRIPS] = { };

	event_catch_stop();
	while (listen_once(request, devices))
		;
}
