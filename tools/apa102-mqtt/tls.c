// SPDX-License-Identifier: GPL-2.0-only
/*
 * Checking the broker's certificate
 *
 * libmosquitto gets only an address from us, so it cannot check the name. It
 * also would not tell what is wrong with a certificate. So OpenSSL is set up here.
 */

#include <mosquitto.h>
#include <openssl/err.h>
#include <openssl/ssl.h>
#include <openssl/x509v3.h>
#include <poll.h>
#include <unistd.h>

#include "tls.h"

struct tls {
	const struct config *config;
	SSL_CTX *context;
	bool host_is_name;
	/* Of the last connection: an X509_V_ code, and the broker's fatal alert or 0 */
	int verdict;
	int alert;
	bool has_sent;
	bool handshake_done;
};

static struct tls *tls_of(const SSL *ssl)
{
	return SSL_CTX_get_app_data(SSL_get_SSL_CTX(ssl));
}

static int note_verdict(int ok, X509_STORE_CTX *store)
{
	const SSL *ssl = X509_STORE_CTX_get_ex_data(store, SSL_get_ex_data_X509_STORE_CTX_idx());

	if (!ok)
		tls_of(ssl)->verdict = X509_STORE_CTX_get_error(store);
	return ok;
}

static void follow_handshake(const SSL *ssl, int where, int value)
{
	struct tls *tls = tls_of(ssl);
	const char *name = tls->host_is_name ? tls->config->broker.host : NULL;

	/* A proxy picks the broker by this name. libmosquitto has put the address there. */
	if (where & SSL_CB_HANDSHAKE_START && !tls->handshake_done)
		SSL_set_tlsext_host_name((SSL *)ssl, (char *)name);
	if (BIO_number_written(SSL_get_wbio(ssl)))
		tls->has_sent = true;
	if (where & SSL_CB_HANDSHAKE_DONE)
		tls->handshake_done = true;
	if (where == SSL_CB_READ_ALERT && value >> 8 == SSL3_AL_FATAL)
		tls->alert = value & 0xff;
}

static bool load_authorities(struct tls *tls, struct error *error)
{
	const char *path = tls->config->ca_file;

	if (!*path)
		return SSL_CTX_set_default_verify_paths(tls->context) || error_no_memory(error);

	if (access(path, R_OK))
		return error_set(error, ERROR_USAGE, "cannot read the ca_file %s: %m; %s", path,
				 "the service needs it readable by all, outside /home and /tmp");
	return SSL_CTX_load_verify_locations(tls->context, path, NULL) ||
	       error_set(error, ERROR_USAGE, "the ca_file %s holds no certificate in PEM form",
			 path);
}

static bool prepare(struct tls *tls, struct error *error)
{
	const char *host = tls->config->broker.host;
	X509_VERIFY_PARAM *rules;

	tls->context = SSL_CTX_new(TLS_client_method());
	if (!tls->context || !SSL_CTX_set_app_data(tls->context, tls) ||
	    !SSL_CTX_set_min_proto_version(tls->context, TLS1_2_VERSION))
		return error_set(error, EIO, "cannot set up OpenSSL");
	SSL_CTX_set_verify(tls->context, SSL_VERIFY_PEER, note_verdict);
	SSL_CTX_set_info_callback(tls->context, follow_handshake);

	rules = SSL_CTX_get0_param(tls->context);
	tls->host_is_name = !X509_VERIFY_PARAM_set1_ip_asc(rules, host);
	if (tls->host_is_name && !X509_VERIFY_PARAM_set1_host(rules, host, 0))
		return error_no_memory(error);
	return load_authorities(tls, error);
}

struct tls *tls_open(const struct config *config, struct error *error)
{
	struct tls *tls = calloc(1, sizeof(*tls));

	if (!tls) {
		error_no_memory(error);
		return NULL;
	}
	tls->config = config;
	if (prepare(tls, error))
		return tls;
	tls_close(tls);
	return NULL;
}

void tls_close(struct tls *tls)
{
	if (tls)
		SSL_CTX_free(tls->context);
	free(tls);
}

int tls_attach(struct tls *tls, struct mosquitto *client)
{
	tls->verdict = X509_V_OK;
	tls->alert = 0;
	tls->has_sent = false;
	tls->handshake_done = false;
	ERR_clear_error();
	return mosquitto_int_option(client, MOSQ_OPT_SSL_CTX_WITH_DEFAULTS, false) ?:
	       mosquitto_void_option(client, MOSQ_OPT_SSL_CTX, tls->context);
}

/* mosquitto_want_write() is true all through the handshake, which would make the loop spin. */
short tls_handshake_events(struct mosquitto *client)
{
	const SSL *ssl = mosquitto_ssl_get(client);

	if (!ssl || SSL_is_init_finished(ssl))
		return 0;
	return SSL_want_read(ssl) ? POLLIN : POLLOUT;
}

bool tls_has_sent(const struct tls *tls)
{
	return tls->has_sent;
}

static bool refuse_certificate(const struct tls *tls, struct error *error)
{
	const char *reason = X509_verify_cert_error_string(tls->verdict);

	switch (tls->verdict) {
	case X509_V_ERR_HOSTNAME_MISMATCH:
	case X509_V_ERR_IP_ADDRESS_MISMATCH:
		return error_set(error, EKEYREJECTED, "its certificate is not for the name %s",
				 tls->config->broker.host);
	case X509_V_ERR_CERT_HAS_EXPIRED:
	case X509_V_ERR_CERT_NOT_YET_VALID:
		return error_set(error, EKEYEXPIRED, "its %s, or this machine's clock is wrong",
				 reason);
	case X509_V_ERR_DEPTH_ZERO_SELF_SIGNED_CERT:
	case X509_V_ERR_SELF_SIGNED_CERT_IN_CHAIN:
	case X509_V_ERR_UNABLE_TO_GET_ISSUER_CERT:
	case X509_V_ERR_UNABLE_TO_GET_ISSUER_CERT_LOCALLY:
	case X509_V_ERR_UNABLE_TO_VERIFY_LEAF_SIGNATURE:
	case X509_V_ERR_CERT_SIGNATURE_FAILURE:
		return error_set(error, TLS_UNKNOWN_AUTHORITY,
				 "its certificate is not signed by an authority %s%s",
				 *tls->config->ca_file ? "in " : "that this system trusts, ",
				 *tls->config->ca_file ? tls->config->ca_file :
							 "and there is no ca_file");
	default:
		return error_set(error, EKEYREJECTED, "its certificate is not valid: %s", reason);
	}
}

bool tls_check(const struct tls *tls, struct error *error)
{
	if (tls->verdict != X509_V_OK)
		return refuse_certificate(tls, error);
	if (tls->alert == SSL_AD_CERTIFICATE_REQUIRED)
		return error_set(error, EPROTO, "it wants a client certificate, and we have none");
	if (tls->alert)
		return error_set(error, EPROTO, "it has ended TLS: %s",
				 SSL_alert_desc_string_long(tls->alert));
	return tls->handshake_done ||
	       error_set(error, EPROTO, "it does not answer in TLS; is that port for mqtt://?");
}
