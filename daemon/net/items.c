#include "daemon/net/items.h"

#include <stdio.h>
#include <string.h>

#include "daemon/scene/draw/color.h"
#include "daemon/scene/draw/shapes.h"
#include "daemon/scene/draw/text.h"
#include "daemon/util.h"
#include "proto/picture.h"

/* What items are added to, and with. */
struct target {
	struct drawing *drawing;
	struct fonts *fonts;
};

static bool read_coordinate(struct fields *fields, const char *name, int *value)
{
	return field_int(fields, name, -COORDINATE_MAX, COORDINATE_MAX, value);
}

static struct rect read_box(struct fields *fields)
{
	struct rect box = { 0, 0, BOX_REST, BOX_REST };

	read_coordinate(fields, "x", &box.x);
	read_coordinate(fields, "y", &box.y);
	field_int(fields, "width", 0, COORDINATE_MAX, &box.width);
	field_int(fields, "height", 0, COORDINATE_MAX, &box.height);
	return box;
}

static bool read_color(struct fields *fields, const char *name, uint16_t *color)
{
	const json_t *value = field_any(fields, name);

	if (!value)
		return false;
	if (json_is_string(value) && color_parse(json_string_value(value), color))
		return true;
	return field_refuse(fields, name,
	                    "\"#rgb\", \"#rrggbb\" or a name such as white, black or red");
}

static void read_size(struct fields *fields, int *size)
{
	const char *word = json_string_value(json_object_get(fields->object, "size"));

	if (!word)
		field_int(fields, "size", 1, FONT_MAX_SIZE, size);
	else if (field_any(fields, "size") && strcmp(word, "fit") == 0)
		*size = TEXT_SIZE_FIT;
	else
		field_refuse(fields, "size", "\"fit\" or a whole number from 1 to %d",
		             FONT_MAX_SIZE);
}

/* Changes only what the fields name. */
static void read_style(struct fields *fields, struct text_style *style)
{
	static const char *const across[] = { "left", "center", "right", NULL };
	static const char *const down[] = { "top", "middle", "bottom", NULL };
	int choice;

	read_size(fields, &style->size);
	if (field_choice(fields, "font", font_names, &choice))
		style->font = choice;
	if (field_choice(fields, "align", across, &choice))
		style->align = choice;
	if (field_choice(fields, "valign", down, &choice))
		style->valign = choice;
	field_bool(fields, "wrap", &style->wrap);
	read_color(fields, "color", &style->color);
	style->has_background = read_color(fields, "background", &style->background);
}

static bool add_styled_text(struct fields *fields, const struct target *target,
                            struct text_style style)
{
	const char *text = "";

	field_require(fields, "text");
	field_string(fields, "text", TEXT_MAX_BYTES, &text);
	read_style(fields, &style);
	return drawing_add_text(target->drawing, target->fonts, text, &style);
}

static bool add_text(struct fields *fields, const struct target *target)
{
	const struct text_style style = { .box = read_box(fields), .color = PIXEL_ON };

	return add_styled_text(fields, target, style);
}

static void read_start(struct fields *fields, const char *name, const char *alias, int *value)
{
	const bool named = read_coordinate(fields, name, value);

	if (read_coordinate(fields, alias, value) && named)
		field_fail(fields, alias, "means the same as %s; give only one", name);
}

static bool add_line(struct fields *fields, const struct target *target)
{
	struct line_item line = { .color = PIXEL_ON };

	read_start(fields, "x1", "x", &line.x1);
	read_start(fields, "y1", "y", &line.y1);
	field_require(fields, "x2");
	read_coordinate(fields, "x2", &line.x2);
	field_require(fields, "y2");
	read_coordinate(fields, "y2", &line.y2);
	read_color(fields, "color", &line.color);
	return drawing_add_line(target->drawing, &line);
}

static bool add_rect(struct fields *fields, const struct target *target)
{
	struct rect_item rect = { .box = read_box(fields), .color = PIXEL_ON };

	field_bool(fields, "fill", &rect.fill);
	read_color(fields, "color", &rect.color);
	return drawing_add_rect(target->drawing, &rect);
}

static bool add_bitmap(struct fields *fields, const struct target *target)
{
	struct image image;
	int x = 0, y = 0;
	bool added;

	read_coordinate(fields, "x", &x);
	read_coordinate(fields, "y", &y);
	if (!picture_from_fields(fields, true, &image))
		return false;
	added = drawing_add_bitmap(target->drawing, x, y, &image);
	image_release(&image);
	return added;
}

/*
 * `add` returns false if it added nothing. It need not stop at a bad field: the value keeps its
 * default, and the whole drawing is thrown away.
 */
static const struct item_type {
	const char *name;
	bool (*add)(struct fields *fields, const struct target *target);
} types[] = {
	{ "text", add_text },      { "line", add_line },     { "rect", add_rect },
	{ "rectangle", add_rect }, { "bitmap", add_bitmap },
};

static const struct item_type *read_type(struct fields *fields)
{
	const char *names[ARRAY_SIZE(types) + 1] = { NULL };
	int index;

	for (size_t i = 0; i < ARRAY_SIZE(types); i++)
		names[i] = types[i].name;
	if (!field_require(fields, "type") || !field_choice(fields, "type", names, &index))
		return NULL;
	return &types[index];
}

static bool add_item(json_t *object, size_t index, const struct target *target,
                     struct proto_error *error)
{
	char path[sizeof("items[18446744073709551615].")];
	const struct item_type *type;
	struct fields fields;
	bool added;

	snprintf(path, sizeof(path), "items[%zu].", index);
	fields_start(&fields, object, path, error);
	type = read_type(&fields);
	added = type && type->add(&fields, target);
	if (!fields_finish(&fields))
		return false;
	return added ||
	       proto_fail(error, PROTO_LIMIT, "items[%zu]: no room; a drawing may take %d KiB",
	                  index, DRAWING_MAX_BYTES / 1024);
}

static void fail_for_memory(struct fields *request)
{
	if (!request->failed)
		proto_fail(request->error, PROTO_LIMIT, "out of memory");
	request->failed = true;
}

/* All or nothing. */
static struct drawing *unless_failed(const struct fields *request, struct drawing *drawing)
{
	if (!request->failed)
		return drawing;
	drawing_free(drawing);
	return NULL;
}

struct drawing *items_read(struct fields *request, struct fonts *fonts)
{
	const struct target target = { drawing_new(), fonts };
	json_t *items = NULL;

	field_require(request, "items");
	field_array(request, "items", ITEMS_MAX, &items);
	if (!target.drawing)
		fail_for_memory(request);
	for (size_t i = 0; !request->failed && i < json_array_size(items); i++)
		request->failed = !add_item(json_array_get(items, i), i, &target, request->error);
	return unless_failed(request, target.drawing);
}

struct drawing *items_read_text(struct fields *request, struct fonts *fonts)
{
	const struct target target = { drawing_new(), fonts };

	if (!target.drawing || !add_styled_text(request, &target, notice_style))
		fail_for_memory(request);
	return unless_failed(request, target.drawing);
}

void items_note_source(struct drawing *drawing, const struct fields *request, size_t first)
{
	json_t *source = drawing ? json_object() : NULL;
	bool whole = source != NULL;

	for (size_t i = first; whole && i < request->known_count; i++) {
		json_t *value = json_object_get(request->object, request->known[i]);

		whole = !value || json_object_set(source, request->known[i], value) == 0;
	}

	char *text = whole ? json_dumps(source, JSON_COMPACT) : NULL;

	if (text)
		drawing_set_source(drawing, text);
	json_decref(source);
}
