/* The commands for layers. Their flags are the protocol's fields, which the daemon checks. */
#include "clients/oledctl/oledctl.h"

#include <limits.h>
#include <stdlib.h>

static const struct flag layer_flags[] = {
	{ "name", FLAG_STRING, "NAME", "the layer to make or change (default: as the command)" },
	{ "ttl", FLAG_SECONDS, "TIME", "remove it this long after its last update: 30s, 10m, 2h" },
	{ "priority", FLAG_STRING, "LEVEL", "background, normal or alert" },
	{ "screen", FLAG_STRING, "NAME", "the screen that it is part of; '*' is over all" },
	{ "dwell", FLAG_SECONDS, "TIME", "how long its screen shows when screens take turns" },
	{ "x", FLAG_INTEGER, "PIXELS", "its left edge" },
	{ "y", FLAG_INTEGER, "PIXELS", "its top edge" },
	{ "width", FLAG_INTEGER, "PIXELS", "its width" },
	{ "height", FLAG_INTEGER, "PIXELS", "its height" },
	{ "z", FLAG_INTEGER, "NUMBER", "higher layers cover lower ones" },
	{ "transparent", FLAG_SWITCH, NULL, "let lower layers show through unlit pixels" },
	{ "content-width", FLAG_INTEGER_OR_WORD, "PIXELS", "the width of what scrolls, or fit" },
	{ "content-height", FLAG_INTEGER, "PIXELS", "the height of what scrolls" },
	{ 0 },
};

static const struct flag remove_flags[] = {
	{ "owner", FLAG_STRING, "IDENTITY", "whose layer it is, for an administrator: user:pi" },
	{ 0 },
};

static const struct flag speed_flags[] = {
	{ "dx", FLAG_NUMBER, "SPEED", "scroll right, in pixels a second; negative is left" },
	{ "dy", FLAG_NUMBER, "SPEED", "scroll down; negative is up" },
	{ 0 },
};

static const struct flag style_flags[] = {
	{ "font", FLAG_STRING, "NAME", "one of the daemon's fonts, such as fixed-bold" },
	{ "size", FLAG_INTEGER_OR_WORD, "PIXELS", "the height of a line, or fit (the default)" },
	{ "align", FLAG_STRING, "SIDE", "left, center or right" },
	{ "valign", FLAG_STRING, "SIDE", "top, middle or bottom" },
	{ "wrap", FLAG_SWITCH, NULL, "break long lines; --no-wrap cuts them off" },
	{ "color", FLAG_STRING, "COLOR", "a name, or #rrggbb" },
	{ "background", FLAG_STRING, "COLOR", "fill the layer with this first" },
	{ 0 },
};

/* Returns the result of a liboledd call. */
typedef int show_function(struct oledd *oledd, const char *layer, const char *content,
                          const char *fields);

/* Where a flag has a hyphen, its field has an underscore. False if memory is short. */
static bool rename_option(json_t *options, const char *flag, const char *field)
{
	json_t *value = json_object_get(options, flag);

	return !value ||
	       (json_object_set(options, field, value) == 0 && json_object_del(options, flag) == 0);
}

/* Shows the operands on a layer that outlives the program. */
static enum status show_kept(struct call *call, show_function *show)
{
	const char *name = json_string_value(json_object_get(call->options, "name"));
	char *content, *fields = NULL;
	enum status status = input_text(call, &content);

	if (rename_option(call->options, "content-width", "content_width") &&
	    rename_option(call->options, "content-height", "content_height") &&
	    json_object_set_new(call->options, "keep", json_true()) == 0)
		fields = json_dumps(call->options, JSON_COMPACT);
	if (status == STATUS_OK)
		status = fields ? call_connect(call)
		                : call_fail(call, STATUS_FAILED, "out of memory");
	if (status == STATUS_OK)
		status = call_check(call, show(call->oledd, name ? name : call->command->name,
		                               content, fields));
	free(fields);
	free(content);
	return status;
}

static enum status run_text(struct call *call)
{
	return show_kept(call, oledd_text);
}

static int show_items(struct oledd *oledd, const char *layer, const char *items, const char *fields)
{
	int result = oledd_layer(oledd, layer, fields);

	return result < 0 ? result : oledd_draw(oledd, layer, items);
}

static enum status run_draw(struct call *call)
{
	return show_kept(call, show_items);
}

static const char *named_layer(const struct call *call)
{
	return call->operand_count ? call->operands[0] : text_command.name;
}

static enum status run_scroll(struct call *call)
{
	const double dx = json_number_value(json_object_get(call->options, "dx"));
	const double dy = json_number_value(json_object_get(call->options, "dy"));
	enum status status = call_connect(call);

	if (status != STATUS_OK)
		return status;
	return call_check(call, oledd_scroll(call->oledd, named_layer(call), dx, dy));
}

static enum status run_remove(struct call *call)
{
	const char *name = named_layer(call);
	const char *owner = json_string_value(json_object_get(call->options, "owner"));
	enum status status = call_connect(call);

	if (status != STATUS_OK)
		return status;
	return call_check(call, owner ? oledd_remove_owned(call->oledd, name, owner)
	                              : oledd_remove(call->oledd, name));
}

const struct command text_command = {
	.name = "text",
	.operands = "TEXT...",
	.min_operands = 1,
	.max_operands = INT_MAX,
	.summary = "show text, and leave it there",
	.details =
		"Shows TEXT, or standard input for '-', until it is replaced, removed or expires.\n"
		"Without a rectangle it fills the panel, and takes turns with other screens.",
	.examples = "oledctl text \"Backup done\" --name backup --ttl 10m\n"
		    "oledctl text \"Disk full\" --name disk --priority alert --align center\n"
		    "uptime -p | oledctl text - --name uptime --y 48 --height 16",
	.flags = { layer_flags, speed_flags, style_flags },
	.run = run_text,
};

const struct command draw_command = {
	.name = "draw",
	.operands = "ITEMS",
	.min_operands = 1,
	.max_operands = 1,
	.summary = "show a drawing, and leave it there",
	.details = "Shows ITEMS, a JSON array of draw items, or standard input for '-'.",
	.examples = "oledctl draw '[{\"type\":\"rect\",\"width\":40,\"height\":20}]' --name box\n"
		    "oledctl draw - --name logo <logo.json",
	.flags = { layer_flags, speed_flags },
	.run = run_draw,
};

const struct command scroll_command = {
	.name = "scroll",
	.operands = "[NAME]",
	.max_operands = 1,
	.summary = "scroll a layer, or stop it",
	.details = "Scrolls one of your kept layers; without NAME, the one called \"text\".\n"
		   "Without a speed it stops at its unscrolled place.",
	.examples = "oledctl scroll backup --dx -30",
	.flags = { speed_flags },
	.run = run_scroll,
};

const struct command remove_command = {
	.name = "remove",
	.operands = "[NAME]",
	.max_operands = 1,
	.summary = "remove a layer",
	.details = "Removes one of your kept layers; without NAME, the one called \"text\".",
	.examples = "oledctl remove backup\n"
		    "sudo oledctl remove clock --owner user:pi",
	.flags = { remove_flags },
	.run = run_remove,
};
