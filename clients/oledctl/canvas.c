#include "clients/oledctl/canvas.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "proto/frame.h"

enum { LAYER_SIDE_MAX = 4096 };

const struct flag picture_flags[] = {
	{ "fit", FLAG_STRING, "contain|cover|stretch|none", "how it is sized (default: contain)" },
	{ "dither", FLAG_STRING, "floyd-steinberg|ordered|threshold",
	  "for photos, for video, or for line art" },
	{ "invert", FLAG_SWITCH, NULL, "exchange dark and light" },
	{ 0 },
};

/* `*choice` stays as it is if the flag was not given. */
static enum status read_choice(const struct call *call, const struct flag *flag,
                               const char *const *names, int *choice)
{
	const char *word = option_text(call, flag->name, names[*choice]);

	for (*choice = 0; names[*choice]; ++*choice)
		if (strcmp(word, names[*choice]) == 0)
			return STATUS_OK;
	return call_fail(call, STATUS_USAGE, "--%s: \"%s\" is not one of %s", flag->name, word,
	                 flag->value);
}

enum status canvas_read_style(const struct call *call, struct image_style *style)
{
	int fit = style->fit, dither = style->dither;
	enum status status = read_choice(call, arguments_find(call, "--fit"), image_fit_names, &fit);

	if (status == STATUS_OK)
		status = read_choice(call, arguments_find(call, "--dither"), image_dither_names,
		                     &dither);
	style->fit = fit;
	style->dither = dither;
	style->invert = option_is_on(call, "invert", false);
	return status;
}

static const char *layer_name(const struct call *call)
{
	return option_text(call, "name", call->command->name);
}

/* The rectangle of the user's kept layer of this name, or else `panel`. */
static struct rect present_area(const struct call *call, struct rect panel)
{
	json_t *greeting = json_loads(oledd_greeting(call->oledd), 0, NULL);
	json_t *reply = call_reply(call), *layer;
	struct rect area = panel;
	size_t index;

	json_array_foreach(json_object_get(reply, "layers"), index, layer) {
		const char *name = json_string_value(json_object_get(layer, "name"));

		if (name && strcmp(name, layer_name(call)) == 0 &&
		    json_is_true(json_object_get(layer, "keep")) &&
		    json_equal(json_object_get(layer, "owner"), json_object_get(greeting, "identity")))
			json_unpack(layer, "{si si si si}", "x", &area.x, "y", &area.y, "width",
			            &area.width, "height", &area.height);
	}
	json_decref(reply);
	json_decref(greeting);
	return area;
}

enum status canvas_measure(const struct call *call, struct image_style *style)
{
	const struct rect panel = { 0, 0, oledd_panel_width(call->oledd),
		                    oledd_panel_height(call->oledd) };
	enum status status = call_request(call, json_pack("{ss}", "op", "status"));

	if (status != STATUS_OK)
		return status;

	/* As in the protocol, a first rectangle reaches to the panel's edge. */
	const struct rect area = present_area(call, panel);
	const bool is_first = memcmp(&area, &panel, sizeof(area)) == 0;
	const double left = is_first ? option_number(call, "x", 0) : 0;
	const double top = is_first ? option_number(call, "y", 0) : 0;
	const double width = option_number(call, "width", fmax(area.width - left, 1));
	const double height = option_number(call, "height", fmax(area.height - top, 1));

	if (fmin(width, height) < 1 || fmax(width, height) > LAYER_SIDE_MAX ||
	    width * height * sizeof(uint16_t) > FRAME_MAX_PIXEL_BYTES)
		return call_fail(call, STATUS_USAGE,
		                 "no picture can be %.0fx%.0f; give another --width and --height",
		                 width, height);
	style->width = (int)width;
	style->height = (int)height;
	style->color = oledd_panel_has_color(call->oledd);
	return STATUS_OK;
}

int canvas_place(const struct call *call, bool keep)
{
	return call_send(call, layer_request(call, json_pack("{ss sb}", "op", "layer", "keep", keep)));
}

int canvas_paint(const struct call *call, const struct image *image)
{
	const bool color = oledd_panel_has_color(call->oledd);
	const enum pixel_format format = color ? PIXELS_RGB565 : PIXELS_MONO;
	const size_t length = pixels_length(format, image->width, image->height);
	uint8_t *bytes = malloc(length);

	if (!bytes)
		return OLEDD_ERROR_MEMORY;
	pixels_encode(format, image, bytes);

	const int result = oledd_frame(call->oledd, layer_name(call), 0, 0, image->width,
	                               image->height, (enum oledd_format)format, bytes, length,
	                               OLEDD_FRAME_WAIT);
	free(bytes);
	return result;
}
