/* The colour chips' registers, timing and rules, each seen to fire. */
#include <string.h>

#include "tests/sim/color_bench.h"

struct bad_case {
	const uint8_t *bytes;
	size_t length;
	const char *fault;
};

static bool is_ssd1331(void **state)
{
	return strcmp(*state, "ssd1331") == 0;
}

static void expect_faults(const char *chip, const struct bad_case *cases, size_t count)
{
	for (size_t i = 0; i < count; i++) {
		struct bench bench = bench_new(color_config(chip));

		bench_send(&bench, false, cases[i].bytes, cases[i].length);
		bench_expect(&bench, cases[i].fault);
		bench_finish(&bench);
	}
}

static void bad_on_both(void **state)
{
	const struct bad_case cases[] = {
		{ BYTES(0x20), "unknown command 20h" },
		{ BYTES(0x15, 0, 96), "15h: 60h" },
		{ BYTES(0x75, 5, 4), "ends before it starts" },
		{ BYTES(0x21, 0, 0, 96, 0, 0, 0, 0), "21h: 60h" },
		{ BYTES(0x22, 5, 0, 4, 0, 0, 0, 0, 0, 0, 0), "22h: the area ends before" },
		{ BYTES(0x23, 0, 0, 5, 5, 91, 0), "ends outside RAM" },
		{ BYTES(0x23, 0, 0, 5, 5, 0, 59), "ends outside RAM" },
		{ BYTES(0x24, 0, 5, 0, 4), "24h: the area ends before" },
		{ BYTES(0x25, 0, 5, 0, 4), "25h: the area ends before" },
		{ BYTES(0x26, 0x02), "26h: 02h" },
		{ BYTES(0xa0, 0xc0), "A0h: C0h" },
		{ BYTES(0xa8, 14), "A8h: 0Eh" },
	};

	expect_faults(*state, cases, ARRAY_SIZE(cases));
}

static void bad_on_ssd0332(void **state)
{
	const struct bad_case cases[] = {
		{ BYTES(0x2e), "unknown command 2Eh" }, { BYTES(0x8a), "unknown command 8Ah" },
		{ BYTES(0xac), "unknown command ACh" }, { BYTES(0xfd), "unknown command FDh" },
		{ BYTES(0xa0, 0x80), "A0h: 80h" },      { BYTES(0xad, 0x07), "ADh: 07h" },
		{ BYTES(0xb0, 0x1a), "B0h: 1Ah" },
	};

	expect_faults(*state, cases, ARRAY_SIZE(cases));
}

static void bad_on_ssd1331(void **state)
{
	const struct bad_case cases[] = {
		{ BYTES(0x27, 96, 0, 0, 0, 0), "27h: 60h" },
		{ BYTES(0x27, 1, 1, 64, 0, 0), "end outside RAM" },
		{ BYTES(0x2f), "before any scroll setup" },
		{ BYTES(0x27, 1, 0, 8, 0, 0, 0x2f, 0x27, 1, 0, 8, 0, 0), "while it ran" },
		{ BYTES(0x27, 1, 0, 8, 0, 0, 0x2f, 0x25, 0, 0, 0, 0), "drew during a scroll" },
		{ BYTES(0xa8, 47, 0x27, 0, 0, 0, 1, 0, 0x2f), "multiplex ratio of 64" },
		{ BYTES(0x27, 0, 0, 0, 1, 0, 0x2f, 0xa8, 47), "multiplex ratio of 64" },
		{ BYTES(0x87, 16), "87h: 10h" },
		{ BYTES(0x8a, 0, 0x81, 0, 0x8c, 0), "8Ah: 81h" },
		{ BYTES(0x8b, 0), "must follow 8Ah" },
		{ BYTES(0xa1, 64), "A1h: 40h" },
		{ BYTES(0xab, 1, 0, 0, 0, 0), "ABh: 01h" },
		{ BYTES(0xab, 0, 0, 0, 0, 32), "ABh: 20h" },
		{ BYTES(0xad, 0x8f), "ADh: 8Fh" },
		{ BYTES(0xac), "ACh came before ADh" },
		{ BYTES(0xaf), "AFh came before ADh" },
		{ BYTES(0xb0, 0x12), "B0h: 12h" },
		{ BYTES(0xb1, 0x70), "no clocks" },
		{ BYTES(0xbb, 0x3f), "BBh: 3Fh" },
		{ BYTES(0xbc, 0x3e), "unknown command 3Eh" },
		{ BYTES(0xbe, 0x40), "BEh: 40h" },
		{ BYTES(0xfd, 0x14), "FDh: 14h" },
	};

	expect_faults(*state, cases, ARRAY_SIZE(cases));
}

