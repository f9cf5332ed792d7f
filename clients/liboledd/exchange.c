/* Sends messages, and sorts what comes back into answers, events and late refusals. */
#include "clients/liboledd/client.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>

/* Lower ids are left to the caller of oledd_request(). */
enum { FIRST_ID = 1 << 30 };

uint32_t exchange_new_id(struct oledd *oledd)
{
	return FIRST_ID + oledd->ids_used++ % FIRST_ID;
}

static bool answers(const json_t *message, const struct exchange *exchange)
{
	const json_t *id = json_object_get(message, "id");

	if (!exchange || exchange->awaits == AWAIT_NOTHING || exchange->answer)
		return false;
	if (json_object_get(message, "event"))
		return exchange->awaits == AWAIT_REPORT && json_equal(id, exchange->id);
	/* The daemon refuses without an id what it could not read. */
	return id ? json_equal(id, exchange->id) : is_refusal(message);
}

static int file_message(struct oledd *oledd, json_t *message)
{
	bool is_event = json_is_string(json_object_get(message, "event"));

	if (!is_event && !json_is_boolean(json_object_get(message, "ok")))
		return client_bad_peer(oledd, "it sent neither a reply nor an event");
	if (answers(message, oledd->exchange))
		oledd->exchange->answer = json_incref(message);
	else if (is_event)
		return events_queue(oledd, message);
	else if (!is_refusal(message))
		return client_bad_peer(oledd, "it replied to no request");
	else if (!oledd->frame_refusal)
		oledd->frame_refusal = json_incref(message);
	return 0;
}

int exchange_receive(struct oledd *oledd)
{
	uint8_t bytes[16 * 1024];
	ssize_t length = transport_read(&oledd->transport, bytes, sizeof(bytes));
	int result = 0;

	if (length < 0)
		return client_io_failed(oledd, (int)length);
	for (size_t used = 0; used < (size_t)length && result == 0;) {
		struct message message;

		used += framing_feed(oledd->framing, bytes + used, length - used, &message);
		if (message.kind == MESSAGE_JSON) {
			result = file_message(oledd, message.json);
			json_decref(message.json);
		} else if (message.kind != MESSAGE_NONE) {
			result = client_bad_peer(oledd, "it sent something other than a JSON line");
		}
	}
	return result;
}

/* Reads while it writes, since the daemon may stop reading from a client that does not. */
static int advance(struct oledd *oledd, struct exchange *exchange, int64_t deadline)
{
	short wanted = exchange->length ? POLLIN | POLLOUT : POLLIN;
	int ready = transport_wait(&oledd->transport, wanted, deadline);

	if (ready == -EINTR)
		return 0;
	if (ready < 0)
		return client_io_failed(oledd, ready);
	if (ready & ~POLLOUT) {
		int result = exchange_receive(oledd);
		if (result < 0)
			return result;
	}
	if (!exchange->length || !(ready & POLLOUT))
		return 0;

	ssize_t sent = transport_write(&oledd->transport, exchange->bytes, exchange->length);
	/* A daemon that has hung up may have said why: reading finds that, and then the end. */
	if (sent == -EPIPE || sent == -ECONNRESET)
		return 0;
	if (sent < 0)
		return client_io_failed(oledd, (int)sent);
	exchange->bytes = (const uint8_t *)exchange->bytes + sent;
	exchange->length -= sent;
	return 0;
}

static bool is_over(const struct exchange *exchange)
{
	return !exchange->length && (exchange->answer || exchange->awaits == AWAIT_NOTHING);
}

int exchange_run(struct oledd *oledd, struct exchange *exchange)
{
	int64_t deadline = deadline_in(oledd->timeout_ms);
	int result = client_check_connected(oledd);

	oledd->exchange = exchange;
	while (result == 0 && !is_over(exchange)) {
		result = advance(oledd, exchange, deadline);
		/* A steady stream of events must not put the deadline off. */
		if (result == 0 && !is_over(exchange) && deadline_passed(deadline))
			result = client_io_failed(oledd, -ETIMEDOUT);
	}
	oledd->exchange = NULL;
	return exchange->answer ? 0 : result;
}

static void set_reply(struct oledd *oledd, json_t *reply)
{
	json_decref(oledd->reply);
	free(oledd->reply_text);
	oledd->reply = reply;
	oledd->reply_text = NULL;
}

static int send_request(struct oledd *oledd, json_t *request)
{
	if (!json_object_get(request, "id") &&
	    json_object_set_new(request, "id", json_integer(exchange_new_id(oledd))) < 0)
		return client_out_of_memory(oledd);
	char *line = json_dumps(request, JSON_COMPACT);
	if (!line)
		return client_out_of_memory(oledd);

	struct exchange exchange = {
		.bytes = line,
		.length = strlen(line) + 1,
		.awaits = AWAIT_REPLY,
		.id = json_object_get(request, "id"),
	};
	line[exchange.length - 1] = '\n';
	int result = exchange_run(oledd, &exchange);
	free(line);
	set_reply(oledd, exchange.answer);

	if (result < 0)
		return result;
	if (is_refusal(oledd->reply))
		return client_refused(oledd, "", oledd->reply);
	return layers_note(oledd, request, oledd->reply);
}

int exchange_request(struct oledd *oledd, json_t *request)
{
	int result = request ? send_request(oledd, request) : client_out_of_memory(oledd);

	json_decref(request);
	return result;
}

int oledd_request(struct oledd *oledd, const char *json)
{
	json_t *request;
	int result = client_parse(oledd, "request", json, JSON_OBJECT, &request);

	return result < 0 ? result : exchange_request(oledd, request);
}

const char *oledd_reply(struct oledd *oledd)
{
	if (oledd->reply && !oledd->reply_text)
		oledd->reply_text = json_dumps(oledd->reply, JSON_COMPACT | JSON_ENSURE_ASCII);
	return oledd->reply_text;
}
