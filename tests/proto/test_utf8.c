#include "tests/support/support.h"

#include <stdio.h>
#include <string.h>
#include <utf8proc.h>

#include "proto/error.h"
#include "proto/utf8.h"

static bool valid_to_utf8proc(const uint8_t *bytes, int length)
{
	utf8proc_int32_t code;

	for (int at = 0, size; at < length; at += size) {
		size = utf8proc_iterate(bytes + at, length - at, &code);
		if (size < 0)
			return false;
	}
	return true;
}

static void validity_agrees_with_utf8proc(void **state)
{
	static const uint8_t tails[] = { 0x41, 0x80, 0xbf, 0xc0 };

	(void)state;
	for (int start = 0; start <= 0xffff; start++) {
		for (int tail = 0; tail < 16; tail++) {
			const uint8_t bytes[] = { start >> 8, start & 0xff, tails[tail / 4],
				                  tails[tail % 4] };

			for (int length = 1; length <= 4; length++)
				assert_int_equal(utf8_valid((const char *)bytes, length),
				                 valid_to_utf8proc(bytes, length));
		}
	}
}

static void only_harmful_characters_are_replaced(void **state)
{
	static const char *const cases[][3] = {
		/* text, repaired, printable */
		{ "21 °C 温 🙂", "21 °C 温 🙂", "21 °C 温 🙂" },
		{ "caf\xe9!", "caf?!", "caf?!" },
		{ "\xc0\xaf \xed\xa0\x80 \xe2\x82", "?? ??? ??", "?? ??? ??" },
		{ "\n\033[2J\x7f", "\n\033[2J\x7f", "??[2J?" },
		{ "\xc2\x9b \xe2\x80\xa8", "\xc2\x9b \xe2\x80\xa8", "? ?" },
		{ "\xe2\x80\xaex\xe2\x80\xac", "\xe2\x80\xaex\xe2\x80\xac", "?x?" },
		{ "\xe2\x81\xa6x\xe2\x81\xa9", "\xe2\x81\xa6x\xe2\x81\xa9", "?x?" },
	};
	char text[32];

	(void)state;
	for (size_t i = 0; i < ARRAY_SIZE(cases); i++) {
		snprintf(text, sizeof(text), "%s", cases[i][0]);
		utf8_repair(text);
		assert_string_equal(text, cases[i][1]);
		snprintf(text, sizeof(text), "%s", cases[i][0]);
		utf8_make_printable(text);
		assert_string_equal(text, cases[i][2]);
	}
}

static void a_prefix_splits_no_character(void **state)
{
	static const size_t lengths[] = { 0, 1, 1, 3, 3, 3, 6, 6 };

	(void)state;
	for (size_t i = 0; i < ARRAY_SIZE(lengths); i++)
		assert_int_equal(utf8_prefix("aé€", i), lengths[i]);
}

static void an_error_is_utf8_wherever_it_is_cut(void **state)
{
	struct proto_error error;

	(void)state;
	for (int pad = sizeof(error.message) - 8; pad < (int)sizeof(error.message); pad++) {
		assert_false(proto_fail(&error, PROTO_LIMIT, "\xff%*s🙂🙂", pad, ""));
		assert_int_equal(strlen(error.message), sizeof(error.message) - 1);
		assert_true(utf8_valid(error.message, strlen(error.message)));
	}
	assert_string_equal(proto_code_name(error.code), "limit");
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(validity_agrees_with_utf8proc),
		cmocka_unit_test(only_harmful_characters_are_replaced),
		cmocka_unit_test(a_prefix_splits_no_character),
		cmocka_unit_test(an_error_is_utf8_wherever_it_is_cut),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
