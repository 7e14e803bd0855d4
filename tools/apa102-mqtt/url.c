// SPDX-License-Identifier: GPL-2.0-only
/* The address of a broker, as people type it */

#include <arpa/inet.h>
#include <stdio.h>

#include "text/words.h"

#include "url.h"

#define PORT_PLAIN	1883
#define PORT_TLS	8883
#define NAME_CHARACTERS	"abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789.-_"

static bool refuse(struct error *error, const char *reason)
{
	return error_set(error, ERROR_USAGE, "the broker's address %s", reason);
}

/* An interface may follow, as in fe80::1%eth0. */
static bool is_ipv6(const char *text)
{
	size_t length = strcspn(text, "%");
	const char *interface = text + length + !!text[length];
	char bare[INET6_ADDRSTRLEN + 1];
	struct in6_addr address;

	snprintf(bare, sizeof(bare), "%.*s", (int)length, text);
	return inet_pton(AF_INET6, bare, &address) == 1 &&
	       !interface[strspn(interface, NAME_CHARACTERS)];
}

/* The resolver would take 192.168.1 as 192.168.0.1, and 192.168.1.010 as 192.168.1.8. */
static bool is_host(const char *text)
{
	struct in_addr address;

	if (!text[strspn(text, "0123456789.")])
		return inet_pton(AF_INET, text, &address) == 1;
	return !text[strspn(text, NAME_CHARACTERS)] || is_ipv6(text);
}

/* Takes HOST, HOST:PORT, [IPV6] and [IPV6]:PORT. Without a port, url->port stays. */
static bool take_host_and_port(struct url *url, char *text, struct error *error)
{
	char *host = text, *port = NULL;

	if (*text == '[' && strchr(text, ']')) {
		port = text + 1;
		host = strsep(&port, "]");
		port = *port ? port + (*port == ':') : NULL;
	} else if (strchr(text, ':') == strrchr(text, ':')) {
		port = text;
		host = strsep(&port, ":");
	}

	host = text_trim(host);
	if (!is_host(host) || strlen(host) >= sizeof(url->host))
		return refuse(error, "has no valid host name or IP address");
	if (port && (!text_to_uint(port, &url->port) || !url->port || url->port > UINT16_MAX))
		return refuse(error, "needs a port from 1 to 65535 after the colon");
	sprintf(url->host, "%s", host);
	return true;
}

static void spell(struct url *url)
{
	bool brackets = strchr(url->host, ':');
	char host[sizeof(url->host)];

	memcpy(host, url->host, sizeof(host));
	snprintf(url->text, sizeof(url->text), "%s://%s%s%s:%u", url->tls ? "mqtts" : "mqtt",
		 brackets ? "[" : "", host, brackets ? "]" : "", (uint16_t)url->port);
}

static bool take_web_scheme(const char **at)
{
	return text_take(at, "http://") || text_take(at, "https://");
}

bool url_parse(struct url *url, const char *text, struct error *error)
{
	struct url found = { .tls = false };
	char copy[2 * URL_HOST_SIZE], *path = copy, *host;
	bool has_scheme = strstr(text, "://");

	if (strchr(text, '@'))
		return refuse(error, "must not hold a login; --setup asks for that separately");
	if (take_web_scheme(&text))
		return refuse(error, "is that of a web page; write mqtt://HOST");
	if (text_take(&text, "mqtts://") || text_take(&text, "ssl://") ||
	    text_take(&text, "tls://"))
		found.tls = true;
	else if (has_scheme && !text_take(&text, "mqtt://") && !text_take(&text, "tcp://"))
		return refuse(error, "must begin with mqtt:// or mqtts://");
	if (strlen(text) >= sizeof(copy))
		return refuse(error, "is too long");

	sprintf(copy, "%s", text);
	host = text_trim(strsep(&path, "/"));
	if (path && !text_is_blank(path))
		return refuse(error, "must be mqtt://HOST or mqtt://HOST:PORT, with no path");
	found.port = found.tls ? PORT_TLS : PORT_PLAIN;
	if (!take_host_and_port(&found, host, error))
		return false;

	/* Whoever names the port for TLS expects the password to be encrypted. */
	found.tls |= !has_scheme && found.port == PORT_TLS;
	spell(&found);
	*url = found;
	return true;
}

bool url_from_web_page(struct url *url, const char *text)
{
	static const unsigned int home_assistant_port = 8123;
	bool has_scheme = take_web_scheme(&text);
	struct url found = { .tls = false };
	char copy[2 * URL_HOST_SIZE];
	struct error error;

	snprintf(copy, sizeof(copy), "%.*s", (int)strcspn(text, "/?#"), text);
	if (strchr(text, '@') || !take_host_and_port(&found, text_trim(copy), &error) ||
	    (!has_scheme && found.port != home_assistant_port))
		return false;

	found.port = PORT_PLAIN;
	spell(&found);
	*url = found;
	return true;
}
