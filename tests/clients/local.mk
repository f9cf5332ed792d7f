UNIT_TESTS += tests/clients/test_liboledd
tests_clients_test_liboledd_LDADD = clients/liboledd/liboledd.la $(JANSSON_LIBS) $(CMOCKA_LIBS)

PYTHON_TESTS += tests/e2e/test_oledctl.py tests/e2e/test_oledctl_demo.py \
	tests/e2e/test_oledctl_watch.py
EXTRA_DIST += tests/e2e/oledctl.py
