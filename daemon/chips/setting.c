#include "daemon/chips/setting.h"

#include <errno.h>

#include "daemon/chips/family.h"

static const char *const com_layouts[] = {
	[COM_SEQUENTIAL] = "sequential",
	[COM_ALTERNATE] = "alternate",
	[COM_SEQUENTIAL_SWAPPED] = "sequential-swapped",
	[COM_ALTERNATE_SWAPPED] = "alternate-swapped",
	NULL,
};

static const char *const color_orders[] = { [COLOR_RGB] = "rgb", [COLOR_BGR] = "bgr", NULL };

const struct setting settings[SETTING_COUNT] = {
	[SETTING_CONTRAST] = { "contrast", "segment current", TYPE_INT, .live = true },
	[SETTING_INVERT] = { "invert", "swap lit and dark pixels", TYPE_BOOL, .live = true },
	[SETTING_POWER] = { "power", "display on", TYPE_BOOL, .live = true },
	[SETTING_DIM] = { "dim", "a quarter of the contrast", TYPE_BOOL, .live = true },
	[SETTING_COLUMN_OFFSET] = { "column_offset", "RAM column of the leftmost pixel", TYPE_INT,
	                            .live = false },
	[SETTING_SEGMENT_REMAP] = { "segment_remap", "drive the columns in reverse", TYPE_BOOL,
	                            .live = false },
	[SETTING_COM_REVERSE] = { "com_reverse", "drive the rows in reverse", TYPE_BOOL,
	                          .live = false },
	[SETTING_COM_LAYOUT] = { "com_layout", "how the rows are wired to the COM pins", TYPE_WORD,
	                         .words = com_layouts },
	[SETTING_MULTIPLEX] = { "multiplex", "rows that are scanned", TYPE_INT, .live = false },
	[SETTING_ROW_OFFSET] = { "row_offset", "shift of the rows along the COM pins", TYPE_INT,
	                         .live = false },
	[SETTING_CLOCK] = { "clock", "oscillator and divider register", TYPE_INT, .live = false },
	[SETTING_PRECHARGE] = { "precharge", "pre-charge period register", TYPE_INT,
	                        .live = false },
	[SETTING_LS_PIN] = { "ls_pin", "the LS pin is high: 132 column addresses", TYPE_BOOL,
	                     .live = false },
	[SETTING_VCOMH] = { "vcomh", "COM deselect level register", TYPE_INT, .live = false },
	[SETTING_COLOR_DEPTH] = { "color_depth", "bits a pixel: 16 (65k colours) or 8 (256)",
	                          TYPE_INT, .live = false },
	[SETTING_COLOR_ORDER] = { "color_order", "how red and blue are wired", TYPE_WORD,
	                          .words = color_orders },
};

bool setting_range(const struct chip *chip, enum setting_id id, struct setting_range *range)
{
	const struct setting_rule *rule = &chip->rules[id];

	*range = (struct setting_range){ .min = rule->min, .max = rule->max };
	return rule->form != FORM_ABSENT;
}

void setting_get(const struct chip_setup *setup, enum setting_id id, struct setting_value *value)
{
	*value = (struct setting_value){ .number = setup->value[id] };
}

static bool rule_accepts(const struct setting_rule *rule, double number)
{
	/* The range comes first: it keeps NaN and huge numbers from the conversion. */
	return number >= rule->min && number <= rule->max && number == (int)number &&
	       (!rule->valid || rule->valid((int)number));
}

int setting_assign(struct chip_setup *setup, enum setting_id id, const struct setting_value *value,
                   char *cause, size_t cause_size)
{
	const struct chip *chip = setup->chip;
	const struct setting_rule *rule = &chip->rules[id];

	if (rule->form == FORM_ABSENT)
		return chip_refuse(-ENOTSUP, cause, cause_size, "the %s has no such setting",
		                   chip->name);
	if (!rule_accepts(rule, value->number))
		return chip_refuse(-EINVAL, cause, cause_size,
		                   "the %s takes a whole number from %d to %d%s, not %.10g",
		                   chip->name, rule->min, rule->max,
		                   rule->proviso ? rule->proviso : "", value->number);
	setup->value[id] = (int)value->number;
	return 0;
}
