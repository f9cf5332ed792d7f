/*
 * A topic, a newline and a payload make one message that the bridge may pass on, or a refusal that
 * it can publish. Runs: 200000
 */
#include "tests/fuzz/fuzz.h"

#include "clients/mqtt/request.h"
#include "proto/framing.h"
#include "proto/utf8.h"

#include <string.h>

static const struct display display = { "hall", { "east" }, 1 };

static void check_frame(const struct letter *letter)
{
	struct framing *framing = framing_new(LINE_MAX_BYTES);
	struct message message;

	REQUIRE(framing_feed(framing, (const uint8_t *)letter->payload, letter->length, &message) ==
	        letter->length);
	REQUIRE(message.kind == MESSAGE_FRAME);
	framing_free(framing);
}

static void check_json(const struct letter *letter, struct request *request)
{
	const char *op = json_string_value(json_object_get(request->json, "op"));
	const json_t *text = json_object_get(request->json, "text");

	REQUIRE(json_is_object(request->json));
	REQUIRE(!op || (strcmp(op, "hello") != 0 && strcmp(op, "subscribe") != 0));
	if (letter->route.kind == TOPIC_TEXT && letter->length > 0) {
		REQUIRE(json_object_size(request->json) == 2);
		REQUIRE(strlen(json_string_value(text)) == letter->length);
	}
	request_drop_chart_values(request);
}

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t length)
{
	const uint8_t *end = memchr(bytes, '\n', length);

	if (!end)
		return 0;

	char *topic = strndup((const char *)bytes, end - bytes);
	const struct route route = topic_route(&display, topic);
	struct letter *letter = letter_new(topic, route, end + 1, bytes + length - end - 1, false);
	struct request request;
	struct proto_error error;

	REQUIRE(route.kind == TOPIC_FOREIGN || route.kind == TOPIC_BIRTH ||
	        strncmp(topic, "oledd/", strlen("oledd/")) == 0);
	if (!request_parse(letter, &request, &error))
		REQUIRE(*error.message && utf8_valid(error.message, strlen(error.message)));
	else if (request.json)
		check_json(letter, &request);
	else
		check_frame(letter);
	REQUIRE(utf8_valid(request.action.layer, strlen(request.action.layer)));
	request_release(&request);
	free(letter);
	free(topic);
	return 0;
}
