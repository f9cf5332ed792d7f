UNIT_TESTS += tests/draw/test_items tests/draw/test_shapes tests/draw/test_text
EXTRA_DIST += tests/draw/sketch.h
