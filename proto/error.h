/* A refusal, as the protocol reports it. */
#ifndef PROTO_ERROR_H
#define PROTO_ERROR_H

#include <stdbool.h>

enum proto_code {
	PROTO_BAD_JSON,
	PROTO_BAD_FRAME,
	PROTO_UNKNOWN_OP,
	PROTO_BAD_FIELD,
	PROTO_NO_LAYER,
	PROTO_UNSUPPORTED, /* this panel lacks it */
	PROTO_DENIED,
	PROTO_LIMIT, /* too large, too many, or out of memory */
};

struct proto_error {
	enum proto_code code;
	char message[400]; /* valid UTF-8, whatever went into it */
};

/* The code as it is spelled on the wire, such as "bad-field". */
const char *proto_code_name(enum proto_code code);

/* Fills in `error` and returns false, so that a caller can write `return proto_fail(...)`. */
bool proto_fail(struct proto_error *error, enum proto_code code, const char *format, ...)
	__attribute__((format(printf, 3, 4)));

#endif
