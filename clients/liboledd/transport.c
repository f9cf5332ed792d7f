#include "clients/liboledd/transport.h"

#include <errno.h>
#include <netdb.h>
#include <netinet/in.h>
#include <netinet/tcp.h>
#include <stdio.h>
#include <sys/socket.h>
#include <sys/un.h>
#include <time.h>
#include <unistd.h>

#include "clients/liboledd/tls.h"

#define NEVER INT64_MAX

enum { BACKLOG_RETRY_MS = 10 };

static int64_t now_ms(void)
{
	struct timespec now;

	clock_gettime(CLOCK_MONOTONIC, &now);
	return (int64_t)now.tv_sec * 1000 + now.tv_nsec / 1000000;
}

int64_t deadline_in(int milliseconds)
{
	return milliseconds < 0 ? NEVER : now_ms() + milliseconds;
}

bool deadline_passed(int64_t deadline)
{
	return now_ms() > deadline;
}

static int poll_timeout(int64_t deadline)
{
	if (deadline == NEVER)
		return -1;
	int64_t left = deadline - now_ms();
	return left < 0 ? 0 : (int)left;
}

int transport_wait(const struct transport *transport, short events, int64_t deadline)
{
	struct pollfd watch = { .fd = transport->fd, .events = events };
	int ready = poll(&watch, 1, poll_timeout(deadline));

	if (ready < 0)
		return -errno;
	return ready ? watch.revents : -ETIMEDOUT;
}

static int finish_connecting(const struct transport *transport, int64_t deadline)
{
	int ready, error;
	socklen_t size = sizeof(error);

	do
		ready = transport_wait(transport, POLLOUT, deadline);
	while (ready == -EINTR);
	if (ready < 0)
		return ready;
	if (getsockopt(transport->fd, SOL_SOCKET, SO_ERROR, &error, &size) < 0)
		return -errno;
	return -error;
}

static void close_socket(struct transport *transport)
{
	if (transport->fd >= 0)
		close(transport->fd);
	transport->fd = -1;
}

static int connect_to(struct transport *transport, const struct sockaddr *peer, socklen_t size,
                      int64_t deadline)
{
	transport->fd = socket(peer->sa_family, SOCK_STREAM | SOCK_NONBLOCK | SOCK_CLOEXEC, 0);
	if (transport->fd < 0)
		return -errno;
	if (connect(transport->fd, peer, size) == 0)
		return 0;

	int result = errno == EINPROGRESS ? finish_connecting(transport, deadline) : -errno;
	if (result < 0)
		close_socket(transport);
	return result;
}

static int open_unix(struct transport *transport, const char *path, int64_t deadline)
{
	struct sockaddr_un peer = { .sun_family = AF_UNIX };

	snprintf(peer.sun_path, sizeof(peer.sun_path), "%s", path);
	for (;;) {
		int result =
			connect_to(transport, (struct sockaddr *)&peer, sizeof(peer), deadline);
		if (result != -EAGAIN)
			return result;
		if (deadline_passed(deadline))
			return -ETIMEDOUT;
		/* The listener's backlog is full, and poll() cannot tell when it has room. */
		poll(NULL, 0, BACKLOG_RETRY_MS);
	}
}

static int open_tcp(struct transport *transport, const struct address *address, int64_t deadline)
{
	const struct addrinfo hints = { .ai_socktype = SOCK_STREAM, .ai_flags = AI_NUMERICSERV };
	struct addrinfo *peers;
	char port[16];
	int result = -ENXIO;

	snprintf(port, sizeof(port), "%d", address->port);
	if (getaddrinfo(address->host, port, &hints, &peers) != 0)
		return result;
	for (const struct addrinfo *peer = peers; peer && result < 0; peer = peer->ai_next)
		result = connect_to(transport, peer->ai_addr, peer->ai_addrlen, deadline);
	freeaddrinfo(peers);

	/* Otherwise a frame waits for the acknowledgement of the one before. */
	if (result == 0)
		setsockopt(transport->fd, IPPROTO_TCP, TCP_NODELAY, &(int){ 1 }, sizeof(int));
	return result;
}

static int open_tls(struct transport *transport, const struct address *address, const char *ca_file,
                    int64_t deadline)
{
	int result = tls_prepare(transport, address->host, ca_file);

	if (result == 0)
		result = open_tcp(transport, address, deadline);
	if (result == 0)
		result = tls_handshake(transport, deadline);
	if (result < 0)
		transport_close(transport);
	return result;
}

int transport_open(struct transport *transport, const struct address *address, const char *ca_file,
                   int64_t deadline)
{
	transport->cause = NULL;
	switch (address->kind) {
	case ADDRESS_UNIX:
		return open_unix(transport, address->path, deadline);
	case ADDRESS_TCP:
		return open_tcp(transport, address, deadline);
	default:
		return open_tls(transport, address, ca_file, deadline);
	}
}

static ssize_t bytes_moved(ssize_t result)
{
	if (result >= 0)
		return result;
	return errno == EAGAIN || errno == EINTR ? 0 : -errno;
}

ssize_t transport_read(const struct transport *transport, void *bytes, size_t size)
{
	if (transport->tls)
		return tls_read(transport, bytes, size);

	ssize_t result = recv(transport->fd, bytes, size, 0);

	return result == 0 ? -EPIPE : bytes_moved(result);
}

ssize_t transport_write(const struct transport *transport, const void *bytes, size_t length)
{
	if (transport->tls)
		return tls_write(transport, bytes, length);
	return bytes_moved(send(transport->fd, bytes, length, MSG_NOSIGNAL));
}

void transport_close(struct transport *transport)
{
	tls_close(transport);
	close_socket(transport);
}
