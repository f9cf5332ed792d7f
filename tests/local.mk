# A unit test is one C file: naming it in UNIT_TESTS is enough.
UNIT_TESTS =
PYTHON_TESTS =
TEST_HELPERS =
check_PROGRAMS = $(UNIT_TESTS) $(TEST_HELPERS)
check_LTLIBRARIES =
TESTS = $(UNIT_TESTS) $(PYTHON_TESTS)
EXTRA_DIST += $(PYTHON_TESTS)

check_LIBRARIES = tests/libsupport.a
tests_libsupport_a_SOURCES = tests/support/support.c tests/support/support.h
LDADD = tests/libsupport.a $(DAEMON_LIBS) $(CMOCKA_LIBS)

TEST_EXTENSIONS = .py
PY_LOG_COMPILER = $(PYTHON) -B -m pytest
AM_TESTS_ENVIRONMENT = export OLEDD_BUILD='$(abs_top_builddir)' \
	OLEDD_SOURCE='$(abs_top_srcdir)' OLEDD_SANITIZER='$(SANITIZER)' CC='$(CC)';

include tests/bus/local.mk
include tests/chips/local.mk
include tests/clients/local.mk
include tests/config/local.mk
include tests/draw/local.mk
include tests/e2e/local.mk
include tests/fonts/local.mk
include tests/fuzz/local.mk
include tests/image/local.mk
include tests/lcdproc/local.mk
include tests/live/local.mk
include tests/mqtt/local.mk
include tests/net/local.mk
include tests/oledctl/local.mk
include tests/panel/local.mk
include tests/proto/local.mk
include tests/python/local.mk
include tests/scene/local.mk
include tests/sim/local.mk
include tests/status/local.mk
include tests/web/local.mk
