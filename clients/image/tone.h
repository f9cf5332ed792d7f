/* From a fitted image to the opaque colours that the panel should show. */
#ifndef IMAGE_TONE_H
#define IMAGE_TONE_H

#include "clients/image/scaler.h"

/* What becomes of transparency. */
enum ground {
	GROUND_UNDECIDED,
	GROUND_BLACK,
	GROUND_WHITE,
	GROUND_BLACK_LIGHTENED, /* and dark and light change places in the artwork */
};

/*
 * Leaves the result in red, green and blue, which are equal unless the style has colour.
 * Chooses `ground` if it is undecided; an animation keeps it, so that it does not flash.
 */
void tone_apply(struct bitmap *bitmap, const struct image_style *style, enum ground *ground);

#endif
