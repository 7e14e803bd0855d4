// SPDX-License-Identifier: GPL-2.0-only
/*
 * Reading and writing mqtt.conf
 *
 * No message quotes a line: after a slip, the password may be on any of them.
 */

#include <mosquitto.h>
#include <stdio.h>
#include <sys/stat.h>
#include <unistd.h>

#include "base/file.h"
#include "settings/file_lines.h"
#include "text/words.h"

#include "config.h"
#include "log.h"

#define VERSION			1
#define LARGEST_FILE_KIB	32

enum key { BROKER, USERNAME, PASSWORD, CA_FILE, DISCOVERY_PREFIX, HOST, KEYS };

static const char *const key_names[KEYS] = {
	"broker", "username", "password", "ca_file", "discovery_prefix", "host",
};

static enum key find_key(const struct line *line)
{
	enum key key = 0;

	while (key < KEYS && !(line->value && text_is_name(line->name, key_names[key])))
		key++;
	return key;
}

/* Whether @name is a misspelt key, which is safe to print, and not a part of a password */
static bool resembles_a_key(const char *name)
{
	size_t length = strlen(name);
	enum key key;

	for (key = 0; key < KEYS; key++) {
		const char *known = key_names[key];

		if (!strncasecmp(name, known, 2) && length <= strlen(known) + 1 &&
		    !strpbrk(name, " :0123456789"))
			return true;
	}
	return text_is_one_of(name, "port url server hostname address login tls prefix topic");
}

static bool refuse_key(const struct line *line, struct error *error)
{
	if (line->kind == LINE_SETTING || line->kind == LINE_FILL)
		return error_set(error, ERROR_USAGE, "%s belongs in a strip's settings, %s",
				 line->name, "and has no effect here");

	if (resembles_a_key(line->name))
		error_set(error, ERROR_USAGE, "there is no setting '%s'", line->name);
	else
		error_set(error, ERROR_USAGE, "there is no such setting");
	return error_append(error, "; there are broker (mqtt://HOST:PORT), username, password, %s",
			    "ca_file, discovery_prefix and host");
}

/* The reader of settings drops the spaces just inside quotes, but a login may have them. */
static void copy_exactly(char *value, const struct line *line)
{
	char copy[CONFIG_VALUE_SIZE], *text;
	int quote = 0;

	snprintf(copy, sizeof(copy), "%s", strchr(line->text, '=') + 1);
	text = text_trim(copy);
	if (strcmp(text, line->value))
		quote = strchr("\"'", *text) ? 1 : strlen("\xe2\x80\x9c");
	snprintf(value, CONFIG_VALUE_SIZE, "%.*s", (int)strlen(text) - 2 * quote, text + quote);
}

static bool is_text(const char *text)
{
	return !mosquitto_validate_utf8(text, strlen(text));
}

static bool set_topic(char *topic, const char *value, const char *forbidden, struct error *error)
{
	size_t length = strlen(value);

	while (length && value[length - 1] == '/')
		length--;
	if (!length || length >= CONFIG_TOPIC_SIZE || !is_text(value) || strpbrk(value, forbidden))
		return error_set(error, ERROR_USAGE, "%s %d bytes of UTF-8, with none of %s",
				 "this is a part of the topics, so it must be at most",
				 CONFIG_TOPIC_SIZE - 1, forbidden);
	sprintf(topic, "%.*s", (int)length, value);
	return true;
}

static bool set_key(struct config *config, enum key key, const struct line *line,
		    struct error *error)
{
	if (strlen(strchr(line->text, '=')) >= CONFIG_VALUE_SIZE)
		return error_set(error, ERROR_USAGE, "the value is too long");
	/* An empty value leaves the default. */
	if (!*line->value && key != PASSWORD)
		return true;

	switch (key) {
	case BROKER:
		return url_parse(&config->broker, line->value, error);
	case USERNAME:
		copy_exactly(config->username, line);
		return is_text(config->username) ||
		       error_set(error, ERROR_USAGE, "the username must be text in UTF-8");
	case PASSWORD:
		copy_exactly(config->password, line);
		return true;
	case CA_FILE:
		sprintf(config->ca_file, "%s", line->value);
		return *line->value == '/' ||
		       error_set(error, ERROR_USAGE, "ca_file needs a full path, beginning with /");
	case DISCOVERY_PREFIX:
		return set_topic(config->discovery_prefix, line->value, "+#", error);
	default:
		return set_topic(config->host, line->value, "/+#", error) ||
		       error_append(error, "; host names this machine, and broker the broker");
	}
}

/* @seen has the number of the line that set each key. */
static bool take_line(struct config *config, const struct line *line, size_t *seen,
		      struct error *error)
{
	enum key key = find_key(line);
	unsigned int version;

	if (line->kind == LINE_COMMENT)
		return true;
	if (line->kind == LINE_BROKEN)
		return error_set(error, ERROR_USAGE, "it is not of the form NAME = VALUE");
	if (line->kind == LINE_VERSION)
		return (text_to_uint(line->value, &version) && version == VERSION) ||
		       error_set(error, ERROR_USAGE, "this release reads only version %d", VERSION);
	if (key == KEYS)
		return refuse_key(line, error);
	if (seen[key])
		return error_set(error, ERROR_USAGE, "line %zu has set %s already; keep one",
				 seen[key], key_names[key]);
	seen[key] = line->number;
	return set_key(config, key, line, error);
}

