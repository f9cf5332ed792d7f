EXTRA_DIST += tests/e2e/conftest.py tests/e2e/harness.py
