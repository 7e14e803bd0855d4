// SPDX-License-Identifier: GPL-2.0-only
/*
 * The benchmark's writers. It prints the nanoseconds that one round takes, and
 * for frames also those in which the machine was not idle. FILE has four
 * frames; "pieces" is spidev with its default buffer. PLANES has a letter for
 * the picture and for each half-clear layer: m if it moves, and s if it is still.
 *
 *   bench driver|spidev|pieces DEVICE PIXELS FRAMES DRAW_NS [FILE]
 *   bench layers DEVICE PIXELS FRAMES PLANES
 *   bench leds DEVICE COUNT
 *   bench watch DEVICE PIXELS WORST_NS_FILE
 */

#define _GNU_SOURCE
#include <err.h>
#include <fcntl.h>
#include <linux/types.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/ioctl.h>
#include <time.h>
#include <unistd.h>

#include "../../../../include/uapi/linux/leds-apa102.h"

#define PICTURES	4
#define SPIDEV_BUFFER	4096

static long now(void)
{
	struct timespec time;

	clock_gettime(CLOCK_MONOTONIC, &time);
	return time.tv_sec * 1000000000L + time.tv_nsec;
}

/* /proc/stat has the same idle time, but only in hundredths of a second. */
static long busy(void)
{
	static char text[4096];
	int fd = open("/proc/timer_list", O_RDONLY);
	char *idle;

	if (read(fd, text, sizeof(text) - 1) <= 0)
		err(1, "/proc/timer_list");
	close(fd);
	idle = strstr(text, ".idle_sleeptime");
	if (!idle)
		errx(1, "the kernel does not tell its idle time");
	return now() - atol(strchr(idle, ':') + 1);
}

/* When the rounds began, and how busy the machine had been */
struct stopwatch {
	long start;
	long used;
};

static struct stopwatch start_rounds(void)
{
	long before, after;

	/* The cost of asking is left out. The first time it is higher. */
	busy();
	before = busy();
	after = busy();
	return (struct stopwatch) { now(), after + (after - before) };
}

static void print_rounds(struct stopwatch watch, long count)
{
	long took = now() - watch.start, used = busy() - watch.used;

	printf("%ld %ld\n", took / count, used / count);
}

static int must_open(const char *path)
{
	int fd = open(path, O_WRONLY);

	if (fd < 0)
		err(1, "%s", path);
	return fd;
}

static void must_write(int fd, const void *data, long len)
{
	if (write(fd, data, len) != len)
		err(1, "write");
}

/* Takes the time of drawing. It counts, as the clock is slow to emulate. */
static void work(long instructions)
{
	long rounds = instructions / 2;

	if (rounds)
		asm volatile("1: subs %0, %0, 1; b.ne 1b" : "+r" (rounds) : : "cc");
}

/* The conversion that a careful user of spidev would write */
static void to_words(__u8 *restrict out, const __u8 *restrict rgb, long pixels)
{
	for (long i = 0; i < pixels; i++, out += 4, rgb += 3) {
		out[0] = 0xff;
		out[1] = rgb[2];
		out[2] = rgb[1];
		out[3] = rgb[0];
	}
}

/* Returns the size of a frame. */
static long load(__u8 *pictures, long pixels, const char *file)
{
	long size = PICTURES * 3 * pixels;

	for (long i = 0; i < size; i++)
		pictures[i] = 1 + rand() % 255;
	if (file)
		size = read(open(file, O_RDONLY), pictures, 2 * size);
	if (size <= 0)
		err(1, "%s", file);
	return size / PICTURES;
}

