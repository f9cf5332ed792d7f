/* Clipped painting. Colours are RGB565 here, whatever the panel is. */
#ifndef DRAW_SURFACE_H
#define DRAW_SURFACE_H

#include "proto/pixels.h"

/* No coordinate or length of an item is further from 0, so their sums fit an int. */
enum { COORDINATE_MAX = 32767 };

/* As a box's width or height: up to the edge of the layer. */
enum { BOX_REST = -1 };

struct surface {
	struct image *image;
	struct rect clip; /* within the image */
	bool color;
};

/* `box` with each BOX_REST replaced by a length. */
struct rect surface_box(const struct surface *surface, struct rect box);

/* The pixel that shows `color`. In monochrome, all but near-black is lit. */
uint16_t surface_ink(const struct surface *surface, uint16_t color);

/* These take a pixel from surface_ink(). */
void surface_fill(const struct surface *surface, struct rect area, uint16_t ink);
void surface_outline(const struct surface *surface, struct rect area, int thickness, uint16_t ink);

#endif
