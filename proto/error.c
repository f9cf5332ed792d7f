#include "proto/error.h"

#include <stdarg.h>
#include <stdio.h>

#include "proto/utf8.h"

const char *proto_code_name(enum proto_code code)
{
	static const char *const names[] = {
		[PROTO_BAD_JSON] = "bad-json",     [PROTO_BAD_FRAME] = "bad-frame",
		[PROTO_UNKNOWN_OP] = "unknown-op", [PROTO_BAD_FIELD] = "bad-field",
		[PROTO_NO_LAYER] = "no-layer",     [PROTO_UNSUPPORTED] = "unsupported",
		[PROTO_DENIED] = "denied",         [PROTO_LIMIT] = "limit",
	};

	return names[code];
}

bool proto_fail(struct proto_error *error, enum proto_code code, const char *format, ...)
{
	va_list args;

	error->code = code;
	va_start(args, format);
	vsnprintf(error->message, sizeof(error->message), format, args);
	va_end(args);
	utf8_repair(error->message);
	return false;
}
