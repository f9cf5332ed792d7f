/* The fonts that clients may name. For one thread. */
#ifndef SCENE_FONTS_H
#define SCENE_FONTS_H

#include <stdint.h>

#include "daemon/why.h"

enum font { FONT_FIXED, FONT_FIXED_BOLD };
enum { FONT_MAX_SIZE = 256 };

/* In the order of enum font, then NULL. */
extern const char *const font_names[];

struct fonts;
struct strike;

/* A font at one size. It is valid as long as its `struct fonts`. */
struct face {
	struct strike *strike;
	int scale;
	int width, height; /* of a character's cell, magnified */
};

/* Returns NULL, with the package to install in `why`, if the default font is missing. */
struct fonts *fonts_new(struct why *why);

/* The same, with another folder than the one that configure chose. */
struct fonts *fonts_new_in(const char *folder, struct why *why);

/* Free every drawing first. Takes NULL too. */
void fonts_free(struct fonts *fonts);

/* The names that clients may use, then NULL. Valid as long as `fonts`. */
const char *const *fonts_names(const struct fonts *fonts);

/* The tallest face of at most `size` pixels, or else the smallest. Reads no file. */
struct face fonts_pick(struct fonts *fonts, enum font font, int size);

/* The unmagnified rows of a character, as strike_glyph() gives them; NULL if the face lacks it. */
const uint16_t *face_glyph(const struct face *face, uint32_t code);

#endif
