/* Makes listening sockets, and tells who is at the other end of an accepted one. */
#ifndef NET_SOCKETS_H
#define NET_SOCKETS_H

#include <sys/types.h>

#include "daemon/why.h"
#include "proto/address.h"

enum { IDENTITY_SIZE = 64 };

struct peer {
	char identity[IDENTITY_SIZE]; /* "user:NAME", or "tcp" for everyone on loopback TCP */
	pid_t pid;                    /* 0 if unknown */
};

/* Returns a non-blocking socket, or a negative errno with `why` set. Fills in a port of 0. */
int socket_listen(struct address *address, struct why *why);

/* False if the kernel will not say. */
bool socket_identify(int fd, enum address_kind kind, struct peer *peer);

#endif
