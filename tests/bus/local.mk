# Apart from libsupport.a, as it replaces open() and ioctl() in whatever links it.
check_LIBRARIES += tests/bus/libdevices.a
tests_bus_libdevices_a_SOURCES = \
	tests/bus/bench.c tests/bus/bench.h \
	tests/bus/devices.c tests/bus/devices.h tests/bus/devices_private.h \
	tests/bus/devices_gpio.c tests/bus/devices_narrow.c tests/bus/devices_serial.c \
	tests/bus/port.c tests/bus/port.h
DEVICES_LDADD = tests/bus/libdevices.a $(LDADD) -ldl

UNIT_TESTS += tests/bus/test_gpio tests/bus/test_i2c tests/bus/test_parse tests/bus/test_spi
tests_bus_test_gpio_LDADD = $(DEVICES_LDADD)
tests_bus_test_i2c_LDADD = $(DEVICES_LDADD)
tests_bus_test_parse_LDADD = $(DEVICES_LDADD)
tests_bus_test_spi_LDADD = $(DEVICES_LDADD)

UNIT_TESTS += tests/bus/test_parallel tests/bus/test_probe tests/bus/test_selftest tests/bus/test_spi3
tests_bus_test_parallel_LDADD = $(DEVICES_LDADD)
tests_bus_test_probe_LDADD = $(DEVICES_LDADD)
tests_bus_test_selftest_LDADD = $(DEVICES_LDADD)
tests_bus_test_spi3_LDADD = $(DEVICES_LDADD)

UNIT_TESTS += tests/bus/test_outage
tests_bus_test_outage_LDADD = $(DEVICES_LDADD)

UNIT_TESTS += tests/bus/test_buttons
tests_bus_test_buttons_LDADD = $(DEVICES_LDADD)

# Linked, not preloaded, so that it works under the sanitizers too.
TEST_HELPERS += tests/bus/oledd_on_file tests/bus/replay
tests_bus_oledd_on_file_SOURCES = daemon/main.c tests/bus/file_adapter.c
tests_bus_oledd_on_file_LDADD = $(DAEMON_LIBS)
