/* The uptime, and systemd's failed units. */
#include <sys/param.h>

#include "clients/status/screens.h"

/* An icon and a text, centred together. */
static void put_verdict(struct canvas *canvas, struct box line, const struct failed_units *units)
{
	const char *color = units->count ? RED : GREEN;
	const int size = MIN(line.height, LINE);
	struct words text =
		units->count ? say("%d unit%s failed", units->count, units->count == 1 ? "" : "s")
			     : say("all units OK");

	if (ICON + ICON_GAP + text_width(text_length(text.text), size) > line.width)
		text = units->count ? say("%d failed", units->count) : say("units OK");
	if (canvas->shape != SHAPE_STRIP && canvas->shape != SHAPE_BAND) {
		const int spare =
			line.width - ICON - ICON_GAP - text_width(text_length(text.text), size);

		cut_left(&line, MAX(spare, 0) / 2, 0);
	}
	cut_icon(canvas, &line, units->count ? "error" : "ok", color);
	put_text(canvas, line, text.text, size, LEFT, color);
}

static void draw_low(struct canvas *canvas, const struct readings *readings)
{
	struct box box = canvas->panel;
	struct box line = readings->units.known ? cut_top(&box, box.height / 2, 0)
	                                        : middle(box, MIN(box.height, LARGE_LINE));

	cut_icon(canvas, &line, "clock", BLUE);
	put_fitted(canvas, line, say("up %s", say_duration(readings->uptime).text).text, LEFT,
	           WHITE);
	if (readings->units.known)
		put_verdict(canvas, box, &readings->units);
}

void draw_system(struct canvas *canvas, const struct view *view)
{
	const struct failed_units *units = &view->readings->units;
	const struct words uptime = say_duration(view->readings->uptime);

	if (canvas->shape == SHAPE_STRIP || canvas->shape == SHAPE_BAND) {
		draw_low(canvas, view->readings);
		return;
	}

	struct box box = put_heading(canvas, "clock", BLUE, "Uptime", "");
	const int verdict = units->known ? LINE + 4 : 0;
	const int room = MAX(box.height - verdict - LARGE_LINE - 2, 0);
	const int names = MIN(MIN(units->count, MAX_UNITS), room / LINE) * LINE;
	const int size =
		text_size(text_length(uptime.text),
	                  (struct box){ .width = box.width,
	                                .height = MIN(box.height - verdict - names, HUGE_LINE) });

	box = middle(box, size + verdict + names);
	put_text(canvas, cut_top(&box, size, 2), uptime.text, size, CENTER, WHITE);
	if (units->known)
		put_verdict(canvas, cut_top(&box, LINE, 2), units);
	put_unit_names(canvas, box, units, CENTER);
}
