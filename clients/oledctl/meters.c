/* bar and chart: numbers, under a heading that gives the newest. */
#include "clients/oledctl/oledctl.h"

#include <limits.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

#define SPACES " \t\n"

struct reading {
	json_t *values;
	double newest;
	bool is_percent; /* it was written with the sign */
};

static const struct flag heading_flags[] = {
	{ "label", FLAG_STRING, "TEXT", "what is measured" },
	{ "unit", FLAG_STRING, "TEXT", "what follows the number, such as °C" },
	{ 0 },
};

static const struct flag bar_flags[] = {
	{ "low", FLAG_NUMBER, "NUMBER", "the value of an empty bar (default: 0)" },
	{ "high", FLAG_NUMBER, "NUMBER", "the value of a full bar (default: 100)" },
	{ "color", FLAG_STRING, "COLOR", "the bar's colour: a name, or #rrggbb" },
	{ 0 },
};

static const struct flag chart_flags[] = {
	{ "low", FLAG_NUMBER, "NUMBER", "the value at the bottom (default: from the data)" },
	{ "high", FLAG_NUMBER, "NUMBER", "the value at the top (default: from the data)" },
	{ "style", FLAG_STRING, "line|area|bars", "how the values are drawn (default: area)" },
	{ "color", FLAG_STRING, "COLOR", "the chart's colour: a name, or #rrggbb" },
	{ 0 },
};

static enum status add_value(const struct call *call, const char *word, struct reading *reading)
{
	char *end;

	reading->newest = strtod(word, &end);
	reading->is_percent = *end == '%';
	if (end == word || end[reading->is_percent] || !isfinite(reading->newest))
		return call_fail(call, input_blame(call), "\"%.40s\" is not a number; %s", word,
		                 end > word && *end == ','
		                         ? "write 1234.5, with spaces between numbers"
		                         : "words go in --label and --unit");
	if (json_array_append_new(reading->values, json_real(reading->newest)) < 0)
		return call_out_of_memory(call);
	return STATUS_OK;
}

/* The caller releases the reading's values. */
static enum status read_values(const struct call *call, struct reading *reading)
{
	char *text;
	enum status status = input_text(call, &text);

	*reading = (struct reading){ .values = json_array() };
	for (char *rest = text, *word; status == STATUS_OK && (word = strsep(&rest, SPACES));)
		if (*word)
			status = add_value(call, word, reading);
	free(text);
	if (status == STATUS_OK && json_array_size(reading->values) == 0)
		return call_fail(call, input_blame(call), "expected a number, and got nothing");
	return status;
}

/* Three digits are as many as a glance takes in, but whole numbers are not rounded. */
static json_t *format_value(double value, const char *unit)
{
	const bool is_long = fabs(value) >= 100 && fabs(value) < 1e9;

	return json_sprintf(is_long ? "%.0f%s" : "%.3g%s", value, unit);
}

static json_t *heading_text(json_t *text, const char *align, int weight)
{
	return json_pack("{ss so ss ss ss ss si}", "type", "text", "text", text, "size", "fit",
	                 "align", align, "valign", "middle", "overflow", "scroll", "weight", weight);
}

static json_t *heading(const struct call *call, const struct reading *reading, bool is_percent)
{
	const char *unit = option_text(call, "unit", is_percent || reading->is_percent ? "%" : "");
	json_t *value = format_value(reading->newest, unit), *label = option(call, "label");

	if (!label)
		return heading_text(value, "center", 1);
	return json_pack("{ss si s[oo]}", "type", "row", "gap", 4, "items",
	                 heading_text(json_incref(label), "left", 1),
	                 heading_text(value, "right", 1));
}

static enum status show(const struct call *call, const char *name, json_t *top, json_t *bottom)
{
	return layer_show(call, json_pack("{ss ss s[{ss si s[oo]}]}", "op", "draw", "name", name,
	                                  "items", "type", "column", "gap", 1, "items", top, bottom));
}

static enum status show_bar(const struct call *call, const struct reading *reading)
{
	if (json_array_size(reading->values) > 1)
		return call_fail(call, input_blame(call), "a bar shows one number, not %zu",
		                 json_array_size(reading->values));

	json_t *bar = json_pack("{ss sf ss}", "type", "bar", "value", reading->newest, "height",
	                        "35%");
	return show(call, call->command->name,
	            heading(call, reading, !option(call, "low") && !option(call, "high")),
	            options_into(bar, call, bar_flags));
}

static enum status show_chart(const struct call *call, const struct reading *reading)
{
	const bool appends = json_array_size(reading->values) == 1;
	json_t *chart = json_pack("{ss ss sO si}", "type", "chart", "style", "area",
	                          appends ? "value" : "values",
	                          appends ? json_array_get(reading->values, 0) : reading->values,
	                          "weight", 2);

	/* Charts of different things must not share a history. */
	return show(call, option_text(call, "label", call->command->name),
	            heading(call, reading, false), options_into(chart, call, chart_flags));
}

static enum status run_meter(struct call *call)
{
	struct reading reading;
	enum status status = read_values(call, &reading);

	if (status == STATUS_OK)
		status = (call->command == &bar_command ? show_bar : show_chart)(call, &reading);
	json_decref(reading.values);
	return status;
}

const struct command bar_command = {
	.name = "bar",
	.operands = "VALUE",
	.min_operands = 1,
	.max_operands = INT_MAX, /* for a better message about `bar 68 Disk` */
	.summary = "show a number as a bar",
	.details = "Shows VALUE, or standard input for '-', as a number and a bar. Without --low or\n"
		   "--high it is a percentage.",
	.examples = "oledctl bar 68 --label Disk\n"
		    "df --output=pcent / | tail -1 | oledctl bar - --label Disk --name disk\n"
		    "oledctl bar 47.5 --label CPU --unit °C --low 20 --high 85 --name heat",
	.flags = { heading_flags, bar_flags, layer_flags },
	.run = run_meter,
};

const struct command chart_command = {
	.name = "chart",
	.operands = "VALUE...",
	.min_operands = 1,
	.max_operands = INT_MAX,
	.summary = "add a number to a chart",
	.details = "Adds VALUE, or standard input for '-', to a chart whose history the daemon\n"
		   "keeps. Several values replace the history. The label is the default --name.",
	.examples = "oledctl chart 0.7 --label Load\n"
		    "cut -d' ' -f1 /proc/loadavg | oledctl chart - --label Load --low 0\n"
		    "oledctl chart 3 1 4 1 5 9 2 6 --style bars",
	.flags = { heading_flags, chart_flags, layer_flags },
	.run = run_meter,
};
