UNIT_TESTS += tests/draw/test_items tests/draw/test_shapes tests/draw/test_text
UNIT_TESTS += tests/draw/test_layout tests/draw/test_widgets
EXTRA_DIST += tests/draw/sketch.h
PYTHON_TESTS += tests/e2e/test_drawing.py
