/* Where a daemon listens: unix:PATH, tcp:HOST:PORT or tls:HOST:PORT. */
#ifndef PROTO_ADDRESS_H
#define PROTO_ADDRESS_H

#include "proto/error.h"

#define ADDRESS_DEFAULT "unix:/run/oledd/oledd.sock"

enum address_kind { ADDRESS_UNIX, ADDRESS_TCP, ADDRESS_TLS };

struct address {
	enum address_kind kind;
	char path[108]; /* fits sockaddr_un */
	char host[256]; /* an IPv6 address is written in brackets, and stored without */
	int port;       /* 0 lets a listener take any free port */
};

enum { ADDRESS_TEXT_SIZE = 280 };

bool address_parse(const char *text, struct address *address, struct proto_error *error);
void address_format(const struct address *address, char text[ADDRESS_TEXT_SIZE]);

#endif
