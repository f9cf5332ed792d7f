UNIT_TESTS += tests/lcdproc/test_commands tests/lcdproc/test_menu tests/lcdproc/test_stage \
	tests/lcdproc/test_widgets
check_LTLIBRARIES += tests/lcdproc/librig.la
tests_lcdproc_librig_la_SOURCES = tests/lcdproc/rig.c tests/lcdproc/rig.h
tests_lcdproc_librig_la_LIBADD = clients/lcdproc/liblcdproc.la proto/libproto.la
tests_lcdproc_test_commands_LDADD = tests/lcdproc/librig.la $(LDADD)
tests_lcdproc_test_menu_LDADD = tests/lcdproc/librig.la $(LDADD)
tests_lcdproc_test_stage_LDADD = tests/lcdproc/librig.la $(LDADD)
tests_lcdproc_test_widgets_LDADD = tests/lcdproc/librig.la $(LDADD)

PYTHON_TESTS += tests/e2e/test_lcdproc.py tests/e2e/test_lcdproc_peers.py
EXTRA_DIST += tests/e2e/lcdproc.py

EXTRA_PROGRAMS += tests/fuzz/fuzz_lcdproc
tests_fuzz_fuzz_lcdproc_LDADD = clients/lcdproc/liblcdproc.la proto/libproto.la
