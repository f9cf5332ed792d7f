# All of the daemon but main(), so that the tests link the real code.
noinst_LIBRARIES += daemon/libdaemon.a
daemon_libdaemon_a_SOURCES = \
	daemon/clock.c daemon/clock.h \
	daemon/log.c daemon/log.h \
	daemon/util.h \
	daemon/why.c daemon/why.h

daemon_libdaemon_a_SOURCES += \
	daemon/scene/draw/face.c daemon/scene/draw/face.h \
	daemon/scene/draw/family.c daemon/scene/draw/family.h \
	daemon/scene/draw/fontfile.c daemon/scene/draw/fontfile.h \
	daemon/scene/draw/marquee.c daemon/scene/draw/marquee.h \
	daemon/scene/draw/outline.c daemon/scene/draw/outline.h \
	daemon/scene/draw/pen.c daemon/scene/draw/pen.h \
	daemon/scene/draw/typeset.c daemon/scene/draw/typeset.h \
	daemon/scene/draw/glyph.h

DAEMON_LIBS = daemon/libdaemon.a proto/libproto.la $(EVENT_LIBS) $(JANSSON_LIBS) $(GPIOD_LIBS) \
	$(SYSTEMD_LIBS) $(INIH_LIBS) $(FREETYPE_LIBS) $(UTF8PROC_LIBS) $(OPENSSL_LIBS)

bin_PROGRAMS += daemon/oledd
daemon_oledd_SOURCES = daemon/main.c
daemon_oledd_LDADD = $(DAEMON_LIBS)

include daemon/bus/local.mk
include daemon/chips/local.mk
include daemon/config/local.mk
include daemon/net/local.mk
include daemon/panel/local.mk
include daemon/scene/local.mk
include daemon/service/local.mk
include daemon/sim/local.mk
