/* What all families share: the setup, the table-driven registers, and the order of the supplies. */
#include "daemon/chips/chip.h"

#include <assert.h>
#include <errno.h>
#include <stdarg.h>
#include <stdio.h>
#include <string.h>
#include <strings.h>

#include "daemon/chips/family.h"

enum {
	SUPPLY_RISE_NS = 20000000,  /* our allowance: the datasheets only say "stable" */
	SUPPLY_FALL_NS = 100000000, /* tOFF, typical */
};

enum { STATUS_DISPLAY_OFF = 1 << 6 };

int chip_refuse(int error, char *cause, size_t cause_size, const char *format, ...)
{
	va_list arguments;

	va_start(arguments, format);
	vsnprintf(cause, cause_size, format, arguments);
	va_end(arguments);
	return error;
}

const struct chip *chip_at(size_t index)
{
	return index < chip_count ? &chips[index] : NULL;
}

bool chip_status_display_off(const struct chip *chip, uint8_t status)
{
	return chip->has_status && status & STATUS_DISPLAY_OFF;
}

bool chip_reads_ram(const struct chip *chip, enum chip_port port)
{
	return chip->ports & port & (PORT_8080 | PORT_6800 | chip->serial_read_ports);
}

static const struct chip *find_chip(const char *name)
{
	for (size_t i = 0; i < chip_count; i++)
		if (strcasecmp(chips[i].name, name) == 0)
			return &chips[i];
	return NULL;
}

static int refuse_name(const char *name, char *cause, size_t cause_size)
{
	size_t used = (size_t)snprintf(cause, cause_size, "\"%.40s\" is not a known panel:", name);

	for (size_t i = 0; i < chip_count && used < cause_size; i++)
		used += (size_t)snprintf(cause + used, cause_size - used, "%s %s",
		                         i == 0 ? " try" : ",", chips[i].name);
	return -EINVAL;
}

int chip_setup_init(struct chip_setup *setup, const char *name, int width, int height, char *cause,
                    size_t cause_size)
{
	const struct chip *chip = find_chip(name);

	if (!chip)
		return refuse_name(name, cause, cause_size);
	width = width ? width : chip->usual_width;
	height = height ? height : chip->usual_height;
	if (width < 1 || width > chip->columns || height < 1 || height > chip->rows)
		return chip_refuse(-EINVAL, cause, cause_size,
		                   "the %s drives 1x1 to %dx%d pixels, not %dx%d", chip->name,
		                   chip->columns, chip->rows, width, height);

	*setup = (struct chip_setup){ .chip = chip, .width = width, .height = height };
	for (int id = 0; id < SETTING_COUNT; id++)
		setup->value[id] = chip->rules[id].initial;

	int fewest_rows = chip->rules[SETTING_MULTIPLEX].min;

	setup->value[SETTING_MULTIPLEX] = height > fewest_rows ? height : fewest_rows;
	setup->value[SETTING_COLUMN_OFFSET] = (chip->columns - width) / 2;
	return 0;
}

static const char *port_name(enum chip_port port)
{
	switch (port) {
	case PORT_I2C:
		return "I2C";
	case PORT_SPI:
		return "4-wire SPI";
	case PORT_SPI3:
		return "3-wire SPI";
	case PORT_8080:
		return "8080";
	case PORT_6800:
		return "6800";
	}
	return "such";
}

int chip_setup_check(const struct chip_setup *setup, char *cause, size_t cause_size)
{
	const struct chip *chip = setup->chip;
	int offset = setup->value[SETTING_COLUMN_OFFSET];
	int multiplex = setup->value[SETTING_MULTIPLEX];

	if (!(chip->ports & setup->port))
		return chip_refuse(-EINVAL, cause, cause_size, "the %s has no %s port", chip->name,
		                   port_name(setup->port));
	if (offset + setup->width > chip->columns)
		return chip_refuse(-EINVAL, cause, cause_size,
		                   "%d columns at offset %d do not fit the %d of the %s",
		                   setup->width, offset, chip->columns, chip->name);
	if (multiplex < setup->height)
		return chip_refuse(-EINVAL, cause, cause_size,
		                   "a multiplex of %d cannot scan %d rows of glass", multiplex,
		                   setup->height);
	return 0;
}

struct ram_shape chip_ram_shape(const struct chip_setup *setup)
{
	const struct chip *chip = setup->chip;

	return (struct ram_shape){
		.columns = chip->columns,
		.lines = chip->rows / chip->family->line_rows,
		.cell_bytes = chip->color ? setup->value[SETTING_COLOR_DEPTH] / 8 : 1,
		.line_rows = chip->family->line_rows,
	};
}

