// SPDX-License-Identifier: GPL-2.0-only
/* What --setup does for the service under systemd */

#include <fcntl.h>
#include <stdio.h>
#include <sys/stat.h>
#include <unistd.h>

#include "base/clock.h"
#include "base/file.h"
#include "base/program.h"
#include "settings/file_names.h"

#include "unit.h"

#define UNIT		"apa102-mqtt.service"
#define CA_COPY		SETTINGS_FOLDER "/mqtt-ca.pem"
#define LARGEST_CA_FILE	1000000
#define OTHERS_READ	0004
#define OTHERS_ENTER	0001

bool unit_has_systemd(void)
{
	return !access("/run/systemd/system", F_OK);
}

/* The service has no user of its own, and sees neither /home nor /tmp. */
static bool is_public(const char *file)
{
	char path[PATH_MAX];
	struct stat status;
	mode_t right;

	if (strncmp(file, "/etc/", strlen("/etc/")) && strncmp(file, "/usr/", strlen("/usr/")))
		return false;

	snprintf(path, sizeof(path), "%s", file);
	for (right = OTHERS_READ; *path; right = OTHERS_ENTER) {
		if (stat(path, &status) || !(status.st_mode & right))
			return false;
		*strrchr(path, '/') = '\0';
	}
	return true;
}

bool unit_provide_ca_file(struct config *config, struct error *error)
{
	static char text[LARGEST_CA_FILE + 1];
	char real[PATH_MAX];
	ssize_t size;

	if (!*config->ca_file ||
	    (is_public(config->ca_file) && realpath(config->ca_file, real) && is_public(real)))
		return true;

	size = file_read(AT_FDCWD, config->ca_file, text, sizeof(text));
	if (size < 0)
		return error_from_errno(error, "cannot read %s", config->ca_file);
	if (size > LARGEST_CA_FILE)
		return error_set(error, EFBIG, "%s is larger than 1 MB", config->ca_file);
	if (memmem(text, size, "PRIVATE KEY", strlen("PRIVATE KEY")))
		return error_set(error, EPERM, "%s also holds a private key; %s", config->ca_file,
				 "give a file with the certificate alone");
	if (!file_replace(CA_COPY, text, size) || chmod(CA_COPY, 0644))
		return error_from_errno(error, "cannot write " CA_COPY);

	printf("Copied %s to " CA_COPY ", where the service can read it.\n", config->ca_file);
	sprintf(config->ca_file, CA_COPY);
	return true;
}

static bool systemctl(const char *verb, struct error *error)
{
	return program_run((const char *[]){ "systemctl", "--quiet", verb, UNIT, NULL },
			   STDERR_FILENO, error);
}

bool unit_start(struct error *error)
{
	if (systemctl("enable", error) && systemctl("restart", error)) {
		/* A service that cannot read its files ends at once. */
		clock_sleep(1);
		if (systemctl("is-active", error))
			return true;
	}
	return error_append(error, ", so the service does not run; see: journalctl -u " UNIT);
}
