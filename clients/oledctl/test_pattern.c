/* test-pattern: puts the pattern on a layer over all others. */
#include "clients/oledctl/oledctl.h"

#include <endian.h>
#include <stdlib.h>

#include "clients/oledctl/pattern.h"

enum { DEFAULT_SECONDS = 60, HIGHEST_Z = 1000000 };

static enum status show(const struct call *call, const char *fields)
{
	const char *layer = call->command->name;
	int width = oledd_panel_width(call->oledd), height = oledd_panel_height(call->oledd);
	size_t count = (size_t)width * height;
	uint16_t *pixels = calloc(count, sizeof(*pixels));

	if (!pixels)
		return call_out_of_memory(call);
	pattern_draw(pixels, width, height, oledd_panel_has_color(call->oledd));
	for (size_t i = 0; i < count; i++)
		pixels[i] = htole16(pixels[i]);

	int result = oledd_layer(call->oledd, layer, fields);
	if (result >= 0)
		result = oledd_frame(call->oledd, layer, 0, 0, width, height, OLEDD_FORMAT_RGB565,
		                     pixels, count * sizeof(*pixels), OLEDD_FRAME_WAIT);
	free(pixels);
	if (result == OLEDD_DROPPED_OFFLINE)
		return call_fail(call, STATUS_REFUSED,
		                 "the panel is offline; 'oledctl status' has the cause");
	return call_check(call, result);
}

static enum status run_test_pattern(struct call *call)
{
	json_t *layer = json_pack("{sb ss si sf}", "keep", true, "screen", "*", "z", HIGHEST_Z,
	                          "ttl", option_number(call, "ttl", DEFAULT_SECONDS));
	char *fields = json_dumps(layer, JSON_COMPACT);
	enum status status = fields ? call_connect(call) : call_out_of_memory(call);

	if (status == STATUS_OK)
		status = show(call, fields);
	free(fields);
	json_decref(layer);
	return status;
}

static const struct flag flags[] = {
	{ "ttl", FLAG_SECONDS, "TIME", "how long it stays (default: 1m; 0: until removed)" },
	{ 0 },
};

const struct command test_pattern_command = {
	.name = "test-pattern",
	.operands = "",
	.summary = "show a picture that reveals a wrong config",
	.details = "Covers the panel with a border, an upright F, a diamond, and a wedge or, in\n"
		   "colour, \"RGB\". If yours looks different, troubleshooting.md has the cure.",
	.examples = "oledctl test-pattern\n"
		    "oledctl test-pattern --ttl 10m",
	.flags = { flags },
	.run = run_test_pattern,
};
