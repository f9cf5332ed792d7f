UNIT_TESTS += tests/fonts/test_faces tests/fonts/test_marquee
PYTHON_TESTS += tests/e2e/test_fonts.py
