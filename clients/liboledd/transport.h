/* Moves bytes to and from a daemon. Knows sockets, and nothing of the protocol. */
#ifndef LIBOLEDD_TRANSPORT_H
#define LIBOLEDD_TRANSPORT_H

#include <poll.h>
#include <stdint.h>
#include <sys/types.h>

#include "proto/address.h"

struct transport {
	int fd;            /* -1 while closed */
	struct tls *tls;   /* or NULL */
	const char *cause; /* why TLS could not be opened, or NULL */
};

/* A deadline is a time on the monotonic clock. Negative `milliseconds` give one that never comes.
 */
int64_t deadline_in(int milliseconds);
bool deadline_passed(int64_t deadline);

/* These return a negative errno if they fail. */

/*
 * `ca_file` is for TLS, and may be NULL. -ENXIO: the host's name is unknown. -ENOKEY: `ca_file`
 * cannot be read. -EKEYREJECTED: the certificate is refused. -EPROTO: the handshake failed.
 */
int transport_open(struct transport *transport, const struct address *address, const char *ca_file,
                   int64_t deadline);

/* Waits for POLLIN or POLLOUT, and returns what is ready. -ETIMEDOUT, or -EINTR for a signal. */
int transport_wait(const struct transport *transport, short events, int64_t deadline);

/*
 * Neither blocks: they return how many bytes were moved, which may be 0. The end is -EPIPE.
 * Read at least 16 KiB, a whole TLS record: transport_wait() would not tell of the rest.
 */
ssize_t transport_read(const struct transport *transport, void *bytes, size_t size);
ssize_t transport_write(const struct transport *transport, const void *bytes, size_t length);

void transport_close(struct transport *transport);

#endif
