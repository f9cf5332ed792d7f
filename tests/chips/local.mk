UNIT_TESTS += tests/chips/test_encode tests/chips/test_setup
UNIT_TESTS += tests/chips/test_mono
EXTRA_DIST += tests/chips/script_text.h
UNIT_TESTS += tests/chips/test_color
