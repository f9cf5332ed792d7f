/* text, alert and draw: what is typed goes on a layer that outlives the program. */
#include "clients/oledctl/oledctl.h"

#include <limits.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

enum { ALERT_SECONDS = 30 };

static const struct flag style_flags[] = {
	{ "font", FLAG_STRING, "FONT", "one of the daemon's fonts, such as fixed-bold" },
	{ "size", FLAG_INTEGER_OR_WORD, "PIXELS", "the height of a line, or fit (the default)" },
	{ "align", FLAG_STRING, "left|center|right", "where it goes across (default: center)" },
	{ "valign", FLAG_STRING, "top|middle|bottom", "where it goes down (default: middle)" },
	{ "wrap", FLAG_SWITCH, NULL, "break long lines; --no-wrap cuts them off" },
	{ "overflow", FLAG_STRING, "scroll|clip", "what becomes of text that does not fit" },
	{ "color", FLAG_STRING, "COLOR", "a name, or #rrggbb" },
	{ "background", FLAG_STRING, "COLOR", "fill the text's box with this first" },
	{ 0 },
};

static const struct flag alert_flags[] = {
	{ "icon", FLAG_STRING, "ICON", "such as error, bell or none (default: warning)" },
	{ 0 },
};

/* Text that does not fit moves, unless the user has said what else should happen to it. */
static const char *default_overflow(const struct call *call)
{
	const bool is_settled = option(call, "dx") || option(call, "dy") ||
	                        option(call, "content-width") || option(call, "content-height") ||
	                        !option_is_on(call, "wrap", true);

	return is_settled ? "clip" : "scroll";
}

static enum status run_text(struct call *call)
{
	char *text;
	enum status status = input_text(call, &text);

	if (status == STATUS_OK) {
		json_t *request = json_pack("{ss ss ss}", "op", "text", "text", text, "overflow",
		                            default_overflow(call));

		status = layer_show(call, options_into(request, call, style_flags));
	}
	free(text);
	return status;
}

static json_t *alert_item(const struct call *call, const char *text)
{
	const char *icon = option_text(call, "icon", "warning");
	json_t *words = json_pack("{ss ss ss ss ss sb ss}", "type", "text", "text", text, "size",
	                          "fit", "align", "center", "valign", "middle", "wrap", true,
	                          "overflow", default_overflow(call));

	words = options_into(words, call, style_flags);
	if (strcmp(icon, "none") == 0)
		return words;
	return json_pack("{ss si s[{ss ss ss ss} o]}", "type", "row", "gap", 3, "items", "type",
	                 "icon", "name", icon, "width", "25%", "color",
	                 option_text(call, "color", "orange"), words);
}

static enum status run_alert(struct call *call)
{
	char *text;
	enum status status = input_text(call, &text);

	if (status == STATUS_OK)
		status = layer_show(call, json_pack("{ss ss si s[o]}", "op", "draw", "priority",
		                                    "alert", "ttl", ALERT_SECONDS, "items",
		                                    alert_item(call, text)));
	free(text);
	return status;
}

static enum status draw(const struct call *call, const char *text)
{
	json_error_t error;
	json_t *items = json_loads(text, JSON_REJECT_DUPLICATES, &error);

	if (!items)
		return call_fail(call, input_blame(call), "bad JSON at line %d, column %d: %s%s",
		                 error.line, error.column, error.text,
		                 access(text, R_OK) == 0 ? "; for a file, use draw - <FILE" : "");
	return layer_show(call, json_pack(json_is_array(items) ? "{ss so}" : "{ss s[o]}", "op",
	                                  "draw", "items", items));
}

static enum status run_draw(struct call *call)
{
	char *text;
	enum status status = input_text(call, &text);

	if (status == STATUS_OK)
		status = draw(call, text);
	free(text);
	return status;
}

const struct command text_command = {
	.name = "text",
	.operands = "TEXT...",
	.min_operands = 1,
	.max_operands = INT_MAX,
	.summary = "show text, and leave it there",
	.details =
		"Shows TEXT, or standard input for '-', until it is replaced, removed or expires.\n"
		"It is as large as fits; if it is too long even when wrapped, it scrolls.\n"
		"Without a rectangle it fills the panel, and takes turns with other screens.",
	.examples = "oledctl text \"Backup done\" --name backup --ttl 10m\n"
		    "oledctl text \"Rain from 3 pm, clearing later\" --no-wrap --overflow scroll\n"
		    "uptime -p | oledctl text - --name uptime --y 48 --height 16",
	.flags = { style_flags, layer_flags, content_flags, speed_flags },
	.run = run_text,
};

const struct command alert_command = {
	.name = "alert",
	.operands = "TEXT...",
	.min_operands = 1,
	.max_operands = INT_MAX,
	.summary = "show text in place of all else, for a while",
	.details = "Shows TEXT, or standard input for '-', in place of all other screens. It goes\n"
		   "after 30 seconds, or with --ttl 0 when it is removed or dismissed by a key.",
	.examples = "oledctl alert \"Disk full\"\n"
		    "oledctl alert \"Door open\" --name door --icon bell --ttl 0",
	.flags = { alert_flags, style_flags, layer_flags },
	.run = run_alert,
};

const struct command draw_command = {
	.name = "draw",
	.operands = "ITEMS",
	.min_operands = 1,
	.max_operands = 1,
	.summary = "show a drawing, and leave it there",
	.details = "Shows ITEMS, or standard input for '-': a draw item in JSON, or an array of\n"
		   "them. drawing.md describes the items.",
	.examples = "oledctl draw '{\"type\":\"clock\",\"size\":\"fit\"}' --name clock\n"
		    "oledctl draw - --name logo <logo.json",
	.flags = { layer_flags, content_flags, speed_flags },
	.run = run_draw,
};
