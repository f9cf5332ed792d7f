#include "clients/lcdproc/geometry.h"

#include "clients/lcdproc/util.h"

enum { USUAL_WIDTH = 6, USUAL_HEIGHT = 8 };

/* Largest first. The font's lines have blank rows that a cell can do without. */
static const struct font {
	int size;
	int width, least_height; /* of a cell */
} fonts[] = { { 20, 10, 18 }, { 15, 9, 14 }, { 13, 7, 12 }, { 10, 6, 8 }, { 8, 5, 8 } };

struct geometry geometry_fit(int panel_width, int panel_height, int columns, int rows)
{
	const struct font *font = fonts, *smallest = &fonts[COUNT_OF(fonts) - 1];
	int width = USUAL_WIDTH, height = USUAL_HEIGHT;

	if (columns > 0 && rows > 0) {
		width = MAX(panel_width / columns, smallest->width);
		height = MAX(panel_height / rows, smallest->least_height);
	}
	while (font->width > width || font->least_height > height)
		font++;
	columns = clamp(panel_width / width, 1, columns > 0 ? columns : COLUMNS_MAX);
	rows = clamp(panel_height / height, 1, rows > 0 ? rows : ROWS_MAX);
	return (struct geometry){
		.columns = columns,
		.rows = rows,
		.cell_width = font->width,
		.cell_height = height,
		.left = MAX(panel_width - columns * font->width + 1, 0) / 2,
		.top = MAX(panel_height - rows * height, 0) / 2,
		.font_size = font->size,
	};
}
