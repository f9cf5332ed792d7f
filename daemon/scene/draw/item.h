/* What a type of draw item is made from. */
#ifndef DRAW_ITEM_H
#define DRAW_ITEM_H

#include "daemon/scene/draw/surface.h"
#include "daemon/scene/drawing.h"

typedef void item_painter(const void *data, const struct surface *surface);

/* Returns how far to the right the item needs room. The surface has no pixels. */
typedef int item_ruler(const void *data, const struct surface *surface);

/*
 * Appends an item and returns its `bytes` of zeroed data, which the drawing frees. Returns NULL
 * if memory is short or the drawing would pass DRAWING_MAX_BYTES; each drawing_add_TYPE() then
 * returns false.
 */
void *drawing_add(struct drawing *drawing, item_painter *paint, size_t bytes);

/* Makes the item whose data this is count in drawing_measure(). */
void item_set_ruler(void *data, item_ruler *measure);

#endif
