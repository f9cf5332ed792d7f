daemon_libdaemon_a_SOURCES += \
	daemon/chips/chip.c daemon/chips/chip.h \
	daemon/chips/color.c \
	daemon/chips/family.h \
	daemon/chips/mono.c \
	daemon/chips/refresh.c daemon/chips/refresh.h \
	daemon/chips/script.c daemon/chips/script.h \
	daemon/chips/setting.c daemon/chips/setting.h \
	daemon/chips/table.c
