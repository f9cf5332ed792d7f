/* The encoder for monochrome chips, whose RAM is in pages. Sections are the SSD1305 datasheet's. */
#include "daemon/chips/family.h"

enum opcode {
	COLUMN_LOW = 0x00,
	COLUMN_HIGH = 0x10,
	ADDRESSING_MODE = 0x20,
	COLUMN_WINDOW = 0x21,
	PAGE_WINDOW = 0x22,
	STOP_SCROLL = 0x2e,
	START_LINE = 0x40,
	SCROLL_AREA = 0xa3,
	MULTIPLEX = 0xa8,
	DIM_LEVELS = 0xab,
	DISPLAY_DIM = 0xac,
	DISPLAY_OFF = 0xae,
	DISPLAY_ON = 0xaf,
	PAGE = 0xb0,
	NOP = 0xe3,
};

/* Section 8.3. */
static int64_t frame_ns(const struct chip_setup *setup)
{
	int clock = setup->value[SETTING_CLOCK], phases = setup->value[SETTING_PRECHARGE];
	int64_t divider = (clock & 0x0f) + 1;
	int64_t row_clocks = (phases & 0x0f) + (phases >> 4) + setup->chip->drive_clocks;

	return divider * row_clocks * setup->value[SETTING_MULTIPLEX] * 1000000 /
	       setup->chip->oscillator_khz[clock >> 4];
}

static void recover(const struct chip_setup *setup, struct script *script)
{
	const struct chip *chip = setup->chip;

	/* A command that was cut short takes these as its arguments; its register is set later. */
	for (int i = 0; i < chip->max_arguments; i++)
		COMMAND(script, NOP);
	COMMAND(script, DISPLAY_OFF, STOP_SCROLL);

	/* The scroll area bounds the start line, and may itself not exceed the multiplex ratio. */
	COMMAND(script, MULTIPLEX, chip->rows - 1, SCROLL_AREA, 0, chip->rows);
}

static uint8_t dim_contrast(const struct chip_setup *setup)
{
	return (uint8_t)((setup->value[SETTING_CONTRAST] + 3) / 4);
}

static void registers(const struct chip_setup *from, const struct chip_setup *to,
                      struct script *script)
{
	/* The dim level is only kept up while it is in use. */
	if (to->value[SETTING_DIM] &&
	    (!from || !from->value[SETTING_DIM] || dim_contrast(from) != dim_contrast(to)))
		COMMAND(script, DIM_LEVELS, 0, dim_contrast(to), dim_contrast(to));
	if (!from || from->start_line != to->start_line)
		COMMAND(script, START_LINE | to->start_line);
}

static void display(const struct chip_setup *setup, bool on, struct script *script)
{
	if (!on)
		COMMAND(script, DISPLAY_OFF);
	else
		COMMAND(script, setup->value[SETTING_DIM] ? DISPLAY_DIM : DISPLAY_ON);
}

/* The datasheet does not say what becomes of the pointer, or which registers the modes share. */
static void set_mode(struct ram_cursor *cursor, enum addressing addressing, struct script *script)
{
	static const uint8_t modes[] = {
		[ADDRESS_HORIZONTAL] = 0,
		[ADDRESS_VERTICAL] = 1,
		[ADDRESS_PAGE] = 2,
	};

	COMMAND(script, ADDRESSING_MODE, modes[addressing]);
	*cursor = (struct ram_cursor){ .addressing_known = true, .addressing = addressing };
}

/* Page mode too wraps at the "column end address" (10.1.3), so no narrow window may stay behind. */
static void open_window(const struct chip *chip, struct ram_cursor *cursor, struct script *script)
{
	if (cursor->window_known && cursor->last_column == chip->columns - 1)
		return;
	if (!cursor->addressing_known)
		set_mode(cursor, ADDRESS_HORIZONTAL, script);
	COMMAND(script, COLUMN_WINDOW, 0, chip->columns - 1);
}

