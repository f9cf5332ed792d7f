UNIT_TESTS += tests/net/test_connection tests/net/test_reports
UNIT_TESTS += tests/net/test_rights tests/net/test_tokens
UNIT_TESTS += tests/net/test_pace
