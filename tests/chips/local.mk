UNIT_TESTS += tests/chips/test_encode tests/chips/test_setup
