/* Turns a picture into characters. */
#ifndef OLEDCTL_RENDER_H
#define OLEDCTL_RENDER_H

#include <oledd.h>
#include <stdio.h>

struct view {
	int columns, rows; /* the room that there is, border included */
	bool color;        /* use 24-bit colour escapes */
};

/*
 * Prints the picture in a border, without a newline after the last line: in half blocks if they
 * fit, or else in braille, which shrinks the picture if it must.
 */
void render(FILE *out, const struct oledd_picture *picture, struct view view);

#endif
