tests_libsupport_a_SOURCES += tests/panel/stage.c tests/panel/stage.h

UNIT_TESTS += tests/panel/test_driver tests/panel/test_matrix
