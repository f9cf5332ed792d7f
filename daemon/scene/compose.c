/*
 * Makes the picture, from the top layer down. One bit per pixel says whether it has been painted,
 * so no pixel is painted twice, and the work ends as soon as the panel is covered.
 */
#include "daemon/scene/internal.h"

#include <string.h>

enum { WORD_BITS = 64 };

struct canvas {
	struct image *picture;
	uint64_t *covered;
	int bare; /* how many pixels are not */
};

static size_t words_per_row(int width)
{
	return (width + WORD_BITS - 1) / WORD_BITS;
}

size_t compose_scratch_bytes(const struct scene *scene)
{
	return words_per_row(scene->panel.width) * scene->panel.height * sizeof(*scene->covered);
}

void image_copy_overlap(struct image *to, const struct image *from)
{
	const size_t bytes = MIN(to->width, from->width) * sizeof(*to->pixels);

	for (int y = 0; y < MIN(to->height, from->height); y++)
		memcpy(image_row(to, y), image_row(from, y), bytes);
}

/* Paints `count` pixels at x, y, whose bits lie within one word. */
static void paint_run(struct canvas *canvas, int x, int y, const uint16_t *from, int count,
                      bool transparent)
{
	uint64_t *word =
		&canvas->covered[y * words_per_row(canvas->picture->width) + x / WORD_BITS];
	uint16_t *to = image_row(canvas->picture, y) + x;
	const int shift = x % WORD_BITS;
	const uint64_t all = UINT64_MAX >> (WORD_BITS - count);
	uint64_t bare = ~*word >> shift & all;

	if (bare == all && !transparent) {
		memcpy(to, from, count * sizeof(*to));
		*word |= all << shift;
		canvas->bare -= count;
		return;
	}
	for (; bare; bare &= bare - 1) {
		const int i = __builtin_ctzll(bare);

		if (transparent && from[i] == PIXEL_OFF)
			continue;
		to[i] = from[i];
		*word |= UINT64_C(1) << (shift + i);
		canvas->bare--;
	}
}

static void paint_layer(struct canvas *canvas, const struct layer *layer)
{
	const struct rect place = layer->spec.rect;
	const struct rect area = rect_intersect(place, layer->scene->panel);

	for (int y = area.y; y < area.y + area.height; y++) {
		const uint16_t *row = image_row(&layer->content, y - place.y);

		for (int x = area.x, count; x < area.x + area.width; x += count) {
			count = MIN(area.x + area.width - x, WORD_BITS - x % WORD_BITS);
			paint_run(canvas, x, y, &row[x - place.x], count, layer->spec.transparent);
		}
	}
}

static void paint_screen(struct canvas *canvas, const struct screen *screen)
{
	for (const struct layer *layer = tree_first(&screen->stack); layer && canvas->bare > 0;
	     layer = tree_after(&screen->stack, &layer->by_depth))
		paint_layer(canvas, layer);
}

void scene_compose(struct scene *scene, struct image *picture, int64_t now)
{
	struct canvas canvas = { picture, scene->covered, picture->width * picture->height };

	(void)now; /* no content moves by itself */
	memset(picture->pixels, 0, image_bytes(picture));
	memset(scene->covered, 0, compose_scratch_bytes(scene));
	paint_screen(&canvas, scene->overlay);
	if (scene->showing)
		paint_screen(&canvas, scene->showing);
	scene->dirty = scene->told_dirty = false;
}
