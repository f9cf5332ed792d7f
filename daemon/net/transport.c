#include "daemon/net/transport.h"

#include <errno.h>
#include <stdlib.h>
#include <sys/socket.h>
#include <unistd.h>

static ssize_t count_or_error(ssize_t result)
{
	if (result >= 0)
		return result;
	return errno == EINTR ? -EAGAIN : -errno;
}

static ssize_t plain_read(struct transport *transport, void *bytes, size_t size)
{
	return count_or_error(recv(transport->fd, bytes, size, 0));
}

static ssize_t plain_write(struct transport *transport, const void *bytes, size_t length)
{
	return count_or_error(send(transport->fd, bytes, length, MSG_NOSIGNAL));
}

static int plain_end_output(struct transport *transport)
{
	return shutdown(transport->fd, SHUT_WR);
}

static void plain_close(struct transport *transport)
{
	close(transport->fd);
	free(transport);
}

struct transport *transport_plain(int fd)
{
	struct transport *transport = malloc(sizeof(*transport));

	if (!transport) {
		close(fd);
		return NULL;
	}
	*transport = (struct transport){ .fd = fd,
		                         .read = plain_read,
		                         .write = plain_write,
		                         .end_output = plain_end_output,
		                         .close = plain_close };
	return transport;
}
