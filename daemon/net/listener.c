#include "daemon/net/listener.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>
#include <sys/socket.h>
#include <unistd.h>

#include "daemon/log.h"
#include "daemon/net/loop.h"

enum { TURN_ACCEPTS = 16 };

#define RETRY_DELAY (100 * MILLISECOND)

static void on_retry(evutil_socket_t fd, short what, void *context)
{
	struct listener *listener = context;

	(void)fd, (void)what;
	if (event_add(listener->readable, NULL) < 0)
		event_add_after(listener->retry, RETRY_DELAY);
}

/* Out of descriptors, the socket stays readable: to keep watching it would spin. */
static void back_off(struct listener *listener, int error)
{
	if (!listener->failing)
		log_warning("new clients have to wait: %s", strerror(error));
	listener->failing = true;
	event_del(listener->readable);
	event_add_after(listener->retry, RETRY_DELAY);
}

static void admit(struct listener *listener, int fd)
{
	struct peer peer;

	if (!socket_identify(fd, listener->address.kind, &peer)) {
		close(fd);
		return;
	}

	struct transport *transport = transport_plain(fd);

	if (transport)
		listener->accepted(listener->context, transport, &peer);
}

static void on_readable(evutil_socket_t listening, short what, void *context)
{
	struct listener *listener = context;

	(void)what;
	for (int i = 0; i < TURN_ACCEPTS; i++) {
		int fd = accept4(listening, NULL, NULL, SOCK_NONBLOCK | SOCK_CLOEXEC);

		if (fd >= 0) {
			admit(listener, fd);
		} else if (errno == EAGAIN) {
			listener->failing = false;
			return;
		} else if (errno != ECONNABORTED && errno != EINTR) {
			back_off(listener, errno);
			return;
		}
	}
}

int listener_open(struct listener **opened, struct event_base *base, const struct address *address,
                  accept_fn *accepted, void *context, struct why *why)
{
	struct listener *listener = calloc(1, sizeof(*listener));

	if (!listener)
		return why_set(why, -ENOMEM, "out of memory");
	listener->address = *address;
	listener->accepted = accepted;
	listener->context = context;

	int fd = socket_listen(&listener->address, why);

	if (fd < 0) {
		free(listener);
		return fd;
	}
	listener->fd = fd;
	if (address->kind == ADDRESS_UNIX)
		lstat(address->path, &listener->file);
	listener->readable = event_new(base, fd, EV_READ | EV_PERSIST, on_readable, listener);
	listener->retry = evtimer_new(base, on_retry, listener);
	if (!listener->readable || !listener->retry || event_add(listener->readable, NULL) < 0) {
		listener_close(listener);
		return why_set(why, -ENOMEM, "out of memory");
	}
	*opened = listener;
	return 0;
}

static bool owns_file(const struct listener *listener)
{
	struct stat file;

	return S_ISSOCK(listener->file.st_mode) && lstat(listener->address.path, &file) == 0 &&
	       file.st_dev == listener->file.st_dev && file.st_ino == listener->file.st_ino;
}

void listener_close(struct listener *listener)
{
	if (owns_file(listener))
		unlink(listener->address.path);
	event_discard(listener->readable);
	event_discard(listener->retry);
	close(listener->fd);
	free(listener);
}
