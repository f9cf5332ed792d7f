/* Moves bytes to and from a daemon. Knows sockets, and nothing of the protocol. */
#ifndef LIBOLEDD_TRANSPORT_H
#define LIBOLEDD_TRANSPORT_H

#include <poll.h>
#include <stdint.h>
#include <sys/types.h>

#include "proto/address.h"

struct transport {
	int fd; /* -1 while closed */
};

/* A deadline is a time on the monotonic clock. Negative `milliseconds` give one that never comes.
 */
int64_t deadline_in(int milliseconds);
bool deadline_passed(int64_t deadline);

/* These return a negative errno if they fail. */

/* -ENXIO: the host's name is unknown. */
int transport_open(struct transport *transport, const struct address *address, int64_t deadline);

/* Waits for POLLIN or POLLOUT, and returns what is ready. -ETIMEDOUT, or -EINTR for a signal. */
int transport_wait(const struct transport *transport, short events, int64_t deadline);

/* Neither blocks: they return how many bytes were moved, which may be 0. The end is -EPIPE. */
ssize_t transport_read(const struct transport *transport, void *bytes, size_t size);
ssize_t transport_write(const struct transport *transport, const void *bytes, size_t length);

void transport_close(struct transport *transport);

#endif
