/* The handle: its life and its errors. */
#include "clients/liboledd/client.h"

#include <stdarg.h>
#include <stdlib.h>
#include <string.h>

#include "proto/utf8.h"

enum { DEFAULT_TIMEOUT_MS = 5000, DEFAULT_QUEUE_LIMIT = 1024 * 1024 };

static const char *const error_codes[] = {
	[-OLEDD_ERROR_ARGUMENT] = "argument",
	[-OLEDD_ERROR_MEMORY] = "memory",
	[-OLEDD_ERROR_REFUSED] = "refused",
	[-OLEDD_ERROR_INTERRUPTED] = "interrupted",
	[-OLEDD_ERROR_UNREACHABLE] = "unreachable",
	[-OLEDD_ERROR_CLOSED] = "closed",
	[-OLEDD_ERROR_TIMEOUT] = "timeout",
	[-OLEDD_ERROR_PROTOCOL] = "protocol",
	[-OLEDD_ERROR_FULL] = "full",
};

static void set_error_code(struct oledd *oledd, const char *code)
{
	snprintf(oledd->failure.code, sizeof(oledd->failure.code), "%s", code);
	utf8_make_printable(oledd->failure.code);
}

int client_fail(struct oledd *oledd, enum oledd_error error, const char *format, ...)
{
	va_list arguments;

	va_start(arguments, format);
	vsnprintf(oledd->failure.message, sizeof(oledd->failure.message), format, arguments);
	va_end(arguments);
	utf8_make_printable(oledd->failure.message);
	set_error_code(oledd, error_codes[-error]);
	return oledd->failure.error = error;
}

int client_out_of_memory(struct oledd *oledd)
{
	return client_fail(oledd, OLEDD_ERROR_MEMORY, "out of memory");
}

int client_refused(struct oledd *oledd, const char *prefix, const json_t *reply)
{
	const json_t *error = json_object_get(reply, "error");

	client_fail(oledd, OLEDD_ERROR_REFUSED, "%s%s", prefix, string_at(error, "message"));
	set_error_code(oledd, string_at(error, "code"));
	return OLEDD_ERROR_REFUSED;
}

int client_reject(struct oledd *oledd, const struct proto_error *error)
{
	client_fail(oledd, OLEDD_ERROR_REFUSED, "%s", error->message);
	set_error_code(oledd, proto_code_name(error->code));
	return OLEDD_ERROR_REFUSED;
}

const char *oledd_error_message(const struct oledd *oledd)
{
	return oledd->failure.message;
}

const char *oledd_error_code(const struct oledd *oledd)
{
	return oledd->failure.code;
}

int client_parse(struct oledd *oledd, const char *name, const char *text, json_type type,
                 json_t **value)
{
	json_error_t error;

	*value = json_loads(text, JSON_REJECT_DUPLICATES | JSON_DECODE_ANY, &error);
	if (!*value)
		return client_fail(oledd, OLEDD_ERROR_ARGUMENT, "%s: bad JSON: %s", name,
		                   error.text);
	if (json_typeof(*value) == type)
		return 0;
	json_decref(*value);
	*value = NULL;
	return client_fail(oledd, OLEDD_ERROR_ARGUMENT, "%s: must be a JSON %s", name,
	                   type == JSON_ARRAY ? "array" : "object");
}

struct oledd *oledd_new(void)
{
	struct oledd *oledd = calloc(1, sizeof(*oledd));

	if (!oledd)
		return NULL;
	oledd->timeout_ms = DEFAULT_TIMEOUT_MS;
	oledd->deadline = NEVER;
	oledd->output.limit = DEFAULT_QUEUE_LIMIT;
	oledd->transport.fd = oledd->transport.epoll = oledd->loop.timer = -1;
	TAILQ_INIT(&oledd->errands);
	TAILQ_INIT(&oledd->layers);
	oledd->events = json_array();
	if (oledd->events)
		return oledd;
	free(oledd);
	return NULL;
}

void client_destroy(struct oledd *oledd)
{
	connection_close(oledd); /* a last callback may have begun another */
	loop_close(oledd);
	json_decref(oledd->events);
	json_decref(oledd->greeting);
	json_decref(oledd->reply);
	free(oledd->greeting_text);
	free(oledd->reply_text);
	free(oledd->ca_file);
	explicit_bzero(oledd->token, sizeof(oledd->token));
	free(oledd);
}

void oledd_free(struct oledd *oledd)
{
	if (!oledd || oledd->loop.freed)
		return;
	oledd->loop.freed = true;
	connection_close(oledd);
	loop_deliver_answers(oledd);
	if (!oledd->loop.dispatching)
		client_destroy(oledd);
}

void oledd_set_timeout(struct oledd *oledd, int milliseconds)
{
	oledd->timeout_ms = milliseconds;
}

const char *oledd_greeting(const struct oledd *oledd)
{
	return oledd->greeting_text;
}

int oledd_panel_width(const struct oledd *oledd)
{
	return oledd->width;
}

int oledd_panel_height(const struct oledd *oledd)
{
	return oledd->height;
}

bool oledd_panel_has_color(const struct oledd *oledd)
{
	return oledd->color;
}
