#include "daemon/net/sockets.h"

#include <errno.h>
#include <netdb.h>
#include <netinet/in.h>
#include <netinet/tcp.h>
#include <pwd.h>
#include <stdio.h>
#include <string.h>
#include <sys/socket.h>
#include <sys/stat.h>
#include <sys/un.h>
#include <unistd.h>

#include "proto/utf8.h"

union endpoint {
	struct sockaddr any;
	struct sockaddr_un local;
	struct sockaddr_in v4;
	struct sockaddr_in6 v6;
};

static int refuse(const struct address *address, int error, const char *cause, struct why *why)
{
	char text[ADDRESS_TEXT_SIZE];

	address_format(address, text);
	return why_set(why, error, "cannot listen on %s: %s", text, cause);
}

static int new_socket(int family)
{
	return socket(family, SOCK_STREAM | SOCK_NONBLOCK | SOCK_CLOEXEC, 0);
}

/* Returns the socket, or a negative errno. */
static int bind_and_listen(const struct sockaddr *endpoint, socklen_t size)
{
	int fd = new_socket(endpoint->sa_family);
	int on = 1;

	if (fd < 0)
		return -errno;
	if (endpoint->sa_family != AF_UNIX) {
		setsockopt(fd, SOL_SOCKET, SO_REUSEADDR, &on, sizeof(on));
		/* Accepted sockets inherit it. A report must not wait for an acknowledgement. */
		setsockopt(fd, IPPROTO_TCP, TCP_NODELAY, &on, sizeof(on));
	}
	if (bind(fd, endpoint, size) < 0 || listen(fd, SOMAXCONN) < 0) {
		int error = -errno;

		close(fd);
		return error;
	}
	return fd;
}

static bool is_abandoned(const union endpoint *endpoint)
{
	int fd = new_socket(AF_UNIX);

	if (fd < 0)
		return false;

	bool refused =
		connect(fd, &endpoint->any, sizeof(endpoint->local)) < 0 && errno == ECONNREFUSED;

	close(fd);
	return refused;
}

static const char *explain_unix(int error)
{
	switch (error) {
	case -EADDRINUSE:
		return "another program is listening there; stop it, or choose another --listen";
	case -ENOENT:
		return "its directory does not exist; create it, or choose another --listen";
	case -EACCES:
		return "permission denied; choose a --listen in a directory that you may write to";
	default:
		return strerror(-error);
	}
}

static int listen_unix(const struct address *address, struct why *why)
{
	union endpoint endpoint = { .local = { .sun_family = AF_UNIX } };
	struct stat file;

	snprintf(endpoint.local.sun_path, sizeof(endpoint.local.sun_path), "%s", address->path);
	if (lstat(address->path, &file) == 0) {
		if (!S_ISSOCK(file.st_mode))
			return refuse(address, -EEXIST, "the file exists and is not a socket", why);
		if (is_abandoned(&endpoint) && unlink(address->path) < 0)
			return refuse(address, -errno, explain_unix(-errno), why);
	}

	int fd = bind_and_listen(&endpoint.any, sizeof(endpoint.local));

	return fd < 0 ? refuse(address, fd, explain_unix(fd), why) : fd;
}

static bool is_loopback(const union endpoint *endpoint)
{
	if (endpoint->any.sa_family == AF_INET)
		return ntohl(endpoint->v4.sin_addr.s_addr) >> IN_CLASSA_NSHIFT == IN_LOOPBACKNET;
	return endpoint->any.sa_family == AF_INET6 && IN6_IS_ADDR_LOOPBACK(&endpoint->v6.sin6_addr);
}

static in_port_t *port_of(union endpoint *endpoint)
{
	return endpoint->any.sa_family == AF_INET ? &endpoint->v4.sin_port
	                                          : &endpoint->v6.sin6_port;
}

/* Prefers IPv4, since clients of "localhost" often try nothing else. Returns as getaddrinfo(). */
static int resolve(const char *host, union endpoint *endpoint, socklen_t *size)
{
	struct addrinfo hints = { .ai_socktype = SOCK_STREAM }, *found;
	int error = getaddrinfo(host, NULL, &hints, &found);

	if (error)
		return error;

	const struct addrinfo *best = found;

	while (best->ai_family != AF_INET && best->ai_next)
		best = best->ai_next;
	*size = best->ai_addrlen;
	memcpy(endpoint, best->ai_addr, *size);
	freeaddrinfo(found);
	return 0;
}

static int listen_tcp(struct address *address, struct why *why)
{
	union endpoint endpoint;
	socklen_t size;
	int error = resolve(address->host, &endpoint, &size);

	if (error)
		return refuse(address, -EADDRNOTAVAIL, gai_strerror(error), why);
	if (!is_loopback(&endpoint))
		return refuse(address, -EPERM,
		              "TCP has no authentication, so only a loopback address such as "
		              "127.0.0.1 is allowed",
		              why);
	*port_of(&endpoint) = htons(address->port);

	int fd = bind_and_listen(&endpoint.any, size);

	if (fd < 0)
		return refuse(address, fd, strerror(-fd), why);
	if (getsockname(fd, &endpoint.any, &size) == 0)
		address->port = ntohs(*port_of(&endpoint));
	return fd;
}

int socket_listen(struct address *address, struct why *why)
{
	switch (address->kind) {
	case ADDRESS_UNIX:
		return listen_unix(address, why);
	case ADDRESS_TCP:
		return listen_tcp(address, why);
	default:
		return refuse(address, -ENOTSUP, "TLS is not supported; use unix: or tcp:", why);
	}
}

/* By number where the name would have to be cut or mended, so that no two users share one. */
static void name_user(uid_t uid, char identity[IDENTITY_SIZE])
{
	struct passwd entry, *user = NULL;
	char strings[4096];

	getpwuid_r(uid, &entry, strings, sizeof(strings), &user);
	if (!user || !utf8_valid(user->pw_name, strlen(user->pw_name)) ||
	    snprintf(identity, IDENTITY_SIZE, "user:%s", user->pw_name) >= IDENTITY_SIZE)
		snprintf(identity, IDENTITY_SIZE, "user:%u", (unsigned)uid);
}

bool socket_identify(int fd, enum address_kind kind, struct peer *peer)
{
	struct ucred credentials;
	socklen_t size = sizeof(credentials);

	if (kind != ADDRESS_UNIX) {
		*peer = (struct peer){ .identity = "tcp" };
		return true;
	}
	if (getsockopt(fd, SOL_SOCKET, SO_PEERCRED, &credentials, &size) < 0)
		return false;
	name_user(credentials.uid, peer->identity);
	peer->pid = credentials.pid;
	return true;
}
