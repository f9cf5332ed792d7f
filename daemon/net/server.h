/* Serves the protocol: joins the listeners to the scene, and the scene to the panel. */
#ifndef NET_SERVER_H
#define NET_SERVER_H

#include <event2/event.h>

#include "daemon/net/access.h"
#include "daemon/panel/panel.h"
#include "daemon/scene/fonts.h"
#include "proto/address.h"

struct server;

/* Borrows all its arguments until server_free(). Returns NULL, with `why` set, on failure. */
struct server *server_new(struct event_base *base, struct clock *clock, struct panel *panel,
                          struct fonts *fonts, struct why *why);

/*
 * Reads the tokens and the certificate anew, drops the clients whose token is gone, and gives the
 * rest their new rights. Call it before listening. Changes nothing if it fails.
 */
int server_set_access(struct server *server, const struct access_config *config, struct why *why);

/* Returns 0, or a negative errno with `why` set. Logs the address, with the port it got. */
int server_listen(struct server *server, const struct address *address, struct why *why);

/* The same for an inherited listening socket, which it takes over. `is_tls` counts only for TCP. */
int server_adopt(struct server *server, int fd, bool is_tls, struct why *why);

/*
 * Restores kept layers from `path`, and saves them there from now on; "" does neither. Call it
 * once, after the limits are set and before the loop runs. Returns 0, or -1 with `why` set.
 */
int server_set_state_file(struct server *server, const char *path, struct why *why);

/* Closes every connection and removes the socket files that it made. Takes NULL too. */
void server_free(struct server *server);

#endif
