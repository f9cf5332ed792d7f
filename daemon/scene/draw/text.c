#include "daemon/scene/draw/text.h"

#include <limits.h>
#include <stdlib.h>
#include <string.h>

#include "daemon/scene/draw/lines.h"
#include "daemon/scene/draw/strike.h"
#include "daemon/util.h"

enum {
	USUAL_SIZE = 10,
	LEGIBLE_SIZE = 8, /* fitting cuts a text short rather than go below this */
	TICKER_GAP = 3,   /* characters between the end of a text and its next beginning */
	ELLIPSIS = 0x2026,
};

struct text_item {
	struct text_style style;
	struct fonts *fonts;
	size_t count;
	struct letter letters[];
};

struct pen {
	struct surface surface;
	struct face face;
	uint16_t ink;
};

static struct lines lines_of(const struct text_item *text, const struct face *face, int width)
{
	return (struct lines){ text->letters, text->letters + text->count, face,
		               text->style.wrap ? width : INT_MAX };
}

static int count_lines(struct lines lines)
{
	struct line line;
	int count = 0;

	while (lines_next(&lines, &line))
		count++;
	return count;
}

static bool fits(const struct text_item *text, const struct face *face, struct rect box,
                 bool may_split_words)
{
	struct lines lines = lines_of(text, face, box.width);
	struct line line;

	for (int bottom = face->height; lines_next(&lines, &line); bottom += face->height)
		if (bottom > box.height || line.width > box.width ||
		    (line.splits_word && !may_split_words))
			return false;
	return true;
}

/* Without a size that fits, returns false and leaves the smallest legible one in `face`. */
static bool find_largest(const struct text_item *text, struct rect box, bool may_split_words,
                         struct face *face)
{
	for (int size = MIN(box.height, FONT_MAX_SIZE);; size = face->height - 1) {
		*face = fonts_pick(text->fonts, text->style.font, size);
		if (fits(text, face, box, may_split_words))
			return true;
		if (face->height <= LEGIBLE_SIZE)
			return false;
	}
}

static struct face choose_face(const struct text_item *text, struct rect box)
{
	struct face face;

	switch (text->style.size) {
	case TEXT_SIZE_FIT:
		if (!find_largest(text, box, false, &face))
			find_largest(text, box, true, &face);
		return face;
	case TEXT_SIZE_DEFAULT:
		return fonts_pick(text->fonts, text->style.font, MIN(USUAL_SIZE, box.height));
	default:
		return fonts_pick(text->fonts, text->style.font, text->style.size);
	}
}

static void paint_rows(const struct pen *pen, const uint16_t *rows, int x, int y)
{
	const int scale = pen->face.scale;

	for (int top = y; top < y + pen->face.height; top += scale) {
		uint16_t bits = *rows++;

		for (int left = x; bits; bits <<= 1, left += scale)
			if (bits & STRIKE_LEFT_PIXEL)
				surface_write(&pen->surface,
				              (struct rect){ left, top, scale, scale }, pen->ink);
	}
}

static void paint_letter(const struct pen *pen, struct letter letter, int x, int y)
{
	const struct face *face = &pen->face;
	const struct rect cell = { x, y, face->width, face->height };
	const int gap = face->scale;
	const uint16_t *rows;

	if (letter_is_blank(letter) || !rect_intersect(cell, pen->surface.clip).width)
		return;
	rows = face_glyph(face, letter.code);
	if (rows)
		paint_rows(pen, rows, x, y);
	else if (!letter.mark)
		surface_outline(
			&pen->surface,
			(struct rect){ x, y + gap, cell.width - gap, cell.height - 2 * gap },
			face->scale, pen->ink);
}

static void paint_line(const struct pen *pen, const struct line *line, int left, int y)
{
	int x = 0;

	for (const struct letter *letter = line->start; letter < line->end; letter++) {
		paint_letter(pen, *letter, left + (letter->mark ? x - pen->face.width : x), y);
		x = letter_advance(*letter, &pen->face, x);
	}
}

/* Centred text that overflows keeps its beginning in sight. */
static int aligned(enum align align, int room, int length)
{
	return align == ALIGN_CENTER && length > room ? 0 : (room - length) * (int)align / 2;
}

static void paint_aligned(const struct pen *pen, struct line line, bool ellipsis, enum align align,
                          struct rect row)
{
	const int extra = ellipsis ? pen->face.width : 0;
	int left;

