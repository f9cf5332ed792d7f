/* The test pattern. Every way to drive a panel wrongly spoils it in a way of its own. */
#ifndef OLEDCTL_PATTERN_H
#define OLEDCTL_PATTERN_H

#include <stdbool.h>
#include <stdint.h>

/* Fills width x height RGB565 pixels; without `color`, in black and white. */
void pattern_draw(uint16_t *pixels, int width, int height, bool color);

#endif
