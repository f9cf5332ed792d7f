#include "daemon/scene/drawing.h"

#include <stdlib.h>
#include <string.h>

#include "daemon/scene/draw/item.h"
#include "daemon/util.h"

struct item {
	struct item *next;
	item_painter *paint;
	item_ruler *measure; /* or NULL */
	item_sizer *size;    /* or NULL */
	max_align_t data[];
};

struct drawing {
	struct item *first, **end;
	size_t bytes, items;
	char *source;
};

struct drawing *drawing_new(void)
{
	struct drawing *drawing = malloc(sizeof(*drawing));

	if (drawing)
		*drawing = (struct drawing){ .end = &drawing->first, .bytes = sizeof(*drawing) };
	return drawing;
}

void *drawing_add(struct drawing *drawing, item_painter *paint, size_t bytes)
{
	const size_t total = sizeof(struct item) + bytes;
	struct item *item = drawing->bytes + total <= DRAWING_MAX_BYTES ? calloc(1, total) : NULL;

	if (!item)
		return NULL;
	item->paint = paint;
	*drawing->end = item;
	drawing->end = &item->next;
	drawing->bytes += total;
	drawing->items++;
	return item->data;
}

void item_set_ruler(void *data, item_ruler *measure)
{
	CONTAINER_OF(data, struct item, data)->measure = measure;
}

void item_set_sizer(void *data, item_sizer *size)
{
	CONTAINER_OF(data, struct item, data)->size = size;
}

void *drawing_find(const struct drawing *drawing, item_painter *paint, const void *after)
{
	struct item *item = after ? CONTAINER_OF(after, struct item, data)->next : drawing->first;

	while (item && item->paint != paint)
		item = item->next;
	return item ? item->data : NULL;
}

static struct surface whole_surface(struct image *canvas, bool color, struct moment *moment)
{
	const struct rect all = { 0, 0, canvas->width, canvas->height };

	return (struct surface){ canvas, all, color, all, moment };
}

int drawing_measure(const struct drawing *drawing, int most, int height)
{
	struct image canvas = { most, height, NULL };
	const struct surface surface = whole_surface(&canvas, false, NULL);
	int width = 0;

	for (const struct item *item = drawing->first; item; item = item->next) {
		const int right = item->measure ? item->measure(item->data, &surface) : 0;

		width = MAX(width, right);
	}
	return MIN(width, most);
}

void drawing_render(struct drawing *drawing, struct image *canvas, bool color,
                    struct moment *moment)
{
	const struct surface surface = whole_surface(canvas, color, moment);

	memset(canvas->pixels, 0, image_bytes(canvas));
	for (const struct item *item = drawing->first; item; item = item->next)
		item->paint(item->data, &surface);
	surface_finish(&surface);
}

void drawing_set_source(struct drawing *drawing, char *source)
{
	drawing->source = source;
	drawing->bytes += strlen(source) + 1;
}

const char *drawing_source(const struct drawing *drawing)
{
	return drawing->source;
}

size_t drawing_bytes(const struct drawing *drawing)
{
	return drawing->bytes;
}

size_t drawing_items(const struct drawing *drawing)
{
	return drawing->items;
}

void drawing_free(struct drawing *drawing)
{
	if (!drawing)
		return;
	while (drawing->first) {
		struct item *item = drawing->first;

		drawing->first = item->next;
		free(item);
	}
	free(drawing->source);
	free(drawing);
}
