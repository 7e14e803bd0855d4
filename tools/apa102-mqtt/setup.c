// SPDX-License-Identifier: GPL-2.0-only
/* --setup: ask, try, and only then save and start the service */

#include <libgen.h>
#include <pwd.h>
#include <stdio.h>
#include <sys/stat.h>
#include <unistd.h>

#include "settings/file_names.h"
#include "text/words.h"

#include "actions.h"
#include "broker.h"
#include "log.h"
#include "prompt.h"
#include "tls.h"
#include "unit.h"

#define QUESTION_SIZE	(CONFIG_VALUE_SIZE + 64)

static bool is_usual(const char *path)
{
	return !strcmp(path, CONFIG_PATH);
}

/* Nobody should type a password only to learn that it cannot be saved. */
static bool check_rights(const char *path, struct error *error)
{
	char copy[PATH_MAX];
	const char *folder;

	snprintf(copy, sizeof(copy), "%s", path);
	folder = is_usual(path) && access(SETTINGS_FOLDER, F_OK) ? "/etc" : dirname(copy);
	if (!access(folder, W_OK) && (!access(path, W_OK) || errno == ENOENT))
		return true;
	error_from_errno(error, "cannot write %s", path);
	return error->code == EACCES && error_append(error, "; try sudo");
}

static bool ask_broker(struct config *config, struct error *error)
{
	char question[QUESTION_SIZE], answer[PROMPT_ANSWER_SIZE];

	puts("The broker usually runs on the machine of Home Assistant. Give its name or address,");
	puts("such as homeassistant.local, with mqtts:// before it for TLS.");
	snprintf(question, sizeof(question), "Broker [%s]", config->broker.text);

	while (prompt_ask(question, answer, error)) {
		const char *text = text_unquote(answer);

		if (url_from_web_page(&config->broker, text)) {
			printf("That is a web page. A broker on its machine would be %s.\n",
			       config->broker.text);
			return true;
		}
		if (!*text || url_parse(&config->broker, text, error))
			return true;
		if (!isatty(STDIN_FILENO))
			break;
		log_line("%s", error->message);
	}
	return false;
}

static bool ask_login(struct config *config, struct error *error)
{
	char question[QUESTION_SIZE] = "Username (Enter for none)", answer[PROMPT_ANSWER_SIZE];
	const char *name;

	if (*config->username)
		snprintf(question, sizeof(question), "Username (- for none) [%s]",
			 config->username);
	if (!prompt_ask(question, answer, error))
		return false;

	name = text_trim(answer);
	if (*name && strcmp(name, config->username)) {
		sprintf(config->username, "%s", strcmp(name, "-") ? name : "");
		*config->password = '\0';
	}
	if (!*config->username) {
		*config->password = '\0';
		return true;
	}

	if (!prompt_ask_secret(*config->password ? "Password (Enter keeps the saved one)" :
			       "Password", answer, error))
		return false;
	if (*answer)
		sprintf(config->password, "%s", answer);
	return true;
}

/* Under sudo, ~ is the home of whoever is typing. */
static const char *home_folder(void)
{
	const char *name = getenv("SUDO_USER");
	const struct passwd *user = name ? getpwnam(name) : getpwuid(getuid());

	return user ? user->pw_dir : "~";
}

/* Without an answer, @error stays as it is. */
static bool ask_ca_file(struct config *config, struct error *error)
{
	char answer[PROMPT_ANSWER_SIZE], folder[PATH_MAX] = "";
	const char *name;
	struct error ended;

	printf("The broker cannot be checked: %s.\n", error->message);
	if (!prompt_ask("File with the certificate of the broker's authority (Enter to give up)",
			answer, &ended))
		return false;

	name = text_unquote(answer);
	if (!*name)
		return false;
	if (text_take(&name, "~/"))
		snprintf(folder, sizeof(folder), "%s", home_folder());
	else if (*name != '/' && !getcwd(folder, sizeof(folder)))
		return error_from_errno(error, "cannot find the current folder");
	if (snprintf(config->ca_file, sizeof(config->ca_file), "%s%s%s", folder,
		     *folder ? "/" : "", name) >= PROMPT_ANSWER_SIZE)
		return error_set(error, ENAMETOOLONG, "the name of the file is too long");
	return true;
}

/* An empty message that is not retained changes nothing, but shows whether we may publish. */
static bool try_topics(struct broker *broker, const struct config *config, struct error *error)
{
	char topic[2 * CONFIG_TOPIC_SIZE];

	snprintf(topic, sizeof(topic), BROKER_TOPIC_ROOT "/%s/setup", config->host);
	broker_subscribe(broker, topic);
	broker_publish(broker, topic, "", false);
	snprintf(topic, sizeof(topic), "%s/light/apa102-setup/config", config->discovery_prefix);
	broker_publish(broker, topic, "", false);
	return broker_settle(broker, error);
}

static bool try_once(const struct config *config, struct error *error)
{
	const struct broker_client client = { .is_service = false };
	struct broker *broker = broker_open(config, &client, error);
	bool ok;

	if (!broker)
		return false;
	printf("Trying %s ...\n", config->broker.text);
	ok = broker_connect(broker, error) && try_topics(broker, config, error);
	broker_close(broker);
	return ok;
}

static bool try_broker(struct config *config, struct error *error)
{
	if (!config->broker.tls && *config->ca_file) {
		puts("mqtt:// is not encrypted, so the ca_file will be taken out.");
		*config->ca_file = '\0';
	}
	/* Here, ERROR_USAGE means a ca_file that is of no use. */
	while (!try_once(config, error))
		if ((error->code != TLS_UNKNOWN_AUTHORITY && error->code != ERROR_USAGE) ||
		    !ask_ca_file(config, error))
			return false;
	return true;
}

static bool save(struct config *config, const char *path, struct error *error)
{
	if (is_usual(path)) {
		/* Programs without root read the other files in this folder. */
		umask(0022);
		if (mkdir(SETTINGS_FOLDER, ACCESSPERMS) && errno != EEXIST)
			return error_from_errno(error, "cannot make " SETTINGS_FOLDER);
		if (!unit_provide_ca_file(config, error))
			return false;
	}
	return config_save(config, path, error);
}

static int start_service(const char *path)
{
	struct error error;

	if (!is_usual(path)) {
		printf("The service reads only %s, so it was left alone.\n", CONFIG_PATH);
		printf("To use this file, run: apa102-mqtt --config %s\n", path);
	} else if (!unit_has_systemd()) {
		puts("systemd does not run here, so no service was started.");
		puts("Start apa102-mqtt at boot, as a user who may read that file.");
	} else if (unit_start(&error)) {
		puts("The service apa102-mqtt runs, and starts at every boot.");
		puts("Home Assistant lists the lights under its MQTT integration.");
	} else {
		log_line("%s", error.message);
		return EXIT_FAILURE;
	}
	return EXIT_SUCCESS;
}

int setup_run(const struct options *options)
{
	const char *path = options->config ?: CONFIG_PATH;
	struct config config;
	struct error error;

	setlinebuf(stdout);
	if (!check_rights(path, &error) || !config_load_draft(&config, options, &error) ||
	    (!options->broker && !ask_broker(&config, &error)) || !ask_login(&config, &error) ||
	    !try_broker(&config, &error) || !save(&config, path, &error)) {
		log_line("%s", error.message);
		log_line("nothing has changed");
		return error.code == ERROR_USAGE ? EXIT_USAGE : EXIT_FAILURE;
	}
	printf("That works. Saved it in %s.\n", path);
	return start_service(path);
}