static void ports(void **state)
{
	static const struct {
		enum sim_port port;
		uint32_t max_hz[2];
	} cases[] = {
		{ SIM_I2C, { 400000, 0 } },
		{ SIM_SPI, { 4000000, 6666666 } },
		{ SIM_SPI3, { 0, 0 } },
		{ SIM_8080, { 3333333, 7692307 } },
		{ SIM_6800, { 3333333, 7692307 } },
	};
	struct sim_config config = color_config(*state);

	for (size_t i = 0; i < 2 * ARRAY_SIZE(cases); i++) {
		uint32_t max_hz = cases[i / 2].max_hz[is_ssd1331(state)];

		config.port = cases[i / 2].port;
		config.hz = max_hz + i % 2;

		struct bench bench = bench_new(config);
		COMMAND(&bench, 0xe3);
		if (max_hz == 0 || config.hz > max_hz)
			bench_expect(&bench, max_hz ? "above the rated" : "has no");
		bench_finish(&bench);
	}
}

static void levels(void **state)
{
	struct bench bench = bench_new(color_config(*state));
	struct sim_color_status color = sim_status(bench.sim).color;

	assert_memory_equal(color.contrasts, ((int[]){ 128, 128, 128 }), sizeof(color.contrasts));
	assert_int_equal(color.master_current, 15);
	assert_int_equal(color.supplies, 0x8f);
	assert_int_equal(sim_status(bench.sim).drive.low_power, is_ssd1331(state));

	COMMAND(&bench, 0x81, 1, 0x82, 2, 0x83, 3, 0x87, 6, 0xad, 0x8e);
	if (is_ssd1331(state))
		COMMAND(&bench, 0xb0, 0x0b, 0x8a, 1, 0x8b, 2, 0x8c, 3, 0xbb, 0x3a, 0xbc, 0xbd);
	else
		COMMAND(&bench, 0xb0, 0x12, 0xbb, 0x3f, 0xbc, 0x7f, 0xbd, 0x80, 0xbe, 0x3f);
	color = sim_status(bench.sim).color;
	assert_memory_equal(color.contrasts, ((int[]){ 1, 2, 3 }), sizeof(color.contrasts));
	assert_int_equal(color.master_current, 6);
	assert_int_equal(color.supplies, 0x8e);
	assert_int_equal(sim_status(bench.sim).drive.low_power, !is_ssd1331(state));
	bench_finish(&bench);
}

static void dim_mode(void **state)
{
	struct bench bench = color_running(color_config(*state));

	COMMAND(&bench, 0xab, 0, 4, 5, 6, 31, 0xac);
	assert_true(sim_status(bench.sim).dim);
	for (int i = 0; i < 3; i++)
		assert_int_equal(sim_status(bench.sim).color.contrasts[i], 4 + i);
	COMMAND(&bench, 0xaf);
	assert_int_equal(sim_status(bench.sim).color.contrasts[0], 128);
	bench_finish(&bench);
}

static void lock(void **state)
{
	struct bench bench = color_running(color_config(*state));

	COMMAND(&bench, 0xfd, 0x16, 0xae);
	color_send(&bench, RED);
	assert_true(sim_status(bench.sim).locked);
	sim_clear_faults(bench.sim);
	COMMAND(&bench, 0xfd, 0x12);
	color_send(&bench, BLUE);
	bench_settle(&bench);
	assert_false(sim_status(bench.sim).locked);
	assert_int_equal(color_at(&bench, 0, 0), BLUE);
	bench_finish(&bench);
}

/* From `first`, rising by 2, except for the last entry. */
static void send_grays(struct bench *bench, int first, int last)
{
	COMMAND(bench, 0xb8);
	for (int i = 0; i < SIM_GRAY_ENTRIES - 1; i++)
		COMMAND(bench, first + 2 * i);
	COMMAND(bench, last);
}

static void expect_clocks(const struct bench *bench, int khz, int64_t clocks)
{
	int64_t period = clocks * ROWS * 1000000 / khz;

	assert_in_range(sim_status(bench->sim).period, period, period + ROWS);
}

static void gray_table_and_period(void **state)
{
	int khz = is_ssd1331(state) ? 890 : 970;
	struct bench bench = bench_new(color_config(*state));

	expect_clocks(&bench, khz, 136);
	send_grays(&bench, 1, 63);
	assert_int_equal(sim_status(bench.sim).color.pulse_widths[1], 3);
	expect_clocks(&bench, khz, 4 + 7 + 63);

	send_grays(&bench, 0, 125);
	bench_expect(&bench, "B8h: 00h");
	send_grays(&bench, 1, 126);
	bench_expect(&bench, "B8h: 7Eh");
	send_grays(&bench, 1, 62);
	bench_expect(&bench, "GS63 is not at least 2 clocks above GS61");

	COMMAND(&bench, 0xb9, 0xb1, 0x31, 0xb3, 0xd1);
	assert_int_equal(sim_status(bench.sim).color.pulse_widths[1], 5);
	expect_clocks(&bench, khz, INT64_C(2) * (1 + 3 + 125));
	if (!is_ssd1331(state)) {
		COMMAND(&bench, 0xb1, 0x00, 0xb3, 0xd0);
		expect_clocks(&bench, khz, 16 + 16 + 125);
	}
	bench_finish(&bench);
}

