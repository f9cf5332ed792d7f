tests_libsupport_a_SOURCES += \
	tests/panel/stage.c tests/panel/stage.h \
	tests/panel/tears.c tests/panel/tears.h \
	tests/panel/trials.c tests/panel/trials.h

UNIT_TESTS += tests/panel/test_settings
UNIT_TESTS += tests/panel/test_plan_color
UNIT_TESTS += tests/panel/test_driver tests/panel/test_matrix
UNIT_TESTS += tests/panel/test_plan tests/panel/test_plan_glass
UNIT_TESTS += tests/panel/test_scanclock tests/panel/test_sync
UNIT_TESTS += tests/panel/test_scroll
UNIT_TESTS += tests/panel/test_recovery
