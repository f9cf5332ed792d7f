include clients/liboledd/local.mk
include clients/oledctl/local.mk