static void no_byte_while_drawing(void **state)
{
	const struct {
		const uint8_t *bytes;
		size_t length;
		int fraction; /* of the time that filling all of RAM takes */
	} cases[] = {
		{ BYTES(0x21, 95, 63, 0, 0, 0, 0, 0), 2 },
		{ BYTES(0x22, 0, 0, 95, 63, 0, 0, 0, 0, 0, 0), 1 },
		{ BYTES(0x23, 0, 0, 47, 31, 48, 32), 4 },
		{ BYTES(0x24, 0, 0, 95, 7), 8 },
		{ BYTES(0x25, 0, 0, 95, 63), 1 },
	};
	struct bench bench = bench_new(color_config(*state));
	int64_t whole = (is_ssd1331(state) ? 800 : 600) * MICROSECOND;

	for (size_t i = 0; i < ARRAY_SIZE(cases); i++) {
		bench_send(&bench, false, cases[i].bytes, cases[i].length);
		bench_wait(&bench, whole / cases[i].fraction - 1);
		bench_send(&bench, i % 2, BYTES(0xe3));
		bench_expect(&bench, "1 ns before the drawing was done");
		bench_wait(&bench, 1);
	}
	bench_finish(&bench);
}

static void a_copy_of_noise_is_noise(void **state)
{
	struct bench bench = bench_new(color_config(*state));

	DRAW(&bench, 0x25, 0, 0, 95, 31);
	DRAW(&bench, 0x23, 0, 32, 95, 62, 0, 33);
	DRAW(&bench, 0x23, 0, 0, 95, 0, 0, 32);
	COMMAND(&bench, 0xad, 0x8e, 0xaf);
	bench_settle(&bench);
	bench_expect(&bench, "row 33 was shown, but never written");
	bench_finish(&bench);
}

static void ram_must_be_rewritten_after_a_scroll(void **state)
{
	struct bench bench = color_running(color_config(*state));

	COMMAND(&bench, 0x27, 1, 40, 24, 0, 0, 0x2f, 0x2e);
	bench_wait(&bench, 2000000 * MICROSECOND);
	bench_expect(&bench, "not rewritten after a scroll");
	DRAW(&bench, 0x25, 0, 40, 95, 63);
	sim_clear_faults(bench.sim);
	bench_settle(&bench);
	bench_finish(&bench);
}

static void reading_ram(void **state)
{
	const struct {
		int remap;
		const uint8_t *bytes;
		size_t length;
	} cases[] = {
		{ 0x00, BYTES(0xa7, 0x5c) },
		{ 0x47, BYTES(0x12, 0x34, 0xab, 0xcd) },
		{ 0x80, BYTES(0x3e, 0x15, 0x02, 0x04, 0x2a, 0x20) },
	};
	struct sim_config config = color_config(*state);

	config.port = SIM_8080;
	config.hz = 1000000;
	for (int i = 0; i < (is_ssd1331(state) ? 3 : 2); i++) {
		struct bench bench = bench_new(config);

		COMMAND(&bench, 0xa0, cases[i].remap);
		bench_send(&bench, true, cases[i].bytes, cases[i].length);
		COMMAND(&bench, 0x15, 0, 95, 0x75, 0, 63);
		sim_read(bench.sim, bench.now, true); /* the dummy */
		for (size_t at = 0; at < cases[i].length; at++)
			assert_int_equal(sim_read(bench.sim, bench.now, true), cases[i].bytes[at]);
		bench_finish(&bench);
	}

	struct bench serial = bench_new(color_config(*state));
	sim_read(serial.sim, serial.now, true);
	bench_expect(&serial, "RAM cannot be read");
	bench_finish(&serial);
}

static void the_booster_is_chosen_at_display_on(void **state)
{
	struct bench bench = color_running(color_config(*state));

	COMMAND(&bench, 0xad, 0x8f);
	assert_false(sim_status(bench.sim).pumping);
	COMMAND(&bench, 0xaf);
	assert_true(sim_status(bench.sim).pumping);
	bench_finish(&bench);
}

/* For the sanitizers. */
static void random_bytes(void **state)
{
	struct bench bench = color_running(color_config(*state));
	uint32_t noise = 1;

	for (int i = 0; i < 100000; i++) {
		noise = noise * 1664525 + 1013904223;
		bench.now += MICROSECOND;
		sim_write(bench.sim, bench.now, i % 64 > 56, noise >> (noise & 0x10000 ? 24 : 26));
	}
	sim_brown_out(bench.sim, bench.now);
	assert_int_equal(sim_status(bench.sim).color.master_current, 15);
	assert_false(sim_status(bench.sim).on);
	sim_free(bench.sim);
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		ON_BOTH(bad_on_both),
		ON("ssd0332", bad_on_ssd0332),
		ON("ssd1331", bad_on_ssd1331),
		ON_BOTH(ports),
		ON_BOTH(levels),
		ON("ssd1331", dim_mode),
		ON("ssd1331", lock),
		ON_BOTH(gray_table_and_period),
		ON_BOTH(no_byte_while_drawing),
		ON_BOTH(a_copy_of_noise_is_noise),
		ON("ssd1331", ram_must_be_rewritten_after_a_scroll),
		ON_BOTH(reading_ram),
		ON("ssd0332", the_booster_is_chosen_at_display_on),
		ON_BOTH(random_bytes),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
