/* Solomon Systech SSD1305, from revision 1.9 of its datasheet. */
#include "daemon/sim/core.h"

static void reset(struct sim *sim)
{
	struct sim_registers *reg = &sim->reg;

	reg->addressing = SIM_PAGED;
	reg->contrast = 0x80;
	reg->dim_contrast = 0x80; /* the datasheet gives none */
	reg->layout.alternate = true;
	reg->oscillator = 7;
	reg->divider = 1;
	reg->phase1 = reg->phase2 = 2;
	reg->pulse_width = 50;
}

/* In area colour mode the drive phase is 64 clocks, whatever the pulse width (8.6). */
static int clocks_per_row(const struct sim *sim)
{
	const struct sim_registers *reg = &sim->reg;

	return reg->phase1 + reg->phase2 + (reg->area_color ? 64 : reg->pulse_width);
}

static void set_pulse_widths(struct sim *sim, const uint8_t *bytes)
{
	sim->reg.pulse_width = bytes[1] + 1;
}

static void set_dim_levels(struct sim *sim, const uint8_t *bytes)
{
	sim->reg.dim_contrast = bytes[2];
}

/* Each of its two switches is a pair of bits that must agree. */
static void set_color_and_power(struct sim *sim, const uint8_t *bytes)
{
	int color = bytes[1] & 0x30;
	int power = bytes[1] & 0x05;

	if ((color != 0 && color != 0x30) || (power != 0 && power != 0x05))
		sim_report(sim, "D8h: %02Xh is not a legal mode", bytes[1]);
	else
		sim->reg.area_color = color != 0;
}

static void set_up_scroll(struct sim *sim, const uint8_t *bytes)
{
	static const int intervals[] = { 6, 32, 64, 128, 3, 4, 2 };
	bool left = bytes[0] == 0x27 || bytes[0] == 0x2a;
	struct sim_scroll setup = {
		.columns = left ? -bytes[1] : bytes[1],
		.first_band = bytes[2],
		.interval = intervals[bytes[3]],
		.last_band = bytes[4],
		.rows = bytes[0] >= 0x29 ? bytes[5] : 0,
	};

	sim_scroll_set_up(sim, &setup);
}

#define COLUMN SIM_RANGE(0xff, 0, 131)
#define PAGE SIM_BITS(0x07)
#define ROW SIM_BITS(0x3f)
#define PULSE SIM_RANGE(0x3f, 31, 63)
#define STEP SIM_RANGE(0x07, 0, 4)
#define INTERVAL SIM_RANGE(0x07, 0, 6)

/* Table 9-1. AAh is reserved, and so unknown here. */
static const struct sim_command commands[] = {
	{ 0x00, 0x1f, sim_do_column_nibble, SIM_ALONE },
	{ 0x20, 0x20, sim_do_addressing, SIM_TAKES(SIM_RANGE(0x03, 0, 2)) },
	{ 0x21, 0x21, sim_do_column_window, SIM_TAKES(COLUMN, COLUMN) },
	{ 0x22, 0x22, sim_do_band_window, SIM_TAKES(PAGE, PAGE) },
	{ 0x26, 0x27, set_up_scroll, SIM_TAKES(STEP, PAGE, INTERVAL, PAGE) },
	{ 0x29, 0x2a, set_up_scroll, SIM_TAKES(STEP, PAGE, INTERVAL, PAGE, ROW) },
	{ 0x2e, 0x2e, sim_do_scroll_stop, SIM_ALONE },
	{ 0x2f, 0x2f, sim_do_scroll_start, SIM_ALONE },
	{ 0x40, 0x7f, sim_do_start_line, SIM_ALONE },
	{ 0x81, 0x81, sim_do_contrast, SIM_TAKES(SIM_BYTE) },
	{ 0x82, 0x82, NULL, SIM_TAKES(SIM_BYTE) }, /* brightness of the colour banks */
	{ 0x91, 0x91, set_pulse_widths, SIM_TAKES(PULSE, PULSE, PULSE, PULSE) },
	{ 0x92, 0x93, NULL, SIM_TAKES(SIM_BYTE, SIM_BYTE, SIM_BYTE, SIM_BYTE) }, /* bank colours */
	{ 0xa0, 0xa1, sim_do_segment_remap, SIM_ALONE },
	{ 0xa3, 0xa3, sim_do_scroll_area, SIM_TAKES(ROW, SIM_BITS(0x7f)) },
	{ 0xa4, 0xa5, sim_do_entire_on, SIM_ALONE },
	{ 0xa6, 0xa7, sim_do_invert, SIM_ALONE },
	{ 0xa8, 0xa8, sim_do_multiplex, SIM_TAKES(SIM_RANGE(0x3f, 15, 63)) },
	{ 0xab, 0xab, set_dim_levels, SIM_TAKES(SIM_PATTERN(0x0f, 0), SIM_BYTE, SIM_BYTE) },
	{ 0xac, 0xac, sim_do_display, SIM_ALONE },
	{ 0xad, 0xad, NULL, SIM_TAKES(SIM_PATTERN(0xff, 0x8e)) }, /* external VCC */
	{ 0xae, 0xaf, sim_do_display, SIM_ALONE },
	{ 0xb0, 0xb7, sim_do_page, SIM_ALONE },
	{ 0xc0, 0xc0, sim_do_com_direction, SIM_ALONE },
	{ 0xc8, 0xc8, sim_do_com_direction, SIM_ALONE },
	{ 0xd3, 0xd3, sim_do_offset, SIM_TAKES(ROW) },
	{ 0xd5, 0xd5, sim_do_clock, SIM_TAKES(SIM_BYTE) },
	{ 0xd8, 0xd8, set_color_and_power, SIM_TAKES(SIM_PATTERN(0xca, 0)) },
	{ 0xd9, 0xd9, sim_do_phases, SIM_TAKES(SIM_BYTE) },
	{ 0xda, 0xda, sim_do_com_pins, SIM_TAKES(SIM_PATTERN(0xcf, 0x02)) },
	{ 0xdb, 0xdb, NULL, SIM_TAKES(SIM_PATTERN(0xc3, 0)) }, /* VCOMH level */
	{ 0xe0, 0xe0, sim_do_modify_start, SIM_ALONE },
	{ 0xe3, 0xe3, NULL, SIM_ALONE },
	{ 0xee, 0xee, sim_do_modify_end, SIM_ALONE },
};

const struct sim_model sim_ssd1305 = {
	.name = "ssd1305",
	.columns = 132,
	.rows = 64,
	.cell_rows = 8,
	/* The shortest cycles in section 13: 2.5 us, 250 ns and 300 ns. */
	.max_hz = { [SIM_I2C] = 400000,
	            [SIM_SPI] = 4000000,
	            [SIM_8080] = 3333333,
	            [SIM_6800] = 3333333 },
	/* Read off figure 10-8. */
	.oscillator_khz = { 276, 287, 297, 303, 317, 331, 344, 358, 375, 392, 413, 433, 460, 484,
	                    515, 549 },
	.reset_ns = 3000,
	.vcc_ns = 3000,
	.startup_ns = 100000000,
	.commands = commands,
	.command_count = SIM_COUNT(commands),
	.reset = reset,
	.write_data = sim_ram_store_byte,
	.clocks_per_row = clocks_per_row,
};
