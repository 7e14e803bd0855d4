// SPDX-License-Identifier: GPL-2.0-only
/*
 * apa102-spidev lets programs that were written for spidev draw on a strip.
 *
 * A program's call arrives at a node (node.c) and is answered in spidev.c. Its
 * bytes become updates in stream.c, which output.c writes to the driver.
 */

#include <err.h>
#include <sys/param.h>
#include <unistd.h>

#include "attach/spi.h"
#include "base/event.h"
#include "strip/await.h"
#include "text/printable.h"

#include "handover.h"
#include "node.h"
#include "options.h"
#include "output.h"
#include "process.h"

#define GROUP		"spi"
/* This much silence ends an update that is shorter than the strip. */
#define SILENCE_SECONDS	0.01
/* After so long without a strip, the units that are ordered after ours may start. */
#define START_SECONDS	10

struct service {
	struct options options;
	struct handover handover;
	/* The other devices on the strip's bus */
	struct bus_neighbor *neighbors;
	size_t neighbor_count;
	struct node nodes[MAX_NODES];
	unsigned int node_count;
	/* All nodes feed one stream, as all selects of a bus share one data line. */
	struct stream stream;
	uint8_t words[MAX_PIXELS * WORD_SIZE];
	struct output output;

	/* Times of clock_now() */
	double flush_at;
	double retry_at;
	struct await await;
	unsigned long long junk_logged;
};

static void show(void *output, const uint8_t *words, unsigned int count)
{
	output_show(output, words, count);
}

/*
 * Returns whether the strip is open now. If it stays closed to us we exit, so
 * that systemd starts us again as root.
 */
static bool try_strip(struct service *s)
{
	struct error error;

	s->retry_at = clock_now() + AWAIT_RETRY_SECONDS;
	if (!await_strip(&s->await, &s->output.strip, &error) || !output_open(&s->output, &error)) {
		/* If there are strips but none of that name, the name may be a mistake. */
		if (!await_goes_on(&error) || (error.code == ENOENT && !s->await.identity))
			errx(error.code == ERROR_USAGE ? EXIT_USAGE : EXIT_FAILURE, "%s",
			     error.message);
		return false;
	}

	/* If the strip goes, the nodes still stand for its SPI device. */
	s->await.identity = s->output.spi.identity;
	s->await.same_device_until = NEVER;
	s->stream.pixels = MIN(s->options.pixels ?: MAX_PIXELS, s->output.strip.length);
	return true;
}

static void wait_for_strip(struct service *s)
{
	double ready_at = clock_now() + START_SECONDS;

	s->await.name = s->options.strip;
	if (try_strip(s))
		return;

	warnx("waiting for a strip; 'dmesg | grep apa102' may tell why");
	do {
		if (clock_now() >= ready_at) {
			/* Keep neither programs nor other units waiting any longer. */
			handover_drop_rest(&s->handover);
			process_notify("READY=1", -1);
			ready_at = NEVER;
		}
		if (!event_wait(NULL, 0, s->retry_at))
			exit(EXIT_SUCCESS);
	} while (!try_strip(s));
}

/*
 * The kernel's spidev cannot make its node while ours has the name. With no node
 * left we exit: only a new start, as root, can make one for a later strip.
 */
static void give_nodes_back(struct service *s)
{
	bool any_left = false;
	struct node *node;

	for (node = s->nodes; node < s->nodes + s->node_count; node++) {
		if (node->fd >= 0 && spi_wants_node_back(node->name)) {
			warnx("/dev/%s goes back to the kernel's spidev", node->name);
			node_close(node);
			node->fd = -1;
		}
		any_left |= node->fd >= 0;
	}
	if (!any_left)
		errx(EXIT_FAILURE, "the strip is detached");
}

static bool is_in_use(const struct service *s)
{
	unsigned int i;

	for (i = 0; i < s->node_count; i++)
		if (s->nodes[i].spidev.state.users)
			return true;
	return false;
}

static void try_to_resume(struct service *s)
{
	give_nodes_back(s);
	if (!try_strip(s))
		return;

	/* The strip comes back dark, and a program with a still picture will not redraw. */
	if (is_in_use(s))
		output_repeat(&s->output);
	warnx("%s is back", s->output.strip.name);
}

static void add_node(struct service *s, const char *name, gid_t group)
{
	struct kept_node *kept = handover_find(&s->handover, name);
	struct node *node = &s->nodes[s->node_count++];

	node->name = name;
	node->spidev = (struct spidev){
		.stream = &s->stream,
		.default_hz = s->output.spi.speed_hz,
		.state = { .mode = s->output.spi.mode, .bits = 8 },
	};
	if (!kept) {
		node_create(node, group);
		return;
	}

	node->spidev.state = kept->state;
	node_resume(node, kept->channel);
	kept->channel = -1;
	s->stream.joined_late = true;
}

