/* What the library's files share. Functions that return int follow the rules of oledd.h. */
#ifndef LIBOLEDD_CLIENT_H
#define LIBOLEDD_CLIENT_H

#include "clients/liboledd/oledd.h"
#include "clients/liboledd/transport.h"
#include "proto/framing.h"

enum { TOKEN_SIZE = 256 };

struct oledd {
	int timeout_ms;
	char token[TOKEN_SIZE]; /* "" unless the caller has set one */
	char *ca_file;
	char address[ADDRESS_TEXT_SIZE];
	int width, height;
	bool color;

	struct transport transport;
	struct framing *framing; /* NULL while there is no connection */
	uint32_t ids_used;
	json_t *handles; /* of layers, by name */
	json_t *events;  /* that nobody has asked for yet, oldest first */

	struct exchange *exchange; /* the one under way */
	json_t *frame_refusal;     /* of a frame that nobody waited for; not reported yet */
	json_t *reply;
	char *reply_text; /* made on demand */

	char error_code[32];
	char error_message[768];
};

/* client.c */

/* Each records a failure and returns its enum oledd_error. */
int client_fail(struct oledd *oledd, enum oledd_error error, const char *format, ...)
	__attribute__((format(printf, 3, 4)));
int client_out_of_memory(struct oledd *oledd);
int client_refused(struct oledd *oledd, const char *prefix, const json_t *reply);
int client_io_failed(struct oledd *oledd, int negative_errno);
int client_bad_peer(struct oledd *oledd, const char *fault);

void client_disconnect(struct oledd *oledd);
int client_check_connected(struct oledd *oledd);

/* The caller's argument `name` as a new JSON value. */
int client_parse(struct oledd *oledd, const char *name, const char *text, json_type type,
                 json_t **value);

/* credentials.c */

/* Writes "" if there is none. */
int credentials_token(struct oledd *oledd, char token[TOKEN_SIZE]);

/* NULL for the system's authorities. */
const char *credentials_ca_file(const struct oledd *oledd);

/* exchange.c */

/* One message, and the wait for its answer. */
struct exchange {
	const void *bytes;
	size_t length;
	enum { AWAIT_NOTHING, AWAIT_REPLY, AWAIT_REPORT } awaits;
	const json_t *id;
	json_t *answer; /* on success the caller's to release; may be a refusal */
};

uint32_t exchange_new_id(struct oledd *oledd);
int exchange_run(struct oledd *oledd, struct exchange *exchange);

/* Sends `request`, which it releases, and sets `oledd->reply`. NULL means that memory was short. */
int exchange_request(struct oledd *oledd, json_t *request);

/* Reads once without blocking, and files each message where it belongs. */
int exchange_receive(struct oledd *oledd);

/* events.c */

int events_queue(struct oledd *oledd, json_t *event);

/* layers.c */

/* Learns from a request that the daemon has granted which handle a layer has. */
int layers_note(struct oledd *oledd, const json_t *request, const json_t *reply);

/* Returns the handle. */
int layers_find(struct oledd *oledd, const char *layer);

/* screenshot.c */

/* Decodes the "picture" of a reply or an event. */
int screenshot_decode(struct oledd *oledd, const json_t *message, struct oledd_picture **picture);

static inline const char *string_at(const json_t *object, const char *key)
{
	const char *text = json_string_value(json_object_get(object, key));

	return text ? text : "";
}

static inline bool is_refusal(const json_t *message)
{
	return json_is_false(json_object_get(message, "ok"));
}

#endif
