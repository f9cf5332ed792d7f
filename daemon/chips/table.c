/* The controllers, as their datasheets describe them. */
#include "daemon/chips/family.h"

static bool has_both_phases(int value)
{
	return (value & 0x0f) != 0 && (value & 0xf0) != 0;
}

static bool is_multiple_of_4(int value)
{
	return value % 4 == 0;
}

/* Table 9-1. Initial values are those after a reset, but for the two that turn glass upright. */
static const struct setting_rule ssd1305_rules[SETTING_COUNT] = {
	[SETTING_CONTRAST] = { FORM_ARGUMENT, 0x81, .max = 255, .initial = 0x80 },
	[SETTING_INVERT] = { FORM_OPCODE, 0xa6, .max = 1 },
	[SETTING_POWER] = { FORM_INDIRECT, .max = 1, .initial = 1 },
	[SETTING_DIM] = { FORM_INDIRECT, .max = 1 },
	[SETTING_COLUMN_OFFSET] = { FORM_INDIRECT, .max = 131 },
	[SETTING_SEGMENT_REMAP] = { FORM_OPCODE, 0xa0, .max = 1, .initial = 1 },
	[SETTING_COM_REVERSE] = { FORM_OPCODE, 0xc0, .shift = 3, .max = 1, .initial = 1 },
	[SETTING_COM_LAYOUT] = { FORM_ARGUMENT, 0xda, .base = 0x02, .shift = 4,
	                         .max = COM_ALTERNATE_SWAPPED, .initial = COM_ALTERNATE },
	[SETTING_MULTIPLEX] = { FORM_ARGUMENT, 0xa8, .base = -1, .min = 16, .max = 64,
	                        .initial = 64 },
	[SETTING_ROW_OFFSET] = { FORM_ARGUMENT, 0xd3, .max = 63 },
	[SETTING_CLOCK] = { FORM_ARGUMENT, 0xd5, .max = 255, .initial = 0x70 },
	[SETTING_PRECHARGE] = { FORM_ARGUMENT, 0xd9, .min = 0x11, .max = 255, .initial = 0x22,
	                        .valid = has_both_phases, .proviso = " with neither hex digit 0" },
	[SETTING_VCOMH] = { FORM_ARGUMENT, 0xdb, .max = 0x3c, .initial = 0x34,
	                    .valid = is_multiple_of_4, .proviso = " in steps of 4" },
};

static const uint8_t ssd1305_fixed[] = {
	0xad, 0x8e,                   /* external VCC */
	0xd8, 0x00,                   /* monochrome, normal power */
	0x91, 0x31, 0x3f, 0x3f, 0x3f, /* pulse widths; the first makes `drive_clocks` */
	0xa4,                         /* show RAM */
};

/* Read off figure 10-8. */
static const uint16_t ssd1305_khz[16] = { 276, 287, 297, 303, 317, 331, 344, 358,
	                                  375, 392, 413, 433, 460, 484, 515, 549 };

const struct chip chips[] = {
	{
		.name = "ssd1305",
		.columns = 132,
		.rows = 64,
		.has_fr = true,
		.has_status = true,
		.ports = PORT_I2C | PORT_SPI | PORT_8080 | PORT_6800,
		.addressing = 1 << ADDRESS_PAGE | 1 << ADDRESS_HORIZONTAL | 1 << ADDRESS_VERTICAL,
		.max_spi_hz = 4000000,
		.family = &mono_family,
		.rules = ssd1305_rules,
		.usual_width = 132,
		.usual_height = 64,
		.fixed_registers = ssd1305_fixed,
		.fixed_length = sizeof(ssd1305_fixed),
		.max_arguments = 5,
		.drive_clocks = 50,
		.oscillator_khz = ssd1305_khz,
		.reset_ns = 3000,
		.light_ns = 100000000,
	},
};

const size_t chip_count = sizeof(chips) / sizeof(chips[0]);
