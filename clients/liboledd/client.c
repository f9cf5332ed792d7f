/* The handle: its life, its connection and its errors. */
#include "clients/liboledd/client.h"

#include <errno.h>
#include <stdarg.h>
#include <stdlib.h>
#include <string.h>

#include "proto/utf8.h"

enum {
	DEFAULT_TIMEOUT_MS = 5000,
	REPLY_MAX_BYTES = 8 * 1024 * 1024, /* a screenshot or status may outgrow a request */
};

static const char *const error_codes[] = {
	[-OLEDD_ERROR_ARGUMENT] = "argument",       [-OLEDD_ERROR_MEMORY] = "memory",
	[-OLEDD_ERROR_REFUSED] = "refused",         [-OLEDD_ERROR_INTERRUPTED] = "interrupted",
	[-OLEDD_ERROR_UNREACHABLE] = "unreachable", [-OLEDD_ERROR_CLOSED] = "closed",
	[-OLEDD_ERROR_TIMEOUT] = "timeout",         [-OLEDD_ERROR_PROTOCOL] = "protocol",
};

static void set_error_code(struct oledd *oledd, const char *code)
{
	snprintf(oledd->error_code, sizeof(oledd->error_code), "%s", code);
	utf8_make_printable(oledd->error_code);
}

int client_fail(struct oledd *oledd, enum oledd_error error, const char *format, ...)
{
	va_list arguments;

	va_start(arguments, format);
	vsnprintf(oledd->error_message, sizeof(oledd->error_message), format, arguments);
	va_end(arguments);
	utf8_make_printable(oledd->error_message);
	set_error_code(oledd, error_codes[-error]);
	return error;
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

int client_io_failed(struct oledd *oledd, int negative_errno)
{
	client_disconnect(oledd);
	if (negative_errno == -ETIMEDOUT)
		return client_fail(oledd, OLEDD_ERROR_TIMEOUT,
		                   "the daemon at %s did not answer in time; see its log",
		                   oledd->address);
	if (negative_errno == -EPIPE || negative_errno == -ECONNRESET)
		return client_fail(oledd, OLEDD_ERROR_CLOSED,
		                   "the daemon at %s closed the connection; see its log",
		                   oledd->address);
	return client_fail(oledd, OLEDD_ERROR_CLOSED, "lost the connection to %s: %s",
	                   oledd->address, strerror(-negative_errno));
}

int client_bad_peer(struct oledd *oledd, const char *fault)
{
	client_disconnect(oledd);
	return client_fail(
		oledd, OLEDD_ERROR_PROTOCOL,
		"%s does not speak version %d of oledd's protocol (%s); check the address",
		oledd->address, PROTO_VERSION, fault);
}

const char *oledd_error_message(const struct oledd *oledd)
{
	return oledd->error_message;
}

const char *oledd_error_code(const struct oledd *oledd)
{
	return oledd->error_code;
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
	oledd->transport.fd = -1;
	oledd->handles = json_object();
	oledd->events = json_array();
	if (oledd->handles && oledd->events)
		return oledd;
	oledd_free(oledd);
	return NULL;
}

void oledd_free(struct oledd *oledd)
{
	if (!oledd)
		return;
	client_disconnect(oledd);
	json_decref(oledd->handles);
	json_decref(oledd->events);
	json_decref(oledd->reply);
	free(oledd->reply_text);
	free(oledd->ca_file);
	explicit_bzero(oledd->token, sizeof(oledd->token));
	free(oledd);
}

void oledd_set_timeout(struct oledd *oledd, int milliseconds)
{
	oledd->timeout_ms = milliseconds;
}

void client_disconnect(struct oledd *oledd)
{
	transport_close(&oledd->transport);
	framing_free(oledd->framing);
	oledd->framing = NULL;
	json_decref(oledd->frame_refusal);
	oledd->frame_refusal = NULL;
	json_object_clear(oledd->handles);
}

int client_check_connected(struct oledd *oledd)
{
	if (oledd->framing)
		return 0;
	return client_fail(oledd, OLEDD_ERROR_CLOSED, "not connected; call oledd_connect()");
}

static int fail_to_connect(struct oledd *oledd, int error)
{
	const char *cause = oledd->transport.cause ? oledd->transport.cause : strerror(error);
	const char *advice = "check the address, and that oledd listens there";

	if (error == ENOKEY)
		return client_fail(oledd, OLEDD_ERROR_ARGUMENT,
		                   "cannot read certificates from %s: %s",
		                   credentials_ca_file(oledd), cause);
	if (error == ENOENT || error == ECONNREFUSED)
		advice = "start oledd (systemctl start oledd), or set OLEDD_ADDRESS to where it "
			 "listens";
	else if (error == EACCES)
		advice = "join the group that owns the socket, then log in again";
	else if (error == EKEYREJECTED)
		advice = "use a host name that its certificate holds, and set OLEDD_CA_FILE to the "
			 "certificate that signed it";
	else if (error == EPROTO)
		advice = "check that oledd listens there with TLS, and has a connection to spare";
	else if (error == ENXIO)
		cause = "Unknown host";
	return client_fail(oledd, OLEDD_ERROR_UNREACHABLE, "cannot connect to %s: %s; %s",
	                   oledd->address, cause, advice);
}

static int greet(struct oledd *oledd, const char *token)
{
	int protocol, width, height, color;
	int result = exchange_request(
		oledd, json_pack("{ss ss*}", "op", "hello", "token", *token ? token : NULL));

	if (result == OLEDD_ERROR_REFUSED && !*token && strcmp(oledd->error_code, "denied") == 0)
		return client_refused(oledd, "set OLEDD_TOKEN or OLEDD_TOKEN_FILE: ", oledd->reply);
	if (result < 0)
		return result;
	if (json_unpack(oledd->reply, "{si s{si si sb}}", "protocol", &protocol, "panel", "width",
	                &width, "height", &height, "color", &color) < 0)
		return client_bad_peer(oledd, "its greeting describes no panel");
	if (protocol != PROTO_VERSION)
		return client_bad_peer(oledd, "it has another version");
	oledd->width = width;
	oledd->height = height;
	oledd->color = color;
	return 0;
}

static int choose_address(struct oledd *oledd, const char *text, struct address *address)
{
	const char *source = "";
	struct proto_error error;

	if (!text) {
		source = "OLEDD_ADDRESS: ";
		text = secure_getenv("OLEDD_ADDRESS");
		if (!text || !*text)
			text = ADDRESS_DEFAULT;
	}
	if (!address_parse(text, address, &error))
		return client_fail(oledd, OLEDD_ERROR_ARGUMENT, "%s%s", source, error.message);
	address_format(address, oledd->address);
	return 0;
}

static int open_and_greet(struct oledd *oledd, const struct address *address, const char *token)
{
	client_disconnect(oledd);
	json_array_clear(oledd->events);

	int result = transport_open(&oledd->transport, address, credentials_ca_file(oledd),
	                            deadline_in(oledd->timeout_ms));
	if (result < 0)
		return fail_to_connect(oledd, -result);

	oledd->framing = framing_new(REPLY_MAX_BYTES);
	result = oledd->framing ? greet(oledd, token) : client_out_of_memory(oledd);
	if (result < 0)
		client_disconnect(oledd);
	return result;
}

int oledd_connect(struct oledd *oledd, const char *address)
{
	struct address parsed;
	char token[TOKEN_SIZE] = "";
	int result = choose_address(oledd, address, &parsed);

	if (result == 0 && parsed.kind != ADDRESS_UNIX)
		result = credentials_token(oledd, token);
	if (result == 0)
		result = open_and_greet(oledd, &parsed, token);
	explicit_bzero(token, sizeof(token));
	return result;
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
