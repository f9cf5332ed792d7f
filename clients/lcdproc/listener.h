/* The TCP side: accepts connections, and carries bytes between them and the server. */
#ifndef LCDPROC_LISTENER_H
#define LCDPROC_LISTENER_H

#include <event2/event.h>

#include "clients/lcdproc/server.h"
#include "proto/address.h"

struct listener;

/* Called before a client's input or departure reaches the server. */
typedef void listener_activity_fn(void *data);

/*
 * Binds, and logs where. Connections wait until listener_open(). Returns NULL, having logged why;
 * `*is_usage` then says whether the address is one that is not allowed.
 */
struct listener *listener_new(struct event_base *base, struct address address, bool allow_remote,
                              bool *is_usage);

void listener_open(struct listener *listener, struct server *server, listener_activity_fn *activity,
                   void *data);

/* Takes NULL. Closes the connections too. */
void listener_free(struct listener *listener);

#endif
