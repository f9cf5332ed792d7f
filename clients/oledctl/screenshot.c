/* screenshot: the panel as a PNG file. */
#include "clients/oledctl/oledctl.h"

#include <errno.h>
#include <png.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

enum { SCALE_MAX = 16, RGB_BYTES = 3 };

/* The caller frees the result. */
static uint8_t *enlarge(const struct oledd_picture *picture, size_t scale)
{
	const uint8_t *rgb = oledd_picture_rgb(picture);
	size_t width = oledd_picture_width(picture), height = oledd_picture_height(picture);
	uint8_t *large = calloc(width * scale * height * scale, RGB_BYTES), *to = large;

	for (size_t y = 0; large && y < height * scale; y++)
		for (size_t x = 0; x < width * scale; x++, to += RGB_BYTES)
			memcpy(to, rgb + (y / scale * width + x / scale) * RGB_BYTES, RGB_BYTES);
	return large;
}

/* Returns NULL, or why it failed. */
static const char *write_png(png_image *png, const uint8_t *rgb, const char *path)
{
	FILE *file = strcmp(path, "-") == 0 ? stdout : fopen(path, "wbe");
	const char *cause = NULL;

	if (!file)
		return strerror(errno);
	if (!png_image_write_to_stdio(png, file, false, rgb, 0, NULL))
		cause = ferror(file) ? strerror(errno) : png->message;
	if (file != stdout && fclose(file) != 0 && !cause)
		cause = strerror(errno);
	return cause;
}

static enum status save(const struct call *call, const struct oledd_picture *picture, int scale)
{
	const char *path = call->operands[0];
	png_image png = {
		.version = PNG_IMAGE_VERSION,
		.width = oledd_picture_width(picture) * scale,
		.height = oledd_picture_height(picture) * scale,
		.format = PNG_FORMAT_RGB,
	};
	uint8_t *rgb = enlarge(picture, scale);
	const char *cause = rgb ? write_png(&png, rgb, path) : "out of memory";

	free(rgb);
	return cause ? call_fail(call, STATUS_FAILED, "cannot write %s: %s", path, cause)
	             : STATUS_OK;
}

static enum status run_screenshot(struct call *call)
{
	const json_t *option = json_object_get(call->options, "scale");
	json_int_t scale = option ? json_integer_value(option) : 1;
	struct oledd_picture *picture = NULL;

	if (scale < 1 || scale > SCALE_MAX)
		return call_fail(call, STATUS_USAGE, "--scale: must be from 1 to %d", SCALE_MAX);
	if (strcmp(call->operands[0], "-") == 0 && (call->prints_json || isatty(STDOUT_FILENO)))
		return call_fail(call, STATUS_USAGE,
		                 "a PNG cannot go to a terminal or with --json; name a file");

	enum status status = call_connect(call);
	if (status == STATUS_OK)
		status = call_check(call, oledd_screenshot(call->oledd, &picture));
	if (status == STATUS_OK)
		status = save(call, picture, (int)scale);
	oledd_picture_free(picture);
	return status;
}

static const struct flag screenshot_flags[] = {
	{ "scale", FLAG_INTEGER, "N", "make each pixel N by N (default: 1)" },
	{ 0 },
};

const struct command screenshot_command = {
	.name = "screenshot",
	.operands = "FILE.png",
	.min_operands = 1,
	.max_operands = 1,
	.summary = "save the panel's picture",
	.details = "Saves what the panel shows as a PNG file, or for '-' to standard output.",
	.examples = "oledctl screenshot panel.png --scale 4",
	.flags = { screenshot_flags },
	.run = run_screenshot,
};
