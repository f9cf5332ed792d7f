daemon_libdaemon_a_SOURCES += \
	daemon/service/apply.c daemon/service/apply.h \
	daemon/service/service.c daemon/service/service.h
