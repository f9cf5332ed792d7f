#include "tests/support/support.h"

#include <stdio.h>
#include <string.h>

#include "proto/address.h"

static void good_addresses_come_back_as_written(void **state)
{
	static const struct {
		const char *text;
		struct address address;
	} cases[] = {
		{ ADDRESS_DEFAULT, { ADDRESS_UNIX, "/run/oledd/oledd.sock", "", 0 } },
		{ "unix:a b:c", { ADDRESS_UNIX, "a b:c", "", 0 } },
		{ "tcp:127.0.0.1:0", { ADDRESS_TCP, "", "127.0.0.1", 0 } },
		{ "tcp:[::1]:65535", { ADDRESS_TCP, "", "::1", 65535 } },
		{ "tls:panel.example:7", { ADDRESS_TLS, "", "panel.example", 7 } },
	};
	char text[ADDRESS_TEXT_SIZE];
	struct proto_error error;
	struct address address;

	(void)state;
	for (size_t i = 0; i < ARRAY_SIZE(cases); i++) {
		assert_true(address_parse(cases[i].text, &address, &error));
		assert_int_equal(address.kind, cases[i].address.kind);
		assert_string_equal(address.path, cases[i].address.path);
		assert_string_equal(address.host, cases[i].address.host);
		assert_int_equal(address.port, cases[i].address.port);
		address_format(&address, text);
		assert_string_equal(text, cases[i].text);
	}
}

static void bad_addresses_say_what_is_wrong(void **state)
{
	static const char *const cases[][2] = {
		{ "", "is not unix:PATH, tcp:HOST:PORT or tls:HOST:PORT" },
		{ "/tmp/x", "\"/tmp/x\" is not unix:PATH" },
		{ "unix:", "has 0 bytes" },
		{ "tcp:", "is not HOST:PORT" },
		{ "tcp:7000", "\"7000\" is not HOST:PORT" },
		{ "tcp::7000", "is not HOST:PORT" },
		{ "tcp:[::1]", "is not HOST:PORT" },
		{ "tcp:[::1:7", "is not HOST:PORT" },
		{ "tcp:[]:7", "is not HOST:PORT" },
		{ "tcp:::1:7", "[::1]:PORT" },
		{ "tcp:h:", "port \"\" is not" },
		{ "tcp:h:65536", "from 0 to 65535" },
		{ "tcp:h:-1", "port \"-1\"" },
		{ "tcp:h:80x", "port \"80x\"" },
		{ "tcp:h:99999999999999999999999", "from 0 to 65535" },
	};
	struct proto_error error;
	struct address address;

	(void)state;
	for (size_t i = 0; i < ARRAY_SIZE(cases); i++) {
		assert_false(address_parse(cases[i][0], &address, &error));
		assert_contains(error.message, cases[i][1]);
	}
}

static void the_longest_names_fit_and_longer_ones_are_refused(void **state)
{
	char text[400], again[ADDRESS_TEXT_SIZE];
	struct proto_error error;
	struct address address;

	(void)state;
	for (int extra = 0; extra <= 1; extra++) {
		snprintf(text, sizeof(text), "unix:%0*d", 107 + extra, 0);
		assert_int_equal(address_parse(text, &address, &error), !extra);
		snprintf(text, sizeof(text), "tls:[:%0*d]:65535", 254 + extra, 0);
		assert_int_equal(address_parse(text, &address, &error), !extra);
		address_format(&address, again);
		assert_int_equal(strcmp(again, text) == 0, !extra);
	}
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(good_addresses_come_back_as_written),
		cmocka_unit_test(bad_addresses_say_what_is_wrong),
		cmocka_unit_test(the_longest_names_fit_and_longer_ones_are_refused),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
