daemon_libdaemon_a_SOURCES += \
	daemon/sim/color.c daemon/sim/color.h \
	daemon/sim/commands.c \
	daemon/sim/core.h \
	daemon/sim/corrupt.c \
	daemon/sim/decoder.c \
	daemon/sim/draw.c \
	daemon/sim/glass.c \
	daemon/sim/model.h \
	daemon/sim/mono.c daemon/sim/mono.h \
	daemon/sim/power.c \
	daemon/sim/ram.c \
	daemon/sim/scan.c \
	daemon/sim/scroll.c \
	daemon/sim/sh1106.c \
	daemon/sim/sim.c daemon/sim/sim.h \
	daemon/sim/spd0301.c \
	daemon/sim/ssd0332.c \
	daemon/sim/ssd1331.c \
	daemon/sim/ssd1303.c \
	daemon/sim/ssd1306.c \
	daemon/sim/ssd1305.c
