/* The blocking requests about layers. */
#include "clients/liboledd/client.h"

#include <math.h>

#include "proto/utf8.h"

static int check_string(struct oledd *oledd, const char *name, const char *text)
{
	if (text && utf8_valid(text, strlen(text)))
		return 0;
	return client_fail(oledd, OLEDD_ERROR_ARGUMENT, "%s: must be UTF-8 text", name);
}

/* Sends a `layer` request, or with `text` a `text` request. */
static int request_layer(struct oledd *oledd, const char *layer, const char *text,
                         const char *fields)
{
	json_t *extra;
	int result = check_string(oledd, "layer", layer);

	if (result < 0)
		return result;
	result = client_parse(oledd, "fields", fields ? fields : "{}", JSON_OBJECT, &extra);
	if (result < 0)
		return result;

	json_t *request = json_pack("{ss ss ss*}", "op", text ? "text" : "layer", "name", layer,
	                            "text", text);
	if (json_object_update_missing(request, extra) < 0) {
		json_decref(request);
		request = NULL;
	}
	json_decref(extra);
	return blocking_request(oledd, request);
}

int oledd_layer(struct oledd *oledd, const char *layer, const char *fields)
{
	return request_layer(oledd, layer, NULL, fields);
}

int oledd_text(struct oledd *oledd, const char *layer, const char *text, const char *fields)
{
	int result = check_string(oledd, "text", text);

	return result < 0 ? result : request_layer(oledd, layer, text, fields);
}

int oledd_draw(struct oledd *oledd, const char *layer, const char *items)
{
	json_t *list;
	int result = check_string(oledd, "layer", layer);

	if (result < 0)
		return result;
	result = client_parse(oledd, "items", items, JSON_ARRAY, &list);
	if (result < 0)
		return result;
	return blocking_request(
		oledd, json_pack("{ss ss so}", "op", "draw", "layer", layer, "items", list));
}

int oledd_scroll(struct oledd *oledd, const char *layer, double dx, double dy)
{
	int result = check_string(oledd, "layer", layer);

	if (result < 0)
		return result;
	if (!isfinite(dx) || !isfinite(dy))
		return client_fail(oledd, OLEDD_ERROR_ARGUMENT, "dx, dy: must be finite");
	return blocking_request(oledd, json_pack("{ss ss sf sf}", "op", "scroll", "layer", layer,
	                                         "dx", dx, "dy", dy));
}

int oledd_remove(struct oledd *oledd, const char *layer)
{
	int result = check_string(oledd, "layer", layer);

	if (result < 0)
		return result;
	return blocking_request(oledd, json_pack("{ss ss}", "op", "remove", "layer", layer));
}

int oledd_remove_owned(struct oledd *oledd, const char *layer, const char *owner)
{
	if (check_string(oledd, "layer", layer) < 0 || check_string(oledd, "owner", owner) < 0)
		return OLEDD_ERROR_ARGUMENT;
	return blocking_request(
		oledd, json_pack("{ss ss ss}", "op", "remove", "layer", layer, "owner", owner));
}
