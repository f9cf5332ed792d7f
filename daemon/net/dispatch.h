/* Hands each message to its handler, and answers it. */
#ifndef NET_DISPATCH_H
#define NET_DISPATCH_H

#include "daemon/net/client.h"

void dispatch(struct client *client, const struct message *message);

#endif
