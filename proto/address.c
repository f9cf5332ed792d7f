#include "proto/address.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

static const char *const prefixes[] = {
	[ADDRESS_UNIX] = "unix:",
	[ADDRESS_TCP] = "tcp:",
	[ADDRESS_TLS] = "tls:",
};

static bool parse_path(const char *path, struct address *address, struct proto_error *error)
{
	const size_t length = strlen(path);

	if (length == 0 || length >= sizeof(address->path))
		return proto_fail(error, PROTO_BAD_FIELD,
		                  "the path of unix:PATH has %zu bytes, not 1 to %zu", length,
		                  sizeof(address->path) - 1);
	memcpy(address->path, path, length);
	return true;
}

static bool parse_port(const char *text, struct address *address, struct proto_error *error)
{
	const long port = strtol(text, NULL, 10);

	if (!*text || text[strspn(text, "0123456789")] || port > 65535)
		return proto_fail(error, PROTO_BAD_FIELD,
		                  "port \"%.40s\" is not a number from 0 to 65535", text);
	address->port = (int)port;
	return true;
}

static bool parse_host_and_port(const char *text, struct address *address,
                                struct proto_error *error)
{
	const bool bracketed = text[0] == '[';
	const char *host = text + bracketed;
	const size_t length = strcspn(host, bracketed ? "[]" : "[]:");
	const char *separator = bracketed ? "]:" : ":";

	if (!bracketed && strchr(text, ':') != strrchr(text, ':'))
		return proto_fail(
			error, PROTO_BAD_FIELD,
			"\"%.100s\" is not HOST:PORT; write an IPv6 address as [::1]:PORT", text);
	if (length == 0 || strncmp(host + length, separator, strlen(separator)) != 0)
		return proto_fail(error, PROTO_BAD_FIELD, "\"%.100s\" is not HOST:PORT", text);
	if (length >= sizeof(address->host))
		return proto_fail(error, PROTO_BAD_FIELD, "the host has %zu bytes, not 1 to %zu",
		                  length, sizeof(address->host) - 1);
	memcpy(address->host, host, length);
	return parse_port(host + length + strlen(separator), address, error);
}

bool address_parse(const char *text, struct address *address, struct proto_error *error)
{
	for (enum address_kind kind = ADDRESS_UNIX; kind <= ADDRESS_TLS; kind++) {
		const size_t length = strlen(prefixes[kind]);

		if (strncasecmp(text, prefixes[kind], length) != 0)
			continue;
		*address = (struct address){ .kind = kind };
		return kind == ADDRESS_UNIX ? parse_path(text + length, address, error)
		                            : parse_host_and_port(text + length, address, error);
	}
	return proto_fail(error, PROTO_BAD_FIELD,
	                  "\"%.200s\" is not unix:PATH, tcp:HOST:PORT or tls:HOST:PORT", text);
}

void address_format(const struct address *address, char text[ADDRESS_TEXT_SIZE])
{
	const char *prefix = prefixes[address->kind];

	if (address->kind == ADDRESS_UNIX)
		snprintf(text, ADDRESS_TEXT_SIZE, "%s%s", prefix, address->path);
	else if (strchr(address->host, ':'))
		snprintf(text, ADDRESS_TEXT_SIZE, "%s[%s]:%d", prefix, address->host,
		         address->port);
	else
		snprintf(text, ADDRESS_TEXT_SIZE, "%s%s:%d", prefix, address->host, address->port);
}
