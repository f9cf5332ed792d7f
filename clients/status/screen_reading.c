/* One reading, large, with its history or a bar. */
#include <math.h>
#include <sys/param.h>

#include "clients/status/screens.h"

/* Without a `history`, a bar. */
static void put_graph(struct canvas *canvas, struct box box, const struct meter *meter,
                      const struct series *history)
{
	if (history)
		put_chart(canvas, box, *history, meter->color);
	else
		put_bar(canvas, middle(box, MIN(box.height, 12)), meter->value, meter->color);
}

/* Each of these returns the room for the graph. */

static struct box draw_strip(struct canvas *canvas, const struct meter *meter)
{
	struct box box = canvas->panel;

	put_icon(canvas, cut_left(&box, LARGE_ICON, ICON_GAP), meter->icon, meter->color);
	put_fitted(canvas, cut_left(&box, text_width(4, WIDE_LINE), 3), meter->text.text, LEFT,
	           WHITE);
	return box;
}

static struct box draw_band(struct canvas *canvas, const struct meter *meter)
{
	struct box box = canvas->panel, left = cut_left(&box, text_width(4, LARGE_LINE), 6);
	struct box line = cut_top(&left, LINE, 2);

	cut_icon(canvas, &line, meter->icon, meter->color);
	put_text(canvas, line, meter->label, LINE, LEFT, meter->color);
	put_fitted(canvas, left, meter->text.text, LEFT, WHITE);
	if (*meter->detail.text)
		put_fitted(canvas, cut_top(&box, LINE, 2), meter->detail.text, RIGHT, GREY);
	return box;
}

/* A bar would only repeat the gauge, and gets no room. */
static struct box draw_gauge(struct canvas *canvas, struct box box, const struct meter *meter,
                             bool has_history)
{
	const int height = MIN(box.width, box.height / 2), inside = MAX(height * 5 / 8, 20);

	if (!has_history)
		box = middle(box, height + LINE + 4);

	struct box gauge = cut_top(&box, height, 0);
	put_gauge(canvas, gauge, meter->value, meter->color);
	cut_top(&gauge, height / 8, 0);
	cut_left(&gauge, (gauge.width - inside) / 2, 0);
	put_fitted(canvas, middle(cut_left(&gauge, inside, 0), WIDE_LINE), meter->text.text, CENTER,
	           WHITE);
	if (*meter->detail.text)
		put_fitted(canvas, cut_top(&box, LINE, 4), meter->detail.text, CENTER, GREY);
	else
		cut_top(&box, 4, 0);
	return box;
}

static struct box draw_headed(struct canvas *canvas, const struct meter *meter, bool has_history)
{
	const int room = canvas->panel.width - ICON - ICON_GAP;
	const bool title_fits = text_width(text_length(meter->title), LINE) <= room;
	struct box box = put_heading(canvas, meter->icon, meter->color,
	                             title_fits ? meter->title : meter->label, "");

	if (canvas->shape == SHAPE_TALL)
		return draw_gauge(canvas, box, meter, has_history);

	const int size = box.height >= 32 ? LARGE_LINE : LINE;
	struct box line = cut_top(&box, size, 1);
	put_text(canvas, cut_left(&line, text_width(text_length(meter->text.text), size), 4),
	         meter->text.text, size, LEFT, WHITE);
	if (text_width(text_length(meter->detail.text), LINE) <= line.width)
		put_text(canvas, cut_bottom(&line, MIN(size, 14), 0), meter->detail.text, LINE,
		         RIGHT, GREY);
	return box;
}

static void draw(struct canvas *canvas, const struct meter *meter, const struct series *history)
{
	if (isnan(meter->value))
		return;
	if (canvas->shape == SHAPE_STRIP)
		put_graph(canvas, draw_strip(canvas, meter), meter, history);
	else if (canvas->shape == SHAPE_BAND)
		put_graph(canvas, draw_band(canvas, meter), meter, history);
	else
		put_graph(canvas, draw_headed(canvas, meter, history), meter, history);
}

void draw_cpu(struct canvas *canvas, const struct view *view)
{
	const struct meter meter = meter_of(view, SUBJECT_CPU);

	draw(canvas, &meter, &(struct series){ "cpu", "area", meter.value, 0, 100 });
}

void draw_memory(struct canvas *canvas, const struct view *view)
{
	const struct meter meter = meter_of(view, SUBJECT_MEMORY);

	draw(canvas, &meter, NULL);
}

void draw_temperature(struct canvas *canvas, const struct view *view)
{
	const struct meter meter = meter_of(view, SUBJECT_TEMPERATURE);

	/* A range that followed the history would blow a sensor's noise up to full height. */
	draw(canvas, &meter,
	     &(struct series){ "celsius", "area", meter.value, fmin(meter.value - 10, 30),
	                       fmax(meter.value + 10, 85) });
}

void draw_disk(struct canvas *canvas, const struct view *view, enum subject disk)
{
	const struct meter meter = meter_of(view, disk);

	draw(canvas, &meter, NULL);
}
