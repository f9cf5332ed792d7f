UNIT_TESTS += tests/config/test_config
