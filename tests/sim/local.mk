UNIT_TESTS += \
	tests/sim/test_picture \
	tests/sim/test_rules \
	tests/sim/test_scan \
	tests/sim/test_virtual
EXTRA_DIST += tests/sim/bench.h
