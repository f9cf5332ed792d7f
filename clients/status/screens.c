/* What the screens share. */
#include "clients/status/screens.h"

#include <math.h>
#include <string.h>
#include <sys/param.h>

const struct screen screens[SCREEN_COUNT] = {
	{ "host", draw_host },       { "overview", draw_overview },
	{ "cpu", draw_cpu },         { "memory", draw_memory },
	{ "disk", draw_disks },      { "temperature", draw_temperature },
	{ "network", draw_network }, { "system", draw_system },
};

static struct meter describe(const struct readings *readings, enum subject subject)
{
	switch (subject) {
	case SUBJECT_TEMPERATURE:
		return (struct meter){ "temperature", CORAL, "Temperature", "Temp",
			               .text = say("%.0f°C", readings->celsius) };
	case SUBJECT_MEMORY:
		return (struct meter){ "memory", VIOLET, "Memory", "RAM",
			               .detail = say_space(readings->memory) };
	case SUBJECT_CPU:
		return (struct meter){ "cpu", GREEN, "CPU", "CPU",
			               .detail = isnan(readings->load)
			                                 ? say("%s", "")
			                                 : say("load %.*f",
			                                       readings->load < 9.995 ? 2 : 1,
			                                       readings->load) };
	case SUBJECT_UNITS:
		return (struct meter){ "error", RED, "Units", "Units",
			               .text = say("%d failed", readings->units.count) };
	default:
		return (struct meter){ "disk", AMBER, "Disk", "Disk",
			               .detail = say_space(
					       readings->disks[subject - SUBJECT_DISK].space) };
	}
}

struct meter meter_of(const struct view *view, enum subject subject)
{
	struct meter meter = describe(view->readings, subject);

	meter.value = subject_value(subject, view->readings);
	if (!*meter.text.text)
		meter.text = say_percent(meter.value);
	if (view->alerts->of[subject].active)
		meter.color = RED;
	return meter;
}

struct words host_name(const struct readings *readings)
{
	const int length = (int)strcspn(readings->host, ".");

	return length ? say("%.*s", length, readings->host) : say("Host");
}

void cut_icon(struct canvas *canvas, struct box *line, const char *icon, const char *color)
{
	put_icon(canvas, middle(cut_left(line, ICON, ICON_GAP), ICON), icon, color);
}

/* A heading of 16 rows ends where the yellow of a two-colour panel does. */
struct box put_heading(struct canvas *canvas, const char *icon, const char *color,
                       const char *title, const char *aside)
{
	const bool roomy = canvas->panel.height >= 56;
	struct box body = canvas->panel, line = cut_top(&body, roomy ? 12 : LINE, 0);
	const int aside_width = text_width(text_length(aside ? aside : "00:00"), LINE);

	put_rect(canvas, cut_top(&body, 1, roomy ? 3 : 1), true, FAINT);
	cut_icon(canvas, &line, icon, color);
	if (text_width(text_length(title) + 1, LINE) + aside_width <= line.width) {
		const struct box right = cut_right(&line, aside_width, 0);

		if (aside)
			put_text(canvas, right, aside, LINE, RIGHT, GREY);
		else if (canvas->shape != SHAPE_TALL)
			put_clock(canvas, right, LINE, RIGHT);
	}
	put_text(canvas, line, title, LINE, LEFT, color);
	return body;
}

static struct words short_unit_name(const char *name)
{
	const char *suffix = strrchr(name, '.');

	if (suffix && strcmp(suffix, ".service") == 0)
		return say("%.*s", (int)(suffix - name), name);
	return say("%s", name);
}

void put_unit_names(struct canvas *canvas, struct box box, const struct failed_units *units,
                    enum align align)
{
	const int named = MIN(units->count, MAX_UNITS), size = MIN(box.height, LINE);
	int next = 0;

	for (; next < named - 1 && box.height >= 2 * LINE; next++)
		put_text(canvas, cut_top(&box, LINE, 0), short_unit_name(units->names[next]).text,
		         LINE, align, WHITE);
	if (next == named || box.height < ICON)
		return;

	/* The last line stands for the rest too. */
	struct words last = short_unit_name(units->names[next]);
	if (units->count > next + 1)
		last = say("%s +%d", last.text, units->count - next - 1);
	put_text(canvas, cut_top(&box, size, 0), last.text, size, align, WHITE);
}
