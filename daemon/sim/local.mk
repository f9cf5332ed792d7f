daemon_libdaemon_a_SOURCES += \
	daemon/sim/commands.c \
	daemon/sim/core.h \
	daemon/sim/decoder.c \
	daemon/sim/glass.c \
	daemon/sim/model.h \
	daemon/sim/power.c \
	daemon/sim/ram.c \
	daemon/sim/scan.c \
	daemon/sim/scroll.c \
	daemon/sim/sim.c daemon/sim/sim.h \
	daemon/sim/ssd1305.c
