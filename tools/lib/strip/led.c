// SPDX-License-Identifier: GPL-2.0-only
/*
 * Reading and writing the files of one LED class device
 *
 * A strip can have thousands, so no file is read further than is needed.
 */

#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <stdio.h>
#include <unistd.h>

#include "base/file.h"
#include "base/util.h"
#include "strip/led.h"

#define NO_TRIGGER		"[none]"

static int open_file(int folder, const char *led, const char *file, int flags)
{
	char path[PATH_MAX];

	snprintf(path, sizeof(path), "%s/%s", led, file);
	return openat(folder, path, flags | O_CLOEXEC);
}

/* Sysfs gives all of a short file in one read(). */
bool led_get(int folder, const char *led, const char *file, char text[LED_TEXT_SIZE])
{
	int fd = open_file(folder, led, file, O_RDONLY);
	ssize_t size;

	if (fd < 0)
		return false;
	size = read(fd, text, LED_TEXT_SIZE - 1);
	close(fd);
	if (size < 0)
		return false;

	text[size] = '\0';
	text[strcspn(text, "\n")] = '\0';
	return true;
}

bool led_read(int folder, const char *led, struct led_files *files)
{
	return led_get(folder, led, "multi_intensity", files->intensity) &&
	       led_get(folder, led, "brightness", files->brightness);
}

bool led_trigger(int folder, const char *led, char name[LED_TEXT_SIZE])
{
	char list[LED_TRIGGER_LIST_SIZE], *rest = list;
	int fd = open_file(folder, led, "trigger", O_RDONLY);
	ssize_t size = fd < 0 ? -1 : read(fd, list, strlen(NO_TRIGGER));

	/* The kernel prints its whole list anew for each read(), and "none" comes first. */
	if (size > 0 && strncmp(list, NO_TRIGGER, size))
		size += file_read_fd(fd, list + size, sizeof(list) - size - 1);
	if (fd >= 0)
		close(fd);
	list[size < 0 ? 0 : size] = '\0';

	strsep(&rest, "[");
	snprintf(name, LED_TEXT_SIZE, "%s", rest ? strsep(&rest, "]") : "none");
	return strcmp(name, "none");
}

/* Read the LED's files into @now, and return whether they differ from @files. */
bool led_differs(int folder, const char *led, const struct led_files *files,
		 struct led_files *now)
{
	return led_read(folder, led, now) && (strcmp(now->brightness, files->brightness) ||
					      strcmp(now->intensity, files->intensity));
}

bool led_put(int folder, const char *led, const char *file, const char *value)
{
	int fd = open_file(folder, led, file, O_WRONLY);
	bool done = fd >= 0 && file_write_fd(fd, value, strlen(value));
	int code = errno;

	close(fd);
	errno = code;
	return done;
}

/*
 * Give an LED its saved @files, after a frame has given it their colour. A frame
 * leaves the brightness at 255, or at 0 for black; the order of the writes keeps
 * the LED from flashing brighter in between. A write that fails is ignored: a
 * user who may write only /dev/NAME has the right picture all the same.
 */
void led_write(int folder, const char *led, const struct led_files *files,
	       const struct led_files *now)
{
	bool dim = strcmp(now->brightness, files->brightness);
	bool tint = strcmp(now->intensity, files->intensity);
	bool dark = !strcmp(now->brightness, "0");

	if (dim && !dark && !led_put(folder, led, "brightness", files->brightness))
		return;
	if (tint && !led_put(folder, led, "multi_intensity", files->intensity))
		return;
	if (dim && dark)
		led_put(folder, led, "brightness", files->brightness);
}
