/* The scan in time: its rate, tearing, what waits for a boundary, and scrolling. */
#include "tests/sim/bench.h"

static void assert_rate(const struct bench *bench, int64_t hz, int64_t clocks)
{
	int64_t period = clocks * SECOND / hz;

	assert_in_range(sim_status(bench->sim).period, period, period + ROWS);
}

/* Section 8.3. */
static void refresh_period(void **state)
{
	struct sim_config config = plain_config();
	struct bench bench = bench_running(config);

	(void)state;
	assert_rate(&bench, 358000, 54 * 64);
	COMMAND(&bench, 0xd5, 0xf1, 0xd9, 0xf1, 0x91, 31, 63, 63, 63, 0xa8, 31);
	assert_rate(&bench, 549000, 2 * (15 + 1 + 32) * 32);
	COMMAND(&bench, 0xd8, 0x30);
	assert_rate(&bench, 549000, 2 * (15 + 1 + 64) * 32);
	bench_settle(&bench);
	assert_int_equal(sim_last_scan(bench.sim)->end - sim_last_scan(bench.sim)->start,
	                 sim_status(bench.sim).period);
	bench_finish(&bench);

	config.oscillator_permille = 800;
	bench = bench_new(config);
	assert_rate(&bench, 286400, 54 * 64);
	bench_finish(&bench);
}

static void glass_lights_after_the_start_up_delay(void **state)
{
	struct bench bench = bench_new(plain_config());

	(void)state;
	bench_fill(&bench, 0xff);
	COMMAND(&bench, 0xaf);
	bench_wait(&bench, 100 * MILLISECOND);
	assert_false(sim_last_scan(bench.sim)->lit || bench_lit(&bench, 0, 0));
	assert_int_equal(sim_last_scan(bench.sim)->start, 0);
	bench_settle(&bench);
	assert_true(sim_last_scan(bench.sim)->lit && bench_lit(&bench, 0, 0));
	bench_finish(&bench);
}

/* Under C8h the rows are still read from the start line, so the tear is mirrored. */
static void write_during_a_scan_tears(void **state)
{
	(void)state;
	for (int reverse = 0; reverse <= 1; reverse++) {
		struct bench bench = bench_running(plain_config());

		COMMAND(&bench, reverse ? 0xc8 : 0xc0);
		bench_wait(&bench, 20 * ROW_NS + 1);
		bench_fill(&bench, 0xff);
		bench_wait(&bench, PERIOD - 20 * ROW_NS);
		for (int row = 0; row < ROWS; row++)
			assert_int_equal(bench_lit(&bench, 9, reverse ? 63 - row : row), row > 20);
		bench_finish(&bench);
	}
}

static void start_line_waits_for_the_second_boundary(void **state)
{
	struct bench bench = bench_running(plain_config());

	(void)state;
	bench_put(&bench, 4, 0, 1);
	COMMAND(&bench, 0x60);
	assert_int_equal(sim_next_scan_end(bench.sim, bench.now), bench.now + 3 * PERIOD);
	for (int scan = 0; scan < 3; scan++) {
		bench_wait(&bench, PERIOD);
		assert_int_equal(bench_lit(&bench, 0, 0), scan == 2);
		assert_int_equal(bench_lit(&bench, 0, 32), scan < 2);
	}
	bench_finish(&bench);
}

/* Figures 10-9, 10-10 and 10-12, and an area with rows fixed above it. */
static void scroll_steps(void **state)
{
	static const struct {
		uint8_t setup[9]; /* padded with no-ops */
		int scans;
		int x, y, new_x, new_y;
	} cases[] = {
		{ { 0x26, 4, 0, 0, 7, 0xe3, 0xe3, 0xe3, 0xe3 }, 6, 129, 0, 1, 0 },
		{ { 0x27, 2, 0, 6, 7, 0xe3, 0xe3, 0xe3, 0xe3 }, 2, 0, 9, 130, 9 },
		{ { 0x26, 1, 2, 4, 3, 0xe3, 0xe3, 0xe3, 0xe3 }, 3, 5, 32, 5, 32 },
		{ { 0x29, 1, 0, 0, 7, 1, 0xe3, 0xe3, 0xe3 }, 6, 5, 0, 6, 63 },
		{ { 0xa3, 0, 40, 0x29, 1, 5, 0, 7, 1 }, 6, 5, 0, 5, 39 },
		{ { 0xa3, 0, 40, 0x29, 1, 5, 0, 7, 1 }, 6, 5, 40, 6, 40 },
		{ { 0xa3, 8, 16, 0x2a, 1, 0, 5, 7, 3 }, 4, 5, 9, 4, 22 },
	};

	(void)state;
	for (size_t i = 0; i < ARRAY_SIZE(cases); i++) {
		struct bench bench = bench_running(plain_config());

		bench_put(&bench, cases[i].y / 8, cases[i].x, 1 << cases[i].y % 8);
		bench_send(&bench, false, cases[i].setup, sizeof(cases[i].setup));
		COMMAND(&bench, 0x2f);
		bench_wait(&bench, cases[i].scans * PERIOD);
		assert_true(bench_lit(&bench, cases[i].x, cases[i].y));
		bench_wait(&bench, PERIOD);
		assert_true(bench_lit(&bench, cases[i].new_x, cases[i].new_y));
		bench_finish(&bench);
	}
}

static void count_scan(void *context, const struct sim_scan *scan)
{
	(void)scan;
	++*(int64_t *)context;
}

/* A watcher makes the chip take every scan. Without one it must get to the same place. */
static void skipped_scans_change_nothing(void **state)
{
	struct bench pair[] = { bench_running(plain_config()), bench_running(plain_config()) };
	struct rng rng = { 1 };
	int64_t began = pair[0].now;
	int64_t scans = 0;

	(void)state;
	sim_watch(pair[0].sim, count_scan, &scans);
	for (int i = 0; i < 2; i++) {
		bench_put(&pair[i], 3, 7, 0x5a);
		COMMAND(&pair[i], 0x2a, 3, 1, 4, 6, 5, 0x2f);
	}
	for (int round = 0; round < 100; round++) {
		int64_t gap = rng_between(&rng, 0, 9 * PERIOD);
		int line = rng_between(&rng, 0, 63);

		for (int i = 0; i < 2; i++) {
			COMMAND(&pair[i], 0x40 | line);
			bench_wait(&pair[i], gap);
		}
		const struct sim_scan *watched = sim_last_scan(pair[0].sim);
		const struct sim_scan *skipped = sim_last_scan(pair[1].sim);
		assert_int_equal(watched->start, skipped->start);
		assert_memory_equal(watched->pixels, skipped->pixels,
		                    sizeof(uint16_t) * COLUMNS * ROWS);
	}
	assert_int_equal(scans, (pair[0].now - began) / PERIOD);

	/* Scan by scan, this would take days. */
	bench_wait(&pair[1], INT64_C(10000000000) * PERIOD);
	assert_in_range(pair[1].now - sim_last_scan(pair[1].sim)->end, 0, PERIOD - 1);
	bench_finish(&pair[0]);
	bench_finish(&pair[1]);
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(refresh_period),
		cmocka_unit_test(glass_lights_after_the_start_up_delay),
		cmocka_unit_test(write_during_a_scan_tears),
		cmocka_unit_test(start_line_waits_for_the_second_boundary),
		cmocka_unit_test(scroll_steps),
		cmocka_unit_test(skipped_scans_change_nothing),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
