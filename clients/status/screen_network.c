/* Traffic in and out. */
#include <math.h>
#include <sys/param.h>

#include "clients/status/screens.h"

enum { RATE_LENGTH = sizeof("1.2M/s") - 1 };

static void put_direction(struct canvas *canvas, struct box box, const char *name, double rate,
                          const char *color)
{
	const int size = MIN(box.height, LINE),
		  width = ICON + ICON_GAP + text_width(RATE_LENGTH, size);
	const bool stacked = box.width < width + 24 && box.height >= LINE + 6;
	struct box line = stacked ? cut_top(&box, LINE, 1) : cut_left(&box, width, 4);

	cut_icon(canvas, &line, name, color);
	put_text(canvas, line, say("%s/s", say_size(rate).text).text, size, RIGHT, WHITE);
	if (box.height <= ICON)
		cut_top(&box, 1, 0);
	put_chart(canvas, box, (struct series){ name, "area", round(rate), 0, NAN }, color);
}

void draw_network(struct canvas *canvas, const struct view *view)
{
	const struct readings *readings = view->readings;
	struct box box = canvas->panel;
	const int gap = canvas->shape == SHAPE_STRIP ? 0 : canvas->shape == SHAPE_TALL ? 8 : 2;

	if (isnan(readings->down))
		return;
	if (canvas->shape == SHAPE_FULL)
		box = put_heading(canvas, "network", BLUE, "Network", readings->interface);
	else if (canvas->shape == SHAPE_TALL)
		box = put_heading(canvas, "network", BLUE, readings->interface, "");
	put_direction(canvas, cut_top(&box, (box.height - gap) / 2, gap), "down", readings->down,
	              BLUE);
	put_direction(canvas, box, "up", readings->up, VIOLET);
}