	if (ellipsis)
		line_shorten(&line, &pen->face, row.width - extra);
	left = row.x + aligned(align, row.width, line.width + extra);
	paint_line(pen, &line, left, row.y);
	if (ellipsis)
		paint_letter(pen, (struct letter){ .code = ELLIPSIS }, left + line.width, row.y);
}

static void paint_lines(const struct text_item *text, const struct pen *pen, struct rect box)
{
	const bool fit = text->style.size == TEXT_SIZE_FIT;
	const int height = pen->face.height;
	struct lines lines = lines_of(text, &pen->face, box.width);
	const int total = count_lines(lines);
	const int shown = fit ? MIN(total, MAX(box.height / height, 1)) : total;
	struct rect row = { box.x, box.y + aligned(text->style.valign, box.height, shown * height),
		            box.width, height };
	struct line line;

	for (int i = 1; i <= shown && lines_next(&lines, &line); i++, row.y += height) {
		const bool cut = line.width > box.width || (i == shown && shown < total);

		paint_aligned(pen, line, fit && cut, text->style.align, row);
	}
}

static void paint_text(const void *data, const struct surface *surface)
{
	const struct text_item *text = data;
	const struct rect box = surface_box(surface, text->style.box);
	struct pen pen = { *surface, choose_face(text, box),
		           surface_ink(surface, text->style.color) };

	pen.surface.clip = rect_intersect(box, surface->clip);
	if (text->style.has_background)
		surface_fill(surface, box, surface_paper(surface, text->style.background));
	paint_lines(text, &pen, box);
}

static struct rect extent_of(const struct text_item *text, const struct surface *surface)
{
	const struct rect box = surface_box(surface, text->style.box);
	const struct face face = choose_face(text, box);
	struct lines lines = lines_of(text, &face, box.width);
	struct rect extent = { 0 };
	struct line line;

	for (; lines_next(&lines, &line); extent.height += face.height)
		extent.width = MAX(extent.width, line.width);
	return extent;
}

static struct extent size_text(const void *data, const struct surface *surface)
{
	const struct rect extent = extent_of(data, surface);

	return (struct extent){ extent.width, extent.height };
}

static int measure_text(const void *data, const struct surface *surface)
{
	const struct text_item *text = data;
	const struct rect box = surface_box(surface, text->style.box);
	const struct face face = choose_face(text, box);
	struct lines lines = lines_of(text, &face, box.width);
	struct line line;
	int widest = 0;

	if (text->style.box.width != BOX_REST)
		return box.x + box.width;
	while (lines_next(&lines, &line))
		widest = MAX(widest, line.width);
	return box.x + widest + TICKER_GAP * face.width;
}

const struct text_style notice_style = {
	.box = { 0, 0, BOX_REST, BOX_REST },
	.size = TEXT_SIZE_FIT,
	.align = ALIGN_CENTER,
	.valign = ALIGN_CENTER,
	.wrap = true,
	.color = PIXEL_ON,
};

bool drawing_add_text(struct drawing *drawing, struct fonts *fonts, const char *text,
                      const struct text_style *style)
{
	struct letter letters[TEXT_MAX_BYTES];
	const size_t count = letters_decode(text, letters), bytes = count * sizeof(*letters);
	struct text_item *item = drawing_add(drawing, paint_text, sizeof(*item) + bytes);

	if (!item)
		return false;
	item_set_ruler(item, measure_text);
	item_set_sizer(item, size_text);
	item->style = *style;
	item->fonts = fonts;
	item->count = count;
	memcpy(item->letters, letters, bytes);
	return true;
}

/* An item outside any drawing, for the caller to free; or NULL. */
static struct text_item *loose_item(struct fonts *fonts, const char *text,
                                    const struct text_style *style)
{
	struct text_item *item =
		malloc(sizeof(*item) + strnlen(text, TEXT_MAX_BYTES) * sizeof(struct letter));

	if (!item)
		return NULL;
	item->style = *style;
	item->fonts = fonts;
	item->count = letters_decode(text, item->letters);
	return item;
}

void text_paint(const struct surface *surface, struct fonts *fonts, const char *text,
                const struct text_style *style)
{
	struct text_item *item = loose_item(fonts, text, style);

	if (item)
		paint_text(item, surface);
	free(item);
}

struct rect text_extent(const struct surface *surface, struct fonts *fonts, const char *text,
                        const struct text_style *style)
{
	struct text_item *item = loose_item(fonts, text, style);
	const struct rect extent = item ? extent_of(item, surface) : (struct rect){ 0 };

	free(item);
	return extent;
}
