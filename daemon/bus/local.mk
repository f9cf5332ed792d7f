daemon_libdaemon_a_SOURCES += daemon/bus/virtual.c daemon/bus/virtual.h
