include clients/liboledd/local.mk
include clients/oledctl/local.mk
EXTRA_DIST += scripts/demo
