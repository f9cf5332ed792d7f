#include "daemon/net/items.h"

#include <stdio.h>
#include <string.h>

#include "daemon/net/item_live.h"
#include "daemon/net/item_text.h"
#include "daemon/scene/draw/shapes.h"
#include "daemon/util.h"
#include "proto/picture.h"

enum { TYPES_MAX = 32 };

static void read_start(struct fields *fields, const char *name, const char *alias, int *value)
{
	const bool named = item_read_coordinate(fields, name, value);

	if (item_read_coordinate(fields, alias, value) && named)
		field_fail(fields, alias, "means the same as %s; give only one", name);
}

static bool add_line(struct fields *fields, const struct item_target *target)
{
	struct line_item line = { .color = PIXEL_ON };

	read_start(fields, "x1", "x", &line.x1);
	read_start(fields, "y1", "y", &line.y1);
	field_require(fields, "x2");
	item_read_coordinate(fields, "x2", &line.x2);
	field_require(fields, "y2");
	item_read_coordinate(fields, "y2", &line.y2);
	item_read_color(fields, "color", &line.color);
	return drawing_add_line(target->drawing, &line);
}

static bool add_rect(struct fields *fields, const struct item_target *target)
{
	struct rect_item rect = { .box = item_read_box(fields), .color = PIXEL_ON };

	field_bool(fields, "fill", &rect.fill);
	item_read_color(fields, "color", &rect.color);
	return drawing_add_rect(target->drawing, &rect);
}

static bool add_bitmap(struct fields *fields, const struct item_target *target)
{
	struct image image;
	int x = 0, y = 0;
	bool added;

	item_read_coordinate(fields, "x", &x);
	item_read_coordinate(fields, "y", &y);
	if (!picture_from_fields(fields, true, &image))
		return false;
	added = drawing_add_bitmap(target->drawing, x, y, &image);
	image_release(&image);
	return added;
}

static const struct item_type types[] = {
	{ "text", item_add_text }, { "line", add_line },     { "rect", add_rect },
	{ "rectangle", add_rect }, { "bitmap", add_bitmap },
};

static const struct item_type *type_at(size_t index)
{
	return index < ARRAY_SIZE(types) ? &types[index]
	                                 : &live_item_types[index - ARRAY_SIZE(types)];
}

static const struct item_type *read_type(struct fields *fields)
{
	const char *names[TYPES_MAX + 1] = { NULL };
	int index;

	for (size_t i = 0; i < TYPES_MAX && type_at(i)->name; i++)
		names[i] = type_at(i)->name;
	if (!field_require(fields, "type") || !field_choice(fields, "type", names, &index))
		return NULL;
	return type_at(index);
}

static bool add_item(json_t *object, size_t index, const struct item_target *target,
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
	const struct item_target target = { drawing_new(), fonts };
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
	const struct item_target target = { drawing_new(), fonts };

	if (!target.drawing || !item_add_styled_text(request, &target, notice_style))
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
