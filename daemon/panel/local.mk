daemon_libdaemon_a_SOURCES += \
	daemon/panel/driver.c daemon/panel/driver.h \
	daemon/panel/geometry.c daemon/panel/geometry.h \
	daemon/panel/panel.c daemon/panel/panel.h \
	daemon/panel/plan.c daemon/panel/plan.h \
	daemon/panel/play.c daemon/panel/play.h \
	daemon/panel/probe.c daemon/panel/probe.h \
	daemon/panel/selftest.c daemon/panel/selftest.h \
	daemon/panel/wiring.c daemon/panel/wiring.h
