#include "clients/lcdproc/grid.h"

#include "clients/lcdproc/util.h"

enum { TITLE_MARGIN = 3, TITLE_SPEED = 2, TITLE_REST = 3 };

struct pane pane_of(struct sheet *sheet)
{
	const int columns = sheet->geometry->columns, rows = sheet->geometry->rows;

	return (struct pane){ sheet, 0, 0, columns, rows, { 0, 0, columns, rows } };
}

struct pane pane_within(const struct pane *pane, int x, int y, int width, int height)
{
	const struct rect box = { pane->x + x, pane->y + y, MAX(width, 0), MAX(height, 0) };

	return (struct pane){ pane->sheet, box.x,      box.y,
		              box.width,   box.height, rect_intersect(box, pane->clip) };
}

struct cell *pane_cell(const struct pane *pane, int x, int y)
{
	const struct rect cell = { pane->x + x, pane->y + y, 1, 1 };

	return rect_contains(pane->clip, cell) ? &pane->sheet->grid->cells[cell.y][cell.x] : NULL;
}

void pane_put(const struct pane *pane, int x, int y, enum cell_kind kind, int value)
{
	struct cell *cell = pane_cell(pane, x, y);
	const bool is_blank =
		kind == CELL_TEXT && (value <= ' ' || (value >= 0x7f && value <= 0xa0));

	if (cell)
		*cell = is_blank ? (struct cell){ 0 } : (struct cell){ kind, 0, value };
}

void pane_write(const struct pane *pane, int x, int y, const struct text *text)
{
	for (int i = MAX(-x, 0); i < text->length && x + i < pane->width; i++)
		pane_put(pane, x + i, y, CELL_TEXT, text->codes[i]);
}

int pane_steps(const struct pane *pane, int speed, int period)
{
	struct sheet *sheet = pane->sheet;

	if (speed == 0 || period < 2 || pane->clip.width == 0)
		return 0;

	const int wait = speed > 0 ? speed - sheet->age % speed : 1;

	sheet->wait = sheet->wait ? MIN(sheet->wait, wait) : wait;
	return (int)((speed > 0 ? sheet->age / speed : (int64_t)sheet->age * -speed) % period);
}

int pane_swing(const struct pane *pane, int speed, int range, int rest)
{
	if (range <= 0)
		return 0;

	const int half = range + rest, step = pane_steps(pane, speed, 2 * half);

	return step <= half ? MAX(step - rest, 0) : MIN(2 * half - step, range);
}

void pane_slide(const struct pane *pane, const struct text *text, int speed, int rest)
{
	pane_write(pane, -pane_swing(pane, speed, text->length - pane->width, rest), 0, text);
}

void pane_title(const struct pane *pane, const struct text *text)
{
	const int margin = pane->width >= 8 ? TITLE_MARGIN : 0;
	const int length = MIN(text->length, pane->width - 2 * margin);
	const struct pane words = pane_within(pane, margin, 0, length, 1);

	for (int x = 0; x < MIN(pane->width, COLUMNS_MAX); x++)
		pane_put(pane, x, 0, x < margin - 1 || x > margin + length ? CELL_RULE : CELL_BLANK,
		         0);
	pane_slide(&words, text, TITLE_SPEED, TITLE_REST);
}