static bool take_lines(struct config *config, const struct lines *lines, const char *path,
		       struct error *error)
{
	size_t i, seen[KEYS] = { 0 };
	struct error cause;

	for (i = 0; i < lines->count; i++) {
		const struct line *line = &lines->first[i];

		if (take_line(config, line, seen, &cause))
			continue;
		if (find_key(line) != PASSWORD && strstr(line->text, " #"))
			error_append(&cause, "; a comment needs a line of its own");
		return error_set(error, cause.code, "%s, line %zu: %s", path, line->number,
				 cause.message);
	}

	if (seen[HOST] && !seen[BROKER] && strchr(config->host, '.'))
		log_line("%s: host only names this machine in the topics; %s", path,
			 "the broker's address goes into 'broker = mqtt://HOST'");
	return true;
}

static bool read_lines(struct lines *lines, const char *path, bool may_be_absent,
		       struct error *error)
{
	if (lines_load(lines, path, LARGEST_FILE_KIB, error) ||
	    (error->code == ENOENT && may_be_absent))
		return true;
	if (error->code == EFBIG)
		error->code = ERROR_USAGE;
	return error->code == EACCES && error_append(error, "; try sudo");
}

/* Only root may read the file itself, so systemd hands the service a copy. */
static const char *readable_copy(const struct options *options, char copy[PATH_MAX])
{
	const char *folder = getenv("CREDENTIALS_DIRECTORY");

	if (options->config && strcmp(options->config, CONFIG_PATH))
		return options->config;
	snprintf(copy, PATH_MAX, "%s/" CONFIG_NAME, folder ?: "");
	return folder && !access(copy, F_OK) ? copy : CONFIG_PATH;
}

/* The kernel lets a host name hold any bytes. */
static void take_host_name(char *host)
{
	bool valid;

	if (gethostname(host, CONFIG_TOPIC_SIZE) || !*host)
		sprintf(host, "localhost");
	for (valid = is_text(host); *host; host++)
		if (strchr("/+#", *host) || (!valid && (*host < ' ' || *host > '~')))
			*host = '_';
}

bool config_load_draft(struct config *config, const struct options *options, struct error *error)
{
	bool ok, may_be_absent = !options->config || options->action == ACTION_SETUP;
	char copy[PATH_MAX];
	struct lines lines;

	*config = (struct config){ .discovery_prefix = "homeassistant" };
	take_host_name(config->host);
	if (!url_parse(&config->broker, "127.0.0.1", error) ||
	    !read_lines(&lines, readable_copy(options, copy), may_be_absent, error))
		return false;

	ok = take_lines(config, &lines, options->config ?: CONFIG_PATH, error);
	lines_free(&lines);
	return ok && (!options->broker || url_parse(&config->broker, options->broker, error));
}

bool config_load(struct config *config, const struct options *options, struct error *error)
{
	const char *path = options->config ?: CONFIG_PATH;
	struct stat status;

	if (!config_load_draft(config, options, error))
		return false;

	if (*config->password && !stat(path, &status) && status.st_mode & 0004)
		log_line("WARNING: every user can read the password in %s; run: sudo chmod 600 %s",
			 path, path);
	if (*config->password && !*config->username)
		return error_set(error, ERROR_USAGE, "%s has a password but no username", path);
	if (*config->ca_file && !config->broker.tls)
		return error_set(error, ERROR_USAGE, "%s has a ca_file, but %s is unencrypted; %s",
				 path, config->broker.text, "write mqtts://, or remove ca_file");
	return true;
}

/* A login always gets quotes, which keep its own quotes and outer spaces intact. */
static void put_key(FILE *file, const struct config *config, enum key key, bool *done)
{
	const char *const values[] = {
		config->broker.text, config->username, config->password, config->ca_file,
	};
	const char *quote = key == USERNAME || key == PASSWORD ? "\"" : "";

	if (!done[key] && *values[key])
		fprintf(file, "%s = %s%s%s\n", key_names[key], quote, values[key], quote);
	done[key] = true;
}

static void put_lines(FILE *file, const struct config *config, const struct lines *lines)
{
	bool done[KEYS] = { false };
	enum key key;
	size_t i;

	fprintf(file, "version = %d\n", VERSION);
	for (i = 0; i < lines->count; i++) {
		key = find_key(&lines->first[i]);
		if (key <= CA_FILE)
			put_key(file, config, key, done);
		else if (lines->first[i].kind != LINE_VERSION)
			fprintf(file, "%s\n", lines->first[i].text);
	}
	for (key = 0; key <= CA_FILE; key++)
		put_key(file, config, key, done);
}

/* file_replace() gives the new file the rights of the old one, or else obeys the umask. */
static bool replace_privately(const char *path, const char *text, size_t size)
{
	mode_t mask = umask(0077);
	struct stat old;
	bool ok = stat(path, &old) || !(old.st_mode & 0007) || !chmod(path, 0600);

	ok = ok && file_replace(path, text, size);
	umask(mask);
	return ok;
}

bool config_save(const struct config *config, const char *path, struct error *error)
{
	struct lines lines;
	char *text = NULL;
	size_t size;
	FILE *file;
	bool ok;

	if (!read_lines(&lines, path, true, error))
		return false;

	file = open_memstream(&text, &size);
	if (file)
		put_lines(file, config, &lines);
	ok = (file && !fclose(file) && replace_privately(path, text, size)) ||
	     error_from_errno(error, "cannot write %s", path);
	lines_free(&lines);
	free(text);
	return ok;
}
