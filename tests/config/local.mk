UNIT_TESTS += tests/config/test_config
UNIT_TESTS += tests/config/test_modules
UNIT_TESTS += tests/config/test_saved
PYTHON_TESTS += tests/config/test_check.py
