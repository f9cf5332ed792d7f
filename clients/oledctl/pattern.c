/*
 * A border shows offsets. Within it lie three figures: an F for the orientation, a diamond whose
 * slopes break if rows are out of order, and "RGB" in those colours or else a solid wedge.
 */
#include "clients/oledctl/pattern.h"

#include <stdlib.h>
#include <string.h>

enum { WHITE = 0xffff, RED = 0xf800, GREEN = 0x07e0, BLUE = 0x001f };
enum { FIGURES = 3, MARGIN = 2, LETTER_WIDTH = 3, LETTER_HEIGHT = 5 };

struct box {
	int x, y, width, height;
};

struct canvas {
	uint16_t *pixels;
	int width, height;
};

/* An octal digit for each row, from the top. */
enum { LETTER_F = 074644, LETTER_R = 065655, LETTER_G = 074557, LETTER_B = 065656 };

static void fill(const struct canvas *canvas, struct box box, uint16_t color)
{
	for (int y = box.y; y < box.y + box.height; y++)
		for (int x = box.x; x < box.x + box.width; x++)
			if (x >= 0 && x < canvas->width && y >= 0 && y < canvas->height)
				canvas->pixels[y * canvas->width + x] = color;
}

/* The largest box in the middle of `room` that is a whole multiple of this size, and at least 1. */
static struct box fit(struct box room, int width, int height)
{
	int across = room.width / width, down = room.height / height;
	int scale = across < down ? across : down;

	if (scale > 1) {
		width *= scale;
		height *= scale;
	}
	return (struct box){ room.x + (room.width - width) / 2, room.y + (room.height - height) / 2,
		             width, height };
}

static void draw_letter(const struct canvas *canvas, struct box box, int letter, uint16_t color)
{
	int dot = box.height / LETTER_HEIGHT, bits = LETTER_WIDTH * LETTER_HEIGHT;

	for (int i = 0; i < bits; i++) {
		int x = box.x + i % LETTER_WIDTH * dot, y = box.y + i / LETTER_WIDTH * dot;

		if (letter >> (bits - 1 - i) & 1)
			fill(canvas, (struct box){ x, y, dot, dot }, color);
	}
}

static void draw_diamond(const struct canvas *canvas, struct box square)
{
	int radius = (square.width - 1) / 2;

	for (int y = 0; y <= 2 * radius; y++) {
		int inset = abs(y - radius);

		fill(canvas, (struct box){ square.x + inset, square.y + y, 1, 1 }, WHITE);
		fill(canvas, (struct box){ square.x + 2 * radius - inset, square.y + y, 1, 1 },
		     WHITE);
	}
}

static void draw_wedge(const struct canvas *canvas, struct box square)
{
	for (int y = 0; y < square.height; y++)
		fill(canvas,
		     (struct box){ square.x + square.width - 1 - y, square.y + y, y + 1, 1 },
		     WHITE);
}

static void draw_primaries(const struct canvas *canvas, struct box room)
{
	static const int letters[] = { LETTER_R, LETTER_G, LETTER_B };
	static const uint16_t colors[] = { RED, GREEN, BLUE };
	struct box box = fit(room, 3 * (LETTER_WIDTH + 1) - 1, LETTER_HEIGHT);

	for (int i = 0; i < 3; i++) {
		draw_letter(canvas, box, letters[i], colors[i]);
		box.x += box.height / LETTER_HEIGHT * (LETTER_WIDTH + 1);
	}
}

/* The figures follow each other along the longer side. */
static struct box room_for(const struct canvas *canvas, int figure)
{
	struct box room = { MARGIN, MARGIN, canvas->width - MARGIN, canvas->height - MARGIN };

	if (canvas->width >= canvas->height) {
		room.width /= FIGURES;
		room.x += figure * room.width;
	} else {
		room.height /= FIGURES;
		room.y += figure * room.height;
	}
	room.width -= MARGIN;
	room.height -= MARGIN;
	return room;
}

void pattern_draw(uint16_t *pixels, int width, int height, bool color)
{
	const struct canvas canvas = { pixels, width, height };

	memset(pixels, 0, sizeof(*pixels) * width * height);
	draw_letter(&canvas, fit(room_for(&canvas, 0), LETTER_WIDTH + 1, LETTER_HEIGHT), LETTER_F,
	            WHITE);
	draw_diamond(&canvas, fit(room_for(&canvas, 1), 1, 1));
	if (color)
		draw_primaries(&canvas, room_for(&canvas, 2));
	else
		draw_wedge(&canvas, fit(room_for(&canvas, 2), 1, 1));

	fill(&canvas, (struct box){ 0, 0, width, 1 }, WHITE);
	fill(&canvas, (struct box){ 0, height - 1, width, 1 }, WHITE);
	fill(&canvas, (struct box){ 0, 0, 1, height }, WHITE);
	fill(&canvas, (struct box){ width - 1, 0, 1, height }, WHITE);
}
