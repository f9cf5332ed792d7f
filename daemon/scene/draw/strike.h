/* One size of a fixed-width bitmap font, read from its file when a glyph is first wanted. */
#ifndef DRAW_STRIKE_H
#define DRAW_STRIKE_H

#include <stdint.h>

enum { STRIKE_MAX_WIDTH = 16, STRIKE_LEFT_PIXEL = 1 << (STRIKE_MAX_WIDTH - 1) };

struct strike;

/* `path` is copied. Returns NULL if memory is short. */
struct strike *strike_new(const char *path, int height);

/* Takes NULL too. */
void strike_free(struct strike *strike);

/*
 * One word for each row of the cell, leftmost pixel in the top bit, valid as long as the strike.
 * NULL if there is no such glyph. A file that cannot be read is logged once, and has no glyphs.
 */
const uint16_t *strike_glyph(struct strike *strike, uint32_t code);

#endif
