UNIT_TESTS += tests/live/test_chart tests/live/test_clock tests/live/test_history \
	tests/live/test_redraw tests/live/test_wall
PYTHON_TESTS += tests/e2e/test_live.py

# The rig counts how often drawings are painted.
LIVE_RIG = tests/live/rig.c tests/live/rig.h
LIVE_RIG_FLAGS = $(AM_LDFLAGS) -Wl,--wrap=drawing_render
tests_live_test_chart_SOURCES = tests/live/test_chart.c $(LIVE_RIG)
tests_live_test_chart_LDFLAGS = $(LIVE_RIG_FLAGS)
tests_live_test_clock_SOURCES = tests/live/test_clock.c $(LIVE_RIG)
tests_live_test_clock_LDFLAGS = $(LIVE_RIG_FLAGS)
tests_live_test_history_SOURCES = tests/live/test_history.c $(LIVE_RIG)
tests_live_test_history_LDFLAGS = $(LIVE_RIG_FLAGS)
tests_live_test_redraw_SOURCES = tests/live/test_redraw.c $(LIVE_RIG)
tests_live_test_redraw_LDFLAGS = $(LIVE_RIG_FLAGS)