/*
 * A lone nibble may join the other half of the pointer, or of the column last sent; 10.1.1 allows
 * both readings. One is left out only where they agree.
 */
static void set_column(const struct chip *chip, struct ram_cursor *cursor, int column,
                       struct script *script)
{
	int differing = 0xff;

	if (cursor->pointer_known && cursor->column < chip->columns) {
		if (cursor->column == column)
			return;
		differing = (cursor->column ^ column) | (cursor->first_column ^ column);
	}

	/* In the order that never makes a column past the last, even between the two. */
	bool low = differing & 0x0f, low_first = (column | 0x0f) >= chip->columns;

	if (low && low_first)
		COMMAND(script, COLUMN_LOW | (column & 0x0f));
	if (differing & 0xf0)
		COMMAND(script, COLUMN_HIGH | column >> 4);
	if (low && !low_first)
		COMMAND(script, COLUMN_LOW | (column & 0x0f));
	cursor->first_column = column;
}

static void address_page(const struct chip *chip, struct ram_cursor *cursor,
                         const struct ram_write *write, struct script *script)
{
	if (!cursor->pointer_known || cursor->line != write->line)
		COMMAND(script, PAGE | write->line);
	set_column(chip, cursor, write->column, script);
	cursor->pointer_known = true;
	cursor->line = write->line;
	cursor->column = write->column + write->columns;
}

/* One direction of the window: the cursor's registers, and the span to be written. */
struct axis {
	enum opcode opcode;
	int *pointer, *first, *last;
	int start, count;
};

/* Unless the pointer has to wrap within the write, any window with room ahead of it will do. */
static void aim(const struct axis *axis, bool known, bool wraps, struct script *script)
{
	int end = axis->start + axis->count - 1;
	bool fits = wraps ? *axis->first == axis->start && *axis->last == end : *axis->last >= end;

	if (known && fits && *axis->pointer == axis->start)
		return;
	COMMAND(script, axis->opcode, axis->start, end);
	*axis->pointer = *axis->first = axis->start;
	*axis->last = end;
}

/* Returns how often the pointer wrapped. */
static int advance(const struct axis *axis, int steps)
{
	int size = *axis->last - *axis->first + 1;
	int position = *axis->pointer - *axis->first + steps;

	*axis->pointer = *axis->first + position % size;
	return position / size;
}

/* Figures 10-3 and 10-4. */
static void address_window(struct ram_cursor *cursor, const struct ram_write *write,
                           struct script *script)
{
	const struct axis columns = { COLUMN_WINDOW,        &cursor->column, &cursor->first_column,
		                      &cursor->last_column, write->column,   write->columns };
	const struct axis pages = { PAGE_WINDOW,        &cursor->line, &cursor->first_line,
		                    &cursor->last_line, write->line,   write->lines };
	bool across = write->addressing == ADDRESS_HORIZONTAL;
	bool known = cursor->pointer_known && cursor->window_known;

	aim(&columns, known, across && write->lines > 1, script);
	aim(&pages, known, !across && write->columns > 1, script);
	cursor->pointer_known = cursor->window_known = true;

	int wraps = advance(across ? &columns : &pages, write->columns * write->lines);

	advance(across ? &pages : &columns, wraps);
}

static void address(const struct chip *chip, struct ram_cursor *cursor,
                    const struct ram_write *write, struct script *script)
{
	bool has_modes = chip->addressing != 1U << ADDRESS_PAGE;

	if (has_modes && (!cursor->addressing_known || cursor->addressing != write->addressing)) {
		if (write->addressing == ADDRESS_PAGE)
			open_window(chip, cursor, script);
		set_mode(cursor, write->addressing, script);
	}
	if (write->addressing == ADDRESS_PAGE)
		address_page(chip, cursor, write, script);
	else
		address_window(cursor, write, script);
}

const struct chip_family mono_family = {
	.line_rows = 8,
	.frame_ns = frame_ns,
	.recover = recover,
	.registers = registers,
	.display = display,
	.address = address,
};
