/* Events: a bounded queue of them, and the caller's view of one. */
#include "clients/liboledd/client.h"

#include <stdlib.h>

enum { QUEUE_MAX = 256 };

struct oledd_event {
	char *name;
	char *json;
	struct oledd_picture *picture;
};

static bool is_frame(const json_t *event)
{
	return string_is(event, "event", "frame");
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
	/* One read may bring more than that, and a callback is about to take them all. */
	if (json_array_size(oledd->events) >= QUEUE_MAX &&
	    !(oledd->loop.dispatching && oledd->loop.on_event))
		json_array_remove(oledd->events, 0);
	return json_array_append(oledd->events, event) == 0 ? 0 : client_out_of_memory(oledd);
}

int oledd_subscribe(struct oledd *oledd, const char *events)
{
	json_t *names;
	int result = client_parse(oledd, "events", events, JSON_ARRAY, &names);

	if (result < 0)
		return result;
	return blocking_request(oledd, json_pack("{ss so}", "op", "subscribe", "events", names));
}

/* Returns 1 once the queue holds an event, or 0 at the deadline. */
static int await_event(struct oledd *oledd, int64_t deadline)
{
	while (json_array_size(oledd->events) == 0) {
		if (oledd->phase == PHASE_CLOSED)
			return connection_check(oledd);

		int result = connection_turn(oledd, deadline);

		if (result == OLEDD_ERROR_INTERRUPTED)
			return client_fail(oledd, result, "interrupted by a signal");
		if (result < 0 && !oledd->reconnects)
			return result;
		if (deadline_passed(deadline))
			break;
	}
	return json_array_size(oledd->events) > 0;
}

static int fill_event(struct oledd *oledd, struct oledd_event *event, const json_t *message)
{
	event->name = strdup(string_at(message, "event"));
	event->json = line_of(message);
	if (!event->name || !event->json)
		return client_out_of_memory(oledd);
	return is_frame(message) ? screenshot_decode(oledd, message, &event->picture) : 0;
}

int events_take(struct oledd *oledd, struct oledd_event **event)
{
	const json_t *message = json_array_get(oledd->events, 0);
	struct oledd_event *next = calloc(1, sizeof(*next));
	int result = next ? fill_event(oledd, next, message) : client_out_of_memory(oledd);

	if (result != OLEDD_ERROR_MEMORY)
		json_array_remove(oledd->events, 0);
	if (result < 0)
		oledd_event_free(next);
	*event = result < 0 ? NULL : next;
	return result;
}

int oledd_next_event(struct oledd *oledd, int milliseconds, struct oledd_event **event)
{
	int result = await_event(oledd, deadline_in(milliseconds));

	*event = NULL;
	if (result > 0)
		result = events_take(oledd, event);
	loop_update(oledd);
	return *event ? 1 : result;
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