static void frames(const char *writer, int fd, char **args)
{
	long pixels = atol(args[0]), count = atol(args[1]), draw = atol(args[2]);
	long wire = 4 + 4 * pixels + 5 + (pixels + 1) / 16;
	long piece = strcmp(writer, "pieces") ? wire : SPIDEV_BUFFER;
	__u8 *pictures = malloc(PICTURES * 6 * pixels), *words = calloc(1, wire);
	int spidev = strcmp(writer, "driver");
	struct stopwatch watch = {};
	long size;

	if (!pictures || !words)
		err(1, "memory");
	size = load(pictures, pixels, args[3]);

	/* The rounds before 0 warm up. */
	for (long i = -PICTURES; i < count; i++) {
		const __u8 *rgb = pictures + (i + PICTURES) % PICTURES * size;

		if (!i) {
			fsync(fd);
			watch = start_rounds();
		}
		work(draw);
		if (!spidev) {
			must_write(fd, rgb, size);
			continue;
		}
		to_words(words + 4, rgb, pixels);
		for (long at = 0; at < wire; at += piece)
			must_write(fd, words + at, wire - at < piece ? wire - at : piece);
	}
	if (!spidev && fsync(fd))
		err(1, "fsync");
	print_rounds(watch, count);
}

static void layers(const char *device, long pixels, long count, const char *planes)
{
	__u8 *pictures = malloc(PICTURES * 4 * pixels);
	__u32 format = APA102_FORMAT_RGBA32;
	int fds[1 + APA102_MAX_LAYERS];
	struct stopwatch watch = {};

	if (!pictures || strlen(planes) > 1 + APA102_MAX_LAYERS)
		errx(1, "no room for %s", planes);
	for (long i = 0; i < PICTURES * 4 * pixels; i++)
		pictures[i] = i % 4 == 3 ? 128 : 1 + rand() % 255;

	for (__u32 n = 0; planes[n]; n++) {
		fds[n] = must_open(device);
		if (n && (ioctl(fds[n], APA102_IOC_SET_FORMAT, &format) ||
			  ioctl(fds[n], APA102_IOC_SET_LAYER, &n)))
			err(1, "layer %u", n);
	}

	/* The rounds before 0 warm up, and draw the still planes. */
	for (long i = -PICTURES; i < count; i++) {
		const __u8 *data = pictures + (i + PICTURES) % PICTURES * 4 * pixels;

		if (!i) {
			fsync(fds[0]);
			watch = start_rounds();
		}
		for (int n = 0; planes[n]; n++)
			if (i == -PICTURES || planes[n] == 'm')
				must_write(fds[n], data, (n ? 4 : 3) * pixels);
	}
	if (fsync(fds[0]))
		err(1, "fsync");
	print_rounds(watch, count);
}

/* Returns the time from the first write until the last has left the bus. */
static long class_writes(int fd, long count)
{
	int *files = calloc(count, sizeof(*files));
	char path[80];
	long start;

	if (!files)
		err(1, "memory");
	for (long i = 0; i < count; i++) {
		sprintf(path, "/sys/class/leds/apa102:rgb:pixel-%ld/brightness", i);
		files[i] = must_open(path);
	}

	start = now();
	for (long i = 0; i < count; i++)
		must_write(files[i], "128", 3);
	if (fsync(fd))
		err(1, "fsync");
	return now() - start;
}

/* Returns the worst delay of an interrupt while some frames are sent. */
static long watch(int fd, long pixels, const char *worst)
{
	int file = open(worst, O_RDWR);
	char *rgb = malloc(3 * pixels);
	char text[32] = "";

	if (file < 0 || !rgb)
		err(1, "%s", worst);
	memset(rgb, 1, 3 * pixels);

	must_write(file, "0", 1);
	for (long i = 0; i < 4 + 4096 / pixels; i++)
		must_write(fd, rgb, 3 * pixels);
	if (fsync(fd) || pread(file, text, sizeof(text) - 1, 0) <= 0)
		err(1, "%s", worst);
	return atol(text);
}

int main(int argc, char **argv)
{
	if (argc == 4 && !strcmp(argv[1], "leds"))
		printf("%ld\n", class_writes(must_open(argv[2]), atol(argv[3])));
	else if (argc == 5 && !strcmp(argv[1], "watch"))
		printf("%ld\n", watch(must_open(argv[2]), atol(argv[3]), argv[4]));
	else if (argc == 6 && !strcmp(argv[1], "layers"))
		layers(argv[2], atol(argv[3]), atol(argv[4]), argv[5]);
	else if (argc >= 6)
		frames(argv[1], must_open(argv[2]), argv + 3);
	else
		errx(2, "wrong arguments");
	return 0;
}
