/* Sizes, ports and settings: what the SSD1305 accepts, and what it says when it does not. */
#include <errno.h>
#include <math.h>

#include "daemon/chips/chip.h"
#include "tests/support/support.h"

static struct chip_setup setup;
static char cause[200];

static int init(const char *name, int width, int height)
{
	return chip_setup_init(&setup, name, width, height, cause, sizeof(cause));
}

static int assign(enum setting_id id, double number)
{
	return setting_assign(&setup, id, &(struct setting_value){ .number = number }, cause,
	                      sizeof(cause));
}

static void test_glass(void **state)
{
	(void)state;
	assert_int_equal(init("SSD1305", 0, 0), 0);
	assert_int_equal(setup.width, 132);
	assert_int_equal(setup.height, 64);
	assert_int_equal(setup.value[SETTING_COLUMN_OFFSET], 0);

	assert_int_equal(init("ssd1305", 96, 8), 0);
	assert_int_equal(setup.value[SETTING_COLUMN_OFFSET], 18);
	assert_int_equal(setup.value[SETTING_MULTIPLEX], 16);
	assert_int_equal(chip_ram_shape(&setup).columns, 132);
	assert_int_equal(chip_ram_shape(&setup).lines, 8);

	assert_int_equal(init("ssd1305", 133, 64), -EINVAL);
	assert_int_equal(init("ssd1305", 128, 65), -EINVAL);
	assert_contains(cause, "132x64");
	assert_int_equal(init("ssd1", 0, 0), -EINVAL);
	assert_contains(cause, "try ssd1305");
}

static void test_refused_values_change_nothing(void **state)
{
	static const struct {
		enum setting_id id;
		double number;
	} bad[] = {
		{ SETTING_CONTRAST, 256 },   { SETTING_CONTRAST, -1 },    { SETTING_CONTRAST, 1.5 },
		{ SETTING_CONTRAST, NAN },   { SETTING_CONTRAST, 1e300 }, { SETTING_MULTIPLEX, 15 },
		{ SETTING_PRECHARGE, 0x20 }, { SETTING_PRECHARGE, 0x02 }, { SETTING_VCOMH, 0x35 },
		{ SETTING_VCOMH, 0x40 },     { SETTING_COM_LAYOUT, 4 },
	};

	(void)state;
	assert_int_equal(init("ssd1305", 0, 0), 0);
	const struct chip_setup before = setup;

	for (size_t i = 0; i < ARRAY_SIZE(bad); i++) {
		assert_int_equal(assign(bad[i].id, bad[i].number), -EINVAL);
		assert_contains(cause, "ssd1305 takes");
		assert_memory_equal(setup.value, before.value, sizeof(setup.value));
	}
}

static void test_defaults_and_bounds_are_accepted(void **state)
{
	struct setting_range range;
	struct setting_value value;

	(void)state;
	assert_int_equal(init("ssd1305", 0, 0), 0);
	for (int id = 0; id < SETTING_COUNT; id++) {
		if (!setting_range(setup.chip, id, &range))
			continue;
		assert_int_equal(assign(id, setup.value[id]), 0);
		assert_int_equal(assign(id, range.min), 0);
		assert_int_equal(assign(id, range.max), 0);
		setting_get(&setup, id, &value);
		assert_true(value.number == range.max);
	}
}

/* Fosc / (D x K x multiplex), from section 8.3. */
static void test_frame_period(void **state)
{
	(void)state;
	assert_int_equal(init("ssd1305", 0, 0), 0);
	assert_int_equal(SECOND * 10 / chip_frame_ns(&setup), 1035);
	assert_int_equal(assign(SETTING_CLOCK, 0xf1), 0);
	assert_int_equal(assign(SETTING_PRECHARGE, 0xc2), 0);
	assert_int_equal(assign(SETTING_MULTIPLEX, 32), 0);
	assert_int_equal(SECOND * 10 / chip_frame_ns(&setup), 1340);
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(test_glass),
		cmocka_unit_test(test_refused_values_change_nothing),
		cmocka_unit_test(test_defaults_and_bounds_are_accepted),
		cmocka_unit_test(test_frame_period),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
