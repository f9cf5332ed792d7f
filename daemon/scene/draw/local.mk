daemon_libdaemon_a_SOURCES += \
	daemon/scene/drawing.c daemon/scene/drawing.h \
	daemon/scene/fonts.c daemon/scene/fonts.h \
	daemon/scene/draw/chart.c daemon/scene/draw/chart.h \
	daemon/scene/draw/clock_face.c daemon/scene/draw/clock_face.h \
	daemon/scene/draw/color.c daemon/scene/draw/color.h \
	daemon/scene/draw/disc.c daemon/scene/draw/disc.h \
	daemon/scene/draw/icon.c daemon/scene/draw/icon.h daemon/scene/draw/icon_art.h \
	daemon/scene/draw/icons_machine.c daemon/scene/draw/icons_signs.c \
	daemon/scene/draw/layout.c daemon/scene/draw/layout.h \
	daemon/scene/draw/meter.c daemon/scene/draw/meter.h \
	daemon/scene/draw/bar.c daemon/scene/draw/gauge.c \
	daemon/scene/draw/letters.c daemon/scene/draw/letters.h \
	daemon/scene/draw/lines.c daemon/scene/draw/lines.h \
	daemon/scene/draw/shapes.c daemon/scene/draw/shapes.h \
	daemon/scene/draw/strike.c daemon/scene/draw/strike.h \
	daemon/scene/draw/surface.c daemon/scene/draw/surface.h \
	daemon/scene/draw/text.c daemon/scene/draw/text.h \
	daemon/scene/draw/item.h daemon/scene/draw/moment.h