int64_t chip_frame_ns(const struct chip_setup *setup)
{
	return setup->chip->family->frame_ns(setup);
}

static void raise_supply(struct script *script, enum step_kind supply)
{
	script_pin(script, supply, true);
	script_wait(script, SUPPLY_RISE_NS);
}

void chip_wake(const struct chip_setup *setup, struct script *script)
{
	const struct chip *chip = setup->chip;

	if (setup->has_vdd)
		raise_supply(script, STEP_VDD);
	if (!setup->has_reset) {
		chip->family->recover(setup, script);
		return;
	}
	script_pin(script, STEP_RESET, true);
	script_wait(script, chip->reset_ns);
	script_pin(script, STEP_RESET, false);
	script_wait(script, chip->reset_ns);
}

static void write_setting(const struct setting_rule *rule, int value, struct script *script)
{
	uint8_t bits = (uint8_t)(rule->base + (value << rule->shift));

	if (rule->form == FORM_OPCODE)
		COMMAND(script, rule->opcode | bits);
	else if (rule->form == FORM_ARGUMENT)
		COMMAND(script, rule->opcode, bits);
}

/* Those that differ, or all if `from` is NULL. */
static void write_registers(const struct chip_setup *from, const struct chip_setup *to,
                            struct script *script)
{
	for (int id = 0; id < SETTING_COUNT; id++)
		if (!from || from->value[id] != to->value[id])
			write_setting(&to->chip->rules[id], to->value[id], script);
	to->chip->family->registers(from, to, script);
}

void chip_configure(const struct chip_setup *setup, struct script *script)
{
	script_command(script, setup->chip->fixed_registers, setup->chip->fixed_length);
	write_registers(NULL, setup, script);
}

void chip_relight(const struct chip_setup *setup, struct script *script)
{
	setup->chip->family->display(setup, setup->value[SETTING_POWER], script);
}

void chip_light(const struct chip_setup *setup, struct script *script)
{
	if (!setup->value[SETTING_POWER])
		return;
	if (setup->has_vcc)
		raise_supply(script, STEP_VCC);
	chip_relight(setup, script);
	script_wait(script, setup->chip->light_ns);
}

static void darken(const struct chip_setup *setup, struct script *script)
{
	setup->chip->family->display(setup, false, script);
	if (setup->has_vcc)
		script_pin(script, STEP_VCC, false);
}

void chip_change(const struct chip_setup *from, const struct chip_setup *to, struct script *script)
{
	bool was_on = from->value[SETTING_POWER], on = to->value[SETTING_POWER];

	if (was_on && !on)
		darken(to, script);
	write_registers(from, to, script);
	if (!was_on)
		chip_light(to, script);
	else if (on && from->value[SETTING_DIM] != to->value[SETTING_DIM])
		chip_relight(to, script);
}

void chip_shut_down(const struct chip_setup *setup, struct script *script)
{
	darken(setup, script);
	if (setup->has_vdd) {
		script_wait(script, SUPPLY_FALL_NS);
		script_pin(script, STEP_VDD, false);
	}
}

void chip_aim(const struct chip_setup *setup, struct ram_cursor *cursor,
              const struct ram_write *write, struct script *script)
{
	const struct chip *chip = setup->chip;
	struct ram_shape shape = chip_ram_shape(setup);

	assert(chip->addressing & 1U << write->addressing);
	assert(write->addressing != ADDRESS_PAGE || write->lines == 1);
	assert(write->column >= 0 && write->columns > 0 && write->line >= 0 && write->lines > 0);
	assert(write->column + write->columns <= shape.columns);
	assert(write->line + write->lines <= shape.lines);

	chip->family->address(chip, cursor, write, script);
}

void chip_write(const struct chip_setup *setup, struct ram_cursor *cursor,
                const struct ram_write *write, const uint8_t *ram, struct script *script)
{
	struct ram_shape shape = chip_ram_shape(setup);
	size_t cell = (size_t)shape.cell_bytes, stride = (size_t)shape.columns * cell;

	chip_aim(setup, cursor, write, script);
	ram += write->line * stride + write->column * cell;
	if (write->addressing == ADDRESS_VERTICAL) {
		for (int column = 0; column < write->columns; column++)
			for (int line = 0; line < write->lines; line++)
				script_data(script, ram + line * stride + column * cell, cell);
	} else {
		for (int line = 0; line < write->lines; line++)
			script_data(script, ram + line * stride, write->columns * cell);
	}
}
