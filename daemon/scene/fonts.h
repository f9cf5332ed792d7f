/* The fonts that clients may name. For one thread. */
#ifndef SCENE_FONTS_H
#define SCENE_FONTS_H

#include "daemon/why.h"

struct fonts;

/* Returns NULL, with the package to install in `why`, if the default font is missing. */
struct fonts *fonts_new(struct why *why);

/* Free every drawing first. Takes NULL too. */
void fonts_free(struct fonts *fonts);

#endif
