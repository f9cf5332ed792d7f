#include "clients/mqtt/request.h"

#include <string.h>

#include "proto/frame.h"
#include "proto/line.h"
#include "proto/utf8.h"

static const struct {
	const char *op;
	enum effect effect;
} effects[] = {
	{ "draw", EFFECT_FILL },       { "text", EFFECT_FILL },
	{ "layer", EFFECT_PLACE },     { "scroll", EFFECT_SCROLL },
	{ "set", EFFECT_SET },         { "key", EFFECT_KEY },
	{ "status", EFFECT_QUESTION }, { "screenshot", EFFECT_QUESTION },
};

static bool says(const json_t *object, const char *key, const char *word)
{
	const char *text = json_string_value(json_object_get(object, key));

	return text && strcmp(text, word) == 0;
}

static const char *layer_of(const json_t *json)
{
	const json_t *name = json_object_get(json, "name"), *layer = json_object_get(json, "layer");

	if (name)
		return json_string_value(name);
	if (says(json, "op", "text"))
		return "text";
	return json_is_number(layer) && json_number_value(layer) == 0 ? ""
	                                                              : json_string_value(layer);
}

static void describe(const json_t *json, struct action *action)
{
	const char *layer = layer_of(json);

	for (size_t i = 0; i < sizeof(effects) / sizeof(*effects); i++)
		if (says(json, "op", effects[i].op))
			action->effect = effects[i].effect;
	action->has_layer = layer && strlen(layer) < LAYER_NAME_SIZE;
	if (action->has_layer)
		stpcpy(action->layer, layer);
	action->keeps = json_is_true(json_object_get(json, "keep"));
	action->reports = json_is_true(json_object_get(json, "report"));
}

static bool parse_text(const struct letter *letter, json_t **json, struct proto_error *error)
{
	if (memchr(letter->payload, '\0', letter->length) ||
	    !utf8_valid(letter->payload, letter->length))
		return proto_fail(error, PROTO_BAD_FIELD, "the text is not UTF-8 without NUL");
	*json = letter->length ? json_pack("{ss ss%}", "op", "text", "text", letter->payload,
	                                   letter->length)
	                       : json_pack("{ss ss}", "op", "remove", "layer", "text");
	return *json || proto_fail(error, PROTO_LIMIT, "out of memory");
}

static bool parse_json(const struct letter *letter, json_t **json, struct proto_error *error)
{
	struct nesting nesting = { 0 };

	if (!nesting_follow(&nesting, letter->payload, letter->length))
		return proto_fail(error, PROTO_LIMIT, "the request is nested over %d levels deep",
		                  LINE_MAX_DEPTH);
	if (!line_parse(letter->payload, letter->length, json, error))
		return false;
	return *json || proto_fail(error, PROTO_BAD_JSON,
	                           "the message is blank; to clear a topic, retain an empty one");
}

static bool parse_frame(const struct letter *letter, struct request *request,
                        struct proto_error *error)
{
	struct frame frame;

	if (letter->length < FRAME_HEADER_SIZE)
		return proto_fail(error, PROTO_BAD_FRAME, "the message ends within the header");

	const bool good = frame_decode((const uint8_t *)letter->payload, &frame, error);
	const size_t given = letter->length - FRAME_HEADER_SIZE;

	request->id = json_integer(frame.id);
	if (!good)
		return false;
	if (frame.length != given)
		return proto_fail(error, PROTO_BAD_FRAME,
		                  "the header announces %u bytes of pixels, but %zu follow",
		                  frame.length, given);
	request->action = (struct action){ .effect = EFFECT_FILL,
		                           .has_layer = frame.handle == 0,
		                           .reports = frame.flags & FRAME_REPORT };
	return true;
}

bool request_parse(const struct letter *letter, struct request *request, struct proto_error *error)
{
	const bool is_text = letter->route.kind == TOPIC_TEXT;

	*request = (struct request){ .json = NULL };
	if (!is_text && letter->length > 0 && (uint8_t)letter->payload[0] == FRAME_MAGIC)
		return parse_frame(letter, request, error);
	if (letter->length > LINE_MAX_BYTES)
		return proto_fail(error, PROTO_LIMIT, "the message is over %d bytes",
		                  LINE_MAX_BYTES);
	if (!(is_text ? parse_text : parse_json)(letter, &request->json, error))
		return false;
	request->id = json_incref(json_object_get(request->json, "id"));
	if (says(request->json, "op", "hello") || says(request->json, "op", "subscribe"))
		return proto_fail(error, PROTO_DENIED,
		                  "hello and subscribe are the bridge's own; see its status topic");
	describe(request->json, &request->action);
	return true;
}

void request_release(struct request *request)
{
	json_decref(request->json);
	json_decref(request->id);
}

static void drop_values(json_t *container)
{
	json_t *items = json_object_get(container, "items"), *item;
	size_t i;

	json_array_foreach(items, i, item) {
		if (says(item, "type", "chart"))
			json_object_del(item, "value");
		drop_values(item);
	}
}

void request_drop_chart_values(struct request *request)
{
	drop_values(request->json);
}
