/* The host's name and addresses. */
#include <string.h>
#include <sys/param.h>

#include "clients/status/screens.h"

enum { MAX_LINES = 4 };

/* An address in lines that end after a dot or a colon. */
struct block {
	struct words lines[MAX_LINES];
	int count, size;
};

static bool break_at(struct block *block, const char *address, int columns, int most_lines)
{
	for (block->count = 0; *address; block->count++) {
		int length = (int)strlen(address);

		if (length > columns) {
			/* "::" stays in one piece. */
			for (length = columns; length > 0; length--)
				if (strchr(".:", address[length - 1]) && address[length] != ':')
					break;
		}
		if (length <= 0 || block->count == most_lines)
			return false;
		block->lines[block->count] = say("%.*s", length, address);
		address += length;
	}
	return true;
}

/* As few lines as will do, and those as even as can be. */
static bool break_address(struct block *block, const char *address, int width, int most_lines)
{
	for (int lines = 1; lines <= most_lines; lines++)
		for (int columns = 1; text_width(columns, block->size) <= width; columns++)
			if (break_at(block, address, columns, lines))
				return true;
	return false;
}

/* The first address is as large as one line allows, or else two. False if it would not fit. */
static bool fit_address(struct block *block, const char *address, struct box box, bool is_first)
{
	static const struct {
		int size, lines;
	} tries[] = {
		{ WIDE_LINE, 1 }, { BOLD_LINE, 1 },    { LINE, 1 },
		{ BOLD_LINE, 2 }, { LINE, MAX_LINES }, { SMALL_LINE, MAX_LINES },
	};

	for (size_t i = 0; i < sizeof(tries) / sizeof(tries[0]); i++) {
		block->size = tries[i].size;
		if ((is_first || block->size == LINE) &&
		    break_address(block, address, box.width,
		                  MIN(tries[i].lines, box.height / block->size)))
			return true;
	}
	return false;
}

static void put_block(struct canvas *canvas, struct box box, const struct block *block,
                      const char *color)
{
	const enum align align = canvas->shape == SHAPE_BAND ? LEFT : CENTER;

	for (int i = 0; i < block->count; i++)
		put_text(canvas, cut_top(&box, block->size, 0), block->lines[i].text, block->size,
		         align, color);
}

static const char *first_address(const struct readings *readings)
{
	return readings->address_count ? readings->addresses[0].text : "no address";
}

/* The first address always, and each further one that fits whole. */
static void put_addresses(struct canvas *canvas, struct box box, const struct readings *readings)
{
	const int gap = canvas->shape == SHAPE_TALL ? 8 : 3;
	struct block blocks[MAX_ADDRESSES];
	struct box room = box;
	int count = 0;

	for (; count < readings->address_count; count++) {
		struct block *block = &blocks[count];

		if (!fit_address(block, readings->addresses[count].text, room, count == 0))
			break;
		cut_top(&room, block->count * block->size, gap);
	}
	if (count == 0) {
		put_text(canvas, box, first_address(readings), LINE,
		         canvas->shape == SHAPE_BAND ? LEFT : CENTER, WHITE);
		return;
	}
	box = middle(box, box.height - room.height - gap);
	for (int i = 0; i < count; i++)
		put_block(canvas, cut_top(&box, blocks[i].count * blocks[i].size, gap), &blocks[i],
		          i == 0 ? WHITE : GREY);
}

static void draw_strip(struct canvas *canvas, const struct readings *readings, const char *name)
{
	struct box box = canvas->panel, line = cut_top(&box, box.height / 2, 0);

	cut_icon(canvas, &line, "server", BLUE);
	put_fitted(canvas, line, name, LEFT, BLUE);
	cut_icon(canvas, &box, "network", GREY);
	put_fitted(canvas, box, first_address(readings), LEFT, WHITE);
}

void draw_host(struct canvas *canvas, const struct view *view)
{
	const struct readings *readings = view->readings;
	const struct words name = host_name(readings);

	if (canvas->shape == SHAPE_STRIP) {
		draw_strip(canvas, readings, name.text);
		return;
	}

	struct box body = put_heading(canvas, "server", BLUE, name.text, CLOCK_ASIDE);
	if (canvas->shape == SHAPE_TALL)
		put_clock(canvas, cut_bottom(&body, LARGE_LINE, 2), LARGE_LINE, CENTER);
	put_addresses(canvas, body, readings);
}
