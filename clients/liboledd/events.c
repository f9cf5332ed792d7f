/* Events: a bounded queue of them, and the caller's view of one. */
#include "clients/liboledd/client.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>

enum { QUEUE_MAX = 256 };

struct oledd_event {
	char *name;
	char *json;
	struct oledd_picture *picture;
};

static bool is_frame(const json_t *event)
{
	return strcmp(string_at(event, "event"), "frame") == 0;
}

static void forget_frame(json_t *events)
{
	for (size_t i = json_array_size(events); i-- > 0;)
		if (is_frame(json_array_get(events, i)))
			json_array_remove(events, i);
}

int events_queue(struct oledd *oledd, json_t *event)
{
	if (is_frame(event))
		forget_frame(oledd->events);
	if (json_array_size(oledd->events) == QUEUE_MAX)
		json_array_remove(oledd->events, 0);
	if (json_array_append(oledd->events, event) == 0)
		return 0;
	client_disconnect(oledd);
	return client_out_of_memory(oledd);
}

int oledd_subscribe(struct oledd *oledd, const char *events)
{
	json_t *names;
	int result = client_parse(oledd, "events", events, JSON_ARRAY, &names);

	if (result < 0)
		return result;
	return exchange_request(oledd, json_pack("{ss so}", "op", "subscribe", "events", names));
}

/* Returns 1 once the queue holds an event, or 0 at the deadline. */
static int await_event(struct oledd *oledd, int64_t deadline)
{
	while (json_array_size(oledd->events) == 0) {
		int result = client_check_connected(oledd);
		if (result < 0)
			return result;

		int ready = transport_wait(&oledd->transport, POLLIN, deadline);
		if (ready == -ETIMEDOUT)
			return 0;
		if (ready == -EINTR)
			return client_fail(oledd, OLEDD_ERROR_INTERRUPTED,
			                   "interrupted by a signal");
		result = ready < 0 ? client_io_failed(oledd, ready) : exchange_receive(oledd);
		if (result < 0)
			return result;
		if (deadline_passed(deadline))
			break;
	}
	return json_array_size(oledd->events) > 0;
}

static int fill_event(struct oledd *oledd, struct oledd_event *event, const json_t *message)
{
	event->name = strdup(string_at(message, "event"));
	event->json = json_dumps(message, JSON_COMPACT | JSON_ENSURE_ASCII);
	if (!event->name || !event->json)
		return client_out_of_memory(oledd);
	return is_frame(message) ? screenshot_decode(oledd, message, &event->picture) : 0;
}

int oledd_next_event(struct oledd *oledd, int milliseconds, struct oledd_event **event)
{
	int result = await_event(oledd, deadline_in(milliseconds));

	*event = NULL;
	if (result <= 0)
		return result;

	struct oledd_event *next = calloc(1, sizeof(*next));
	if (!next)
		return client_out_of_memory(oledd);
	result = fill_event(oledd, next, json_array_get(oledd->events, 0));
	if (result != OLEDD_ERROR_MEMORY)
		json_array_remove(oledd->events, 0);
	if (result < 0) {
		oledd_event_free(next);
		return result;
	}
	*event = next;
	return 1;
}

const char *oledd_event_name(const struct oledd_event *event)
{
	return event->name;
}

const char *oledd_event_json(const struct oledd_event *event)
{
	return event->json;
}

const struct oledd_picture *oledd_event_picture(const struct oledd_event *event)
{
	return event->picture;
}

void oledd_event_free(struct oledd_event *event)
{
	if (!event)
		return;
	free(event->name);
	free(event->json);
	oledd_picture_free(event->picture);
	free(event);
}
