/* A layer that takes pictures, for image, qr and stream. */
#ifndef OLEDCTL_CANVAS_H
#define OLEDCTL_CANVAS_H

#include "clients/image/image.h"
#include "clients/oledctl/oledctl.h"

extern const struct flag picture_flags[];

/* Sets the size, as layer_measure() does, and whether the panel has colour. */
enum status canvas_measure(const struct call *call, struct image_style *style);

/*
 * Reads picture_flags[] over the defaults in `style`, opens `source`, connects for long, and
 * measures. The caller closes `source`, which starts zeroed, even after a failure.
 */
enum status canvas_open(struct call *call, struct image_style *style, struct source *source);

/* These return the result of a liboledd call. */

/* Makes or changes the layer. */
int canvas_place(const struct call *call, bool keep);

/* Waits until it is known what became of the picture. */
int canvas_paint(const struct call *call, const struct image *image);

#endif
