/* TLS for transport.c. Its calls follow the rules of transport.h. */
#ifndef LIBOLEDD_TLS_H
#define LIBOLEDD_TLS_H

#include "clients/liboledd/transport.h"

/* Reads the authorities to trust, or the system's for NULL. tls_close() follows in any case. */
int tls_prepare(struct transport *transport, const char *host, const char *ca_file);

/* A step of transport_advance(). Fails unless the certificate is trusted and names the host. */
int tls_handshake(struct transport *transport);

ssize_t tls_read(const struct transport *transport, void *bytes, size_t size);
ssize_t tls_write(const struct transport *transport, const void *bytes, size_t length);
void tls_close(struct transport *transport);

#endif
