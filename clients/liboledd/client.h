/*
 * What the library's files share. Functions that return int follow the rules of oledd.h.
 *
 * There is one engine, connection_turn(), which never does more than is ready. The blocking calls
 * run it until their answer is in, and oledd_dispatch() runs it once.
 */
#ifndef LIBOLEDD_CLIENT_H
#define LIBOLEDD_CLIENT_H

#include <string.h>
#include <sys/queue.h>

#include "clients/liboledd/oledd.h"
#include "clients/liboledd/transport.h"
#include "proto/framing.h"

enum { TOKEN_SIZE = 256 };

enum phase {
	PHASE_CLOSED,
	PHASE_PAUSED, /* until the next attempt */
	PHASE_OPENING,
	PHASE_GREETING,
	PHASE_RESTORING,
	PHASE_READY,
};

struct failure {
	int error;
	char code[32];
	char message[768];
};

/* Bytes that the socket has yet to take. */
struct output {
	uint8_t *bytes;
	size_t start, end, size, limit;
	uint64_t written; /* in all */
};

struct loop {
	int timer; /* -1 until the caller has a loop */
	int64_t timer_at;
	oledd_state_fn *on_state;
	oledd_event_fn *on_event;
	void *data;
	bool owes_answers, owes_loss, owes_ready; /* callbacks that are due */
	bool full, dispatching, freed;
};

struct oledd {
	int timeout_ms;
	char token[TOKEN_SIZE]; /* "" unless the caller has set one */
	char *ca_file;
	struct address peer;
	char address[ADDRESS_TEXT_SIZE];
	json_t *greeting; /* or its refusal */
	char *greeting_text;
	int width, height;
	bool color;

	enum phase phase;
	int64_t deadline; /* of the pause, of opening, or for the daemon to make progress */
	struct transport transport;
	struct framing *framing;
	struct output output;
	uint32_t ids_used;
	TAILQ_HEAD(errands, errand) errands; /* in the order sent */
	size_t errand_count;
	TAILQ_HEAD(, layer) layers; /* oldest first */
	json_t *events;             /* that nobody has asked for yet, oldest first */
	struct loop loop;

	bool reconnects;
	int max_pause_ms, next_max_pause_ms, pause_ms;
	int64_t ready_since;
	size_t restore_step;
	int last_handle;
	json_t *subscription; /* the caller's last request for one */
	bool hears_removals;  /* the daemon has the "removed" event */

	json_t *frame_refusal; /* of a frame that nobody waited for; not reported yet */
	json_t *reply;
	char *reply_text; /* made on demand */

	struct failure failure;
	struct failure loss; /* why there is no connection */
};

/* client.c */

/* Each records a failure and returns its enum oledd_error. */
int client_fail(struct oledd *oledd, enum oledd_error error, const char *format, ...)
	__attribute__((format(printf, 3, 4)));
int client_out_of_memory(struct oledd *oledd);
int client_refused(struct oledd *oledd, const char *prefix, const json_t *reply);
int client_reject(struct oledd *oledd, const struct proto_error *error); /* for the daemon */

/* The caller's argument `name` as a new JSON value. */
int client_parse(struct oledd *oledd, const char *name, const char *text, json_type type,
                 json_t **value);

void client_destroy(struct oledd *oledd);

/* connection.c */

/* Begins the first attempt. Any error but OLEDD_ERROR_ARGUMENT is that attempt's. */
int connection_start(struct oledd *oledd, const char *address);

/* Ends it for good, and forgets its layers. */
void connection_close(struct oledd *oledd);

/* Each ends the connection or the attempt, and returns the error. */
int connection_lost(struct oledd *oledd); /* for the failure just recorded */
int connection_io_failed(struct oledd *oledd, int negative_errno);
int connection_bad_peer(struct oledd *oledd, const char *fault);

/* Fails unless requests can be sent. */
int connection_check(struct oledd *oledd);

/* When connection_turn() has work: on these events of the transport, or at this time. */
short connection_wants(const struct oledd *oledd);
int64_t connection_due(const struct oledd *oledd);

/*
 * Waits for work, until `deadline` at most, and does some. Returns 1 if the socket was ready, else
 * 0. Fails if the connection or an attempt has just ended, or with OLEDD_ERROR_INTERRUPTED, which
 * it does not record.
 */
int connection_turn(struct oledd *oledd, int64_t deadline);

/* credentials.c */

/* Writes "" if there is none. */
int credentials_token(struct oledd *oledd, char token[TOKEN_SIZE]);

/* Fails as that would. */
int credentials_check(struct oledd *oledd);

/* NULL for the system's authorities. */
const char *credentials_ca_file(const struct oledd *oledd);

/* blocking.c */

struct errand;

/* Fails unless there is a connection, or one comes back by `deadline`. */
int blocking_prepare(struct oledd *oledd, int64_t deadline);

/* Waits until all is written and `errand`, unless NULL, has its answer. It stays the caller's. */
int blocking_finish(struct oledd *oledd, const struct errand *errand, int64_t deadline);

/* Sends `request`, which it releases, and sets `oledd->reply`. NULL means that memory was short. */
int blocking_request(struct oledd *oledd, json_t *request);

/* loop.c */

/* Makes oledd_fd() tell of what is to be done now. Every public call that does I/O ends with it. */
void loop_update(struct oledd *oledd);

/* Fails unless the caller may queue a message of this length. */
int loop_admit(struct oledd *oledd, size_t length);

/* After the caller has queued one. */
void loop_push(struct oledd *oledd);

void loop_deliver_answers(struct oledd *oledd);
void loop_close(struct oledd *oledd);

/* events.c */

int events_queue(struct oledd *oledd, json_t *event);

/* Takes the oldest from the queue, which is not empty. */
int events_take(struct oledd *oledd, struct oledd_event **event);

/* frames.c */

/* Queues a checked frame, whose handle is the daemon's. */
int frames_queue(struct oledd *oledd, const struct frame *frame, const void *pixels);

/* The enum oledd_outcome that a report tells of. */
int frames_outcome(const json_t *report);

/* restore.c */

/* Call it whenever no reply is awaited. Returns 1 once all is restored. */
int restore_advance(struct oledd *oledd);

/* screenshot.c */

/* Decodes the "picture" of a reply or an event. */
int screenshot_decode(struct oledd *oledd, const json_t *message, struct oledd_picture **picture);

static inline const char *string_at(const json_t *object, const char *key)
{
	const char *text = json_string_value(json_object_get(object, key));

	return text ? text : "";
}

static inline bool string_is(const json_t *object, const char *key, const char *text)
{
	return strcmp(string_at(object, key), text) == 0;
}

static inline double number_at(const json_t *object, const char *key)
{
	return json_number_value(json_object_get(object, key));
}

static inline bool is_refusal(const json_t *message)
{
	return json_is_false(json_object_get(message, "ok"));
}

/* The caller frees it. NULL if memory is short. */
static inline char *line_of(const json_t *message)
{
	return json_dumps(message, JSON_COMPACT | JSON_ENSURE_ASCII);
}

#endif
