UNIT_TESTS += tests/status/test_alerts tests/status/test_readings tests/status/test_units
STATUS_TEST_LIBS = clients/status/libstatus.la proto/libproto.la $(LDADD)
tests_status_test_alerts_LDADD = $(STATUS_TEST_LIBS)
tests_status_test_readings_LDADD = $(STATUS_TEST_LIBS)
tests_status_test_units_LDADD = $(STATUS_TEST_LIBS)

PYTHON_TESTS += tests/e2e/test_status.py
EXTRA_DIST += tests/e2e/machine.py
