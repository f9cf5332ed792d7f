daemon_libdaemon_a_SOURCES += \
	daemon/panel/band.c daemon/panel/band.h \
	daemon/panel/driver.c daemon/panel/driver.h \
	daemon/panel/fr.c daemon/panel/fr.h \
	daemon/panel/geometry.c daemon/panel/geometry.h \
	daemon/panel/panel.c daemon/panel/panel.h \
	daemon/panel/plan.c daemon/panel/plan.h \
	daemon/panel/plan_mono.c daemon/panel/plan_mono.h \
	daemon/panel/plan_pages.c daemon/panel/plan_pages.h \
	daemon/panel/plan_color.c daemon/panel/plan_color.h \
	daemon/panel/plan_color_parts.h daemon/panel/plan_color_shapes.c \
	daemon/panel/plan_color_stroke.c daemon/panel/plan_color_windows.c \
	daemon/panel/play.c daemon/panel/play.h \
	daemon/panel/probe.c daemon/panel/probe.h \
	daemon/panel/selftest.c daemon/panel/selftest.h \
	daemon/panel/recovery.c daemon/panel/recovery.h \
	daemon/panel/refresh.c \
	daemon/panel/scanclock.c daemon/panel/scanclock.h \
	daemon/panel/schedule.c daemon/panel/schedule.h \
	daemon/panel/scroller.c daemon/panel/scroller.h \
	daemon/panel/state.h \
	daemon/panel/update.c \
	daemon/panel/wiring.c daemon/panel/wiring.h \
	daemon/panel/writer.c daemon/panel/writer.h