/* Provide all the nodes or none: with one missing, a program would fail in silence. */
static void add_nodes(struct service *s, gid_t group)
{
	struct names *names = &s->options.nodes;
	bool blocked = false;
	unsigned int i;

	if (!names->count)
		names_add_displaced(names, &s->output.strip, &s->output.spi, !s->neighbor_count);
	if (!names->count)
		errx(EXIT_USAGE, "%s has no spidev name of its own; give one with --as",
		     s->output.strip.name);

	for (i = 0; i < names->count; i++)
		if (!handover_find(&s->handover, names->name[i]))
			blocked |= node_report_obstacle(names->name[i]);
	if (blocked)
		exit(EXIT_FAILURE);

	for (i = 0; i < names->count; i++)
		add_node(s, names->name[i], group);
	handover_drop_rest(&s->handover);
}

static void describe_neighbor(const struct bus_neighbor *neighbor, char *text, size_t room)
{
	bool spidev = !strcmp(neighbor->driver, "spidev");

	snprintf(text, room, ". Warning: %s%s shares the bus, %s%s",
		 spidev ? "/dev/spidev" : "", neighbor->name + (spidev ? strlen("spi") : 0),
		 "and its bytes can light the LEDs past the current limit",
		 spidev ? "; the overlay's 'alone' removes it" : "");
}

/* Log a line for each node. The last one also tells of another device on the bus. */
static void announce(const struct service *s)
{
	char warning[2 * NAME_MAX] = "";
	unsigned int i;

	if (s->neighbor_count)
		describe_neighbor(&s->neighbors[0], warning, sizeof(warning));

	for (i = 0; i < s->node_count; i++)
		warnx("/dev/%s draws on %s, %u pixels%s", s->nodes[i].name, s->output.strip.name,
		      s->stream.pixels, i + 1 == s->node_count ? warning : "");
}

static void start(struct service *s)
{
	gid_t group = process_find_group(GROUP);
	struct error error;

	if (geteuid())
		errx(EXIT_FAILURE, "creating the node needs root: use sudo");

	s->output.layer = s->options.layer;
	wait_for_strip(s);
	if (s->options.pixels > s->output.strip.length)
		errx(EXIT_USAGE, "--pixels is %u, but %s has only %u", s->options.pixels,
		     s->output.strip.name, s->output.strip.length);

	s->stream.words = s->words;
	s->stream.show = show;
	s->stream.context = &s->output;

	if (!bus_list_neighbors(&s->output.strip, &s->neighbors, &s->neighbor_count, &error))
		errx(EXIT_FAILURE, "%s", error.message);
	add_nodes(s, group);
	if (group == NO_GROUP)
		warnx("there is no group " GROUP ", so only root can use the node");
	process_give_up_root(group);
	announce(s);
	process_notify("READY=1", -1);
}

/*
 * Wait for a call, for the loss of the strip, or until something is due.
 * Returns whether a program has sent data.
 */
static bool await_event(struct service *s)
{
	struct pollfd files[1 + MAX_NODES] = { { .fd = s->output.device.fd } };
	double due = fmin(stream_has_unsent(&s->stream) ? s->flush_at : NEVER,
			  output_is_open(&s->output) ? NEVER : s->retry_at);
	bool heard = false;
	unsigned int i;

	for (i = 0; i < s->node_count; i++)
		files[1 + i] = (struct pollfd){ .fd = s->nodes[i].fd, .events = POLLIN };
	if (!event_wait(files, 1 + s->node_count, due))
		return false;

	if (files[0].revents)
		output_lose(&s->output);
	for (i = 0; i < s->node_count; i++) {
		s->nodes[i].spidev.heard = false;
		if (files[1 + i].revents)
			node_answer(&s->nodes[i]);
		heard |= s->nodes[i].spidev.heard;
	}
	return heard;
}

static void step(struct service *s)
{
	bool heard = await_event(s);

	if (!heard && stream_has_unsent(&s->stream) && clock_now() >= s->flush_at)
		stream_flush(&s->stream);
	if (!output_is_open(&s->output) && clock_now() >= s->retry_at)
		try_to_resume(s);

	/* The program has its answer by now, so it can draw while we wait for the bus. */
	output_settle(&s->output);
	if (!is_in_use(s))
		output_drop_layer(&s->output);
	/* The silence starts only now: while we waited, the program could not be heard. */
	if (heard && stream_has_unsent(&s->stream))
		s->flush_at = clock_now() + SILENCE_SECONDS;

	if (s->stream.junk && !s->junk_logged) {
		s->junk_logged = s->stream.junk;
		warnx("ignoring bytes that are no APA102 stream, %llu so far; %s", s->stream.junk,
		      "is the program set to another chip?");
	}
}

int main(int argc, char **argv)
{
	static struct service service;
	unsigned int i;

	printable_guard(&stderr, _IOLBF);
	handover_collect(&service.handover);
	options_parse(&service.options, argv);
	event_catch_service_stop();
	start(&service);

	while (!event_stopped())
		step(&service);

	for (i = 0; i < service.node_count; i++) {
		if (service.nodes[i].fd < 0)
			continue;
		handover_leave(&service.nodes[i]);
		node_close(&service.nodes[i]);
	}
	if (service.stream.junk > service.junk_logged)
		warnx("ignored %llu bytes in all", service.stream.junk);
	return EXIT_SUCCESS;
}
