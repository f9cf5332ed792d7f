daemon_libdaemon_a_SOURCES += daemon/net/items.c daemon/net/items.h
