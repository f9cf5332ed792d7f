/* A copy of the pixels that frames have put on a layer. The rest may show a drawing. */
#ifndef LIBOLEDD_CANVAS_H
#define LIBOLEDD_CANVAS_H

#include "proto/frame.h"

/* Starts zeroed, which is empty. */
struct canvas {
	struct image image;
	uint8_t *painted; /* a flag for each pixel */
};

/* Crops or pads. False, with nothing changed, if memory is short. */
bool canvas_resize(struct canvas *canvas, int width, int height);

/* Makes it empty. */
void canvas_release(struct canvas *canvas);

/* The frame must lie within the canvas. */
void canvas_write(struct canvas *canvas, const struct frame *frame, const uint8_t *pixels);

/* Copies the painted pixels of `from` that lie within `to`. */
void canvas_merge(struct canvas *to, const struct canvas *from);

/*
 * Moves `area`, zeroed at first, to the next of a set of rectangles that covers just the painted
 * pixels. Each fits a frame as RGB565. False after the last.
 */
bool canvas_next_area(const struct canvas *canvas, struct rect *area);

/* Writes the area's pixels as RGB565. */
void canvas_encode(const struct canvas *canvas, struct rect area, uint8_t *bytes);

#endif
