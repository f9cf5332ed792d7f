/* Several readings side by side: the overview, and the disks. */
#include <math.h>
#include <string.h>
#include <sys/param.h>

#include "clients/status/screens.h"

enum { MAX_METERS = 4, VALUE_LENGTH = 4, COLUMN_GAP = 6, THIN_BAR = 3, SHORTEST_BAR = 16 };

/* Any closer, and a bar would seem to belong to the line below it. */
enum { TILE_PITCH = 18 };

struct meters {
	struct meter list[MAX_METERS];
	int count;
};

static struct meter *add(struct meters *meters, const struct view *view, enum subject subject)
{
	struct meter *meter = &meters->list[meters->count];

	*meter = meter_of(view, subject);
	meters->count += !isnan(meter->value);
	return meter;
}

static void cut_value(struct canvas *canvas, struct box *line, const struct meter *meter, int size)
{
	const int width = text_width(MAX(text_length(meter->text.text), VALUE_LENGTH), size);

	put_text(canvas, cut_right(line, width, 2), meter->text.text, size, RIGHT, WHITE);
}

/* Icon, label, bar and value in one line. Where room is short, the label or the bar. */
static void put_row(struct canvas *canvas, struct box line, const struct meter *meter)
{
	const int size = MIN(line.height, LINE);

	if (meter->icon)
		cut_icon(canvas, &line, meter->icon, meter->color);
	if (meter->icon && line.width < text_width(VALUE_LENGTH, size) + SHORTEST_BAR) {
		put_text(canvas, line, meter->text.text, size, LEFT, WHITE);
		return;
	}
	cut_value(canvas, &line, meter, size);
	if (line.width >= 56 || !meter->icon) {
		const int width = text_width(meter->icon ? 4 : 6, size);

		put_text(canvas, cut_left(&line, MIN(width, line.width), 4), meter->label, size,
		         LEFT, GREY);
	}
	if (line.width >= SHORTEST_BAR)
		put_bar(canvas, middle(line, THIN_BAR), meter->value, meter->color);
}

/* The same, with the bar beneath. */
static void put_tile(struct canvas *canvas, struct box box, const struct meter *meter)
{
	const int bar = box.height >= 20 ? 7 : THIN_BAR;

	box = middle(box, MIN(box.height, LINE + 2 + bar));
	put_bar(canvas, cut_bottom(&box, bar, 1), meter->value, meter->color);
	if (meter->icon)
		cut_icon(canvas, &box, meter->icon, meter->color);
	cut_value(canvas, &box, meter, LINE);
	if (box.width >= text_width(4, LINE))
		put_text(canvas, box, meter->label, LINE, LEFT, GREY);
}

static void put_grid(struct canvas *canvas, struct box box, const struct meters *meters,
                     int columns, int gap)
{
	const int rows = (meters->count + columns - 1) / columns;
	const int width = (box.width + COLUMN_GAP) / columns, height = (box.height + gap) / rows;

	for (int i = 0; i < meters->count; i++) {
		const struct box cell = { box.x + i % columns * width, box.y + i / columns * height,
			                  width - COLUMN_GAP, height - gap };

		(height >= TILE_PITCH ? put_tile : put_row)(canvas, cell, &meters->list[i]);
	}
}

static void put_meters(struct canvas *canvas, const struct meters *meters, const char *icon,
                       const char *color, const char *title)
{
	if (canvas->shape == SHAPE_STRIP || canvas->shape == SHAPE_BAND)
		put_grid(canvas, canvas->panel, meters, meters->count > 2 ? 2 : 1,
		         canvas->shape == SHAPE_BAND ? 4 : 0);
	else if (canvas->shape == SHAPE_SMALL)
		put_grid(canvas, canvas->panel, meters, 1, 0);
	else
		put_grid(canvas, put_heading(canvas, icon, color, title, CLOCK_ASIDE), meters, 1,
		         0);
}

static enum subject fullest_disk(const struct readings *readings)
{
	const struct disk *disks = readings->disks;
	int fullest = 0;

	for (int i = 1; i < MAX_DISKS; i++)
		if (!disks[fullest].found ||
		    space_percent(disks[i].space) > space_percent(disks[fullest].space))
			fullest = i;
	return SUBJECT_DISK + fullest;
}

void draw_overview(struct canvas *canvas, const struct view *view)
{
	struct meters meters = { .count = 0 };

	add(&meters, view, SUBJECT_CPU);
	add(&meters, view, SUBJECT_MEMORY);
	add(&meters, view, fullest_disk(view->readings));
	add(&meters, view, SUBJECT_TEMPERATURE)->text = say("%.0f°", view->readings->celsius);
	if (meters.count > 0)
		put_meters(canvas, &meters, "server", BLUE, host_name(view->readings).text);
}

void draw_disks(struct canvas *canvas, const struct view *view)
{
	struct meters meters = { .count = 0 };
	int last = 0;

	for (int i = 0; i < MAX_DISKS; i++) {
		const struct disk *disk = &view->readings->disks[i];
		const char *slash = strrchr(disk->path, '/');
		struct meter *meter = add(&meters, view, SUBJECT_DISK + i);

		/* Only their names tell them apart. */
		meter->icon = NULL;
		meter->label = slash && slash[1] ? slash + 1 : disk->path;
		if (disk->found)
			last = i;
	}
	if (meters.count == 1)
		draw_disk(canvas, view, SUBJECT_DISK + last);
	else if (meters.count > 1)
		put_meters(canvas, &meters, "disk", AMBER, "Disks");
}
