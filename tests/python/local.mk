EXTRA_DIST += tests/python/conftest.py
PYTHON_TESTS += \
	tests/python/test_client.py \
	tests/python/test_luma.py \
	tests/python/test_package.py \
	tests/python/test_reconnect.py
