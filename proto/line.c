#include "proto/line.h"

#include <string.h>

#include "proto/fields.h"
#include "proto/utf8.h"

#define BYTE_ORDER_MARK "\xef\xbb\xbf"

bool nesting_follow(struct nesting *nesting, const char *text, size_t length)
{
	for (size_t i = 0; i < length && nesting->depth <= LINE_MAX_DEPTH; i++) {
		if (nesting->escaped)
			nesting->escaped = false;
		else if (text[i] == '"')
			nesting->in_string = !nesting->in_string;
		else if (nesting->in_string)
			nesting->escaped = text[i] == '\\';
		else if (text[i] == '{' || text[i] == '[')
			nesting->depth++;
		else if ((text[i] == '}' || text[i] == ']') && nesting->depth > 0)
			nesting->depth--;
	}
	return nesting->depth <= LINE_MAX_DEPTH;
}

bool line_is_utf16(const char *text, size_t length)
{
	static const char starts[][2] = {
		{ '\xff', '\xfe' }, { '\xfe', '\xff' }, { '{', 0 }, { 0, '{' }
	};

	for (size_t i = 0; length >= 2 && i < sizeof(starts) / sizeof(*starts); i++)
		if (memcmp(text, starts[i], 2) == 0)
			return true;
	return false;
}

static bool is_blank(const char *text, size_t length)
{
	for (size_t i = 0; i < length; i++)
		if (text[i] != ' ' && text[i] != '\t' && text[i] != '\r')
			return false;
	return true;
}

static json_t *load(const char *text, size_t length, json_error_t *failure)
{
	const size_t flags = JSON_REJECT_DUPLICATES | JSON_DECODE_ANY;
	json_t *json = json_loadb(text, length, flags, failure);
	double id;

	if (json || json_error_code(failure) != json_error_numeric_overflow)
		return json;

	/* Read as a real, an integer beyond 64 bits reaches its field, which can say what fits. */
	json = json_loadb(text, length, flags | JSON_DECODE_INT_AS_REAL, failure);
	id = json_real_value(json_object_get(json, "id"));
	if (json_is_real(json_object_get(json, "id")) && id > -0x1p53 && id < 0x1p53 &&
	    id == (double)(json_int_t)id)
		json_object_set_new(json, "id", json_integer((json_int_t)id));
	return json;
}

static const char *cause(const json_error_t *failure)
{
	switch (json_error_code(failure)) {
	case json_error_invalid_utf8:
		return "the text is not UTF-8";
	case json_error_null_character:
	case json_error_null_byte_in_key:
		return "a string cannot hold \\u0000";
	case json_error_premature_end_of_input:
		return "the line ends early; a request is one object on one line";
	case json_error_numeric_overflow:
		return "the number is too large";
	default:
		return failure->text;
	}
}

/* Quotes what leads up to the fault, which as a rule takes in the field's name. */
static bool explain(const char *text, size_t length, const json_error_t *failure,
                    struct proto_error *error)
{
	enum { CONTEXT = 40 };
	const size_t end = (size_t)failure->position < length ? (size_t)failure->position : length;
	const size_t start = end > CONTEXT ? end - CONTEXT : 0;

	proto_fail(error, PROTO_BAD_JSON, "bad JSON at byte %zu: %s (after: %s%.*s)", end,
	           cause(failure), start ? "..." : "", (int)(end - start), text + start);
	utf8_make_printable(error->message);
	return false;
}

bool line_parse(const char *text, size_t length, json_t **object, struct proto_error *error)
{
	const size_t mark = strlen(BYTE_ORDER_MARK);
	char shown[FIELD_SHOWN_SIZE];
	json_error_t failure;
	json_t *json;

	*object = NULL;
	if (line_is_utf16(text, length))
		return proto_fail(error, PROTO_BAD_JSON, "the line is UTF-16; send UTF-8");
	if (length >= mark && memcmp(text, BYTE_ORDER_MARK, mark) == 0) {
		text += mark;
		length -= mark;
	}
	if (is_blank(text, length))
		return true;
	json = load(text, length, &failure);
	if (!json)
		return explain(text, length, &failure, error);
	if (json_is_object(json)) {
		*object = json;
		return true;
	}
	proto_fail(error, PROTO_BAD_JSON, "%s is not a JSON object, such as {\"op\":\"status\"}",
	           field_show(json, shown));
	json_decref(json);
	return false;
}
