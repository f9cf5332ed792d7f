# A target is a line here, fuzz_NAME.c, seeds/NAME/ and, if it has one, NAME.dict; see scripts/fuzz.
EXTRA_PROGRAMS = tests/fuzz/fuzz_config
EXTRA_PROGRAMS += tests/fuzz/fuzz_framing
EXTRA_PROGRAMS += tests/fuzz/fuzz_requests
EXTRA_PROGRAMS += tests/fuzz/fuzz_state

EXTRA_DIST += tests/fuzz
