/* A byte stream to one peer. A connection knows no more than this of what carries it. */
#ifndef NET_TRANSPORT_H
#define NET_TRANSPORT_H

#include <sys/types.h>

struct transport {
	int fd; /* to wait on */

	/* Neither blocks. They return a count, or a negative errno: -EAGAIN means wait for `fd`. */
	ssize_t (*read)(struct transport *transport, void *bytes, size_t size); /* 0 at the end */
	ssize_t (*write)(struct transport *transport, const void *bytes, size_t length);

	void (*close)(struct transport *transport); /* and free */
};

/* Takes over a non-blocking socket, even if it returns NULL because memory is short. */
struct transport *transport_plain(int fd);

#endif
