#include <math.h>
#include <string.h>

#include "daemon/scene/draw/disc.h"
#include "daemon/scene/draw/meter.h"
#include "daemon/util.h"

enum {
	THINNEST = 2,
	THICKEST = 12, /* bounds the pixels that a huge gauge has to look at */
	SMALLEST_TEXT = 6,
	TEXT_GAP = 2,
};

struct gauge_item {
	struct meter meter;
	struct fonts *fonts;
	struct text_style style;
	char text[];
};

/* Three quarters of a ring, open at the bottom, that fill clockwise. */
struct arc {
	struct rect place;
	int thickness;
	double swept;        /* in radians from the start */
	double end_x, end_y; /* the direction in which the level ends */
};

static struct arc arc_in(struct rect place, const struct meter *meter)
{
	const int steps = MAX(2 * place.width, 1); /* about the arc's length */
	const double swept = 1.5 * M_PI * meter_steps(meter, steps) / steps;

	return (struct arc){ place, CLAMP((place.width + 3) / 9, THINNEST, THICKEST), swept,
		             cos(0.75 * M_PI + swept), sin(0.75 * M_PI + swept) };
}

/* Takes a direction from the middle, which is not in the opening. */
static bool is_reached(const struct arc *arc, int x, int y)
{
	const bool in_first_half_turn = x + y <= 0;
	const bool before_end = x * arc->end_y - y * arc->end_x > -1e-6;

	if (arc->swept <= M_PI)
		return arc->swept > 0 && in_first_half_turn && before_end;
	return in_first_half_turn || before_end;
}

/* Paints the pixels of one row that are `from` to `to` away from either side. */
static void paint_runs(const struct surface *surface, const struct arc *arc, int row, int from,
                       int to, bool reached, uint16_t ink)
{
	const struct rect place = arc->place;
	const int down = 2 * row + 1 - place.width;

	for (int side = 0; side <= 1; side++) {
		const struct rect run = { place.x + (side ? place.width - to : from), place.y + row,
			                  MAX(to - from, 0), 1 };
		const struct rect seen = rect_intersect(run, surface->clip);

		for (int x = seen.x; x < seen.x + seen.width; x++) {
			const int right = 2 * (x - place.x) + 1 - place.width;
			const bool in_opening = down > right && down > -right;

			if (!in_opening && is_reached(arc, right, down) == reached)
				image_row(surface->image, seen.y)[x] = ink;
		}
	}
}

/* Paints either the part of the arc that the level reaches, or the rest. */
static void paint_part(const struct surface *surface, const struct arc *arc, int thickness,
                       bool reached, uint16_t ink)
{
	const struct rect seen = rect_intersect(arc->place, surface->clip);
	const int size = arc->place.width;

	for (int y = seen.y; y < seen.y + seen.height; y++) {
		const int row = y - arc->place.y, from = disc_inset(size, row);
		const int meets = MAX(disc_inset(size, row - 1), disc_inset(size, row + 1));
		const int hole = size - 2 * thickness;
		const int to = thickness == 1 ? MAX(meets, from + 1)
		               : row < thickness || row >= size - thickness
		                       ? size
		                       : thickness + disc_inset(hole, row - thickness);

		paint_runs(surface, arc, row, from, MIN(to, (size + 1) / 2), reached, ink);
	}
}

static void paint_arc(const struct surface *surface, const struct arc *arc,
                      const struct meter *meter)
{
	if (meter->track != PIXEL_OFF)
		paint_part(surface, arc, surface->color ? arc->thickness : 1, false,
		           meter_track_ink(meter, surface));
	paint_part(surface, arc, arc->thickness, true, surface_ink(surface, meter->color));
}

static void paint_gauge(const void *data, const struct surface *surface)
{
	const struct gauge_item *gauge = data;
	const struct arc arc = arc_in(disc_place(surface, gauge->meter.box), &gauge->meter);
	const int hole = arc.place.width - 2 * arc.thickness;
	struct text_style style = gauge->style;
	struct surface inner = *surface;

	paint_arc(surface, &arc, &gauge->meter);
	inner.frame = square_in(arc.place, MAX(hole - 2, 0));
	style.box = (struct rect){ 0, hole / 4 - 1, BOX_REST, hole / 2 };
	text_paint(&inner, gauge->fonts, gauge->text, &style);
}

static struct extent size_gauge(const void *data, const struct surface *surface)
{
	const struct gauge_item *gauge = data;
	const struct rect place = disc_place(surface, gauge->meter.box);

	return (struct extent){ place.width, place.height };
}

bool drawing_add_gauge(struct drawing *drawing, const struct meter *meter, struct fonts *fonts,
                       const char *text, const struct text_style *style)
{
	const size_t bytes = strlen(text) + 1;
	struct gauge_item *item = drawing_add(drawing, paint_gauge, sizeof(*item) + bytes);

	if (!item)
		return false;
	item->meter = *meter;
	item->fonts = fonts;
	item->style = *style;
	memcpy(item->text, text, bytes);
	item_set_elastic(item, size_gauge);
	return true;
}
