UNIT_TESTS += tests/net/test_connection tests/net/test_reports
UNIT_TESTS += tests/net/test_rights tests/net/test_tokens
UNIT_TESTS += tests/net/test_pace
UNIT_TESTS += tests/net/test_saved
EXTRA_DIST += tests/net/state-v1.json
