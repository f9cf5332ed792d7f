daemon_libdaemon_a_SOURCES += \
	daemon/config/config.c daemon/config/config.h \
	daemon/config/encoding.c daemon/config/encoding.h \
	daemon/config/file.c \
	daemon/config/flags.c \
	daemon/config/fonts.c \
	daemon/config/help.c \
	daemon/config/keys.c \
	daemon/config/options.c daemon/config/options.h \
	daemon/config/panels.c \
	daemon/config/show.c \
	daemon/config/syntax.c daemon/config/syntax.h \
	daemon/config/table.c \
	daemon/config/value.c daemon/config/value.h
