daemon_libdaemon_a_SOURCES += daemon/bus/virtual.c daemon/bus/virtual.h
daemon_libdaemon_a_SOURCES += \
	daemon/bus/bus.c daemon/bus/bus.h \
	daemon/bus/gpio.c daemon/bus/gpio.h daemon/bus/gpio_backend.h \
	daemon/bus/gpio_find.c daemon/bus/gpio_find.h \
	daemon/bus/i2c.c daemon/bus/i2c_message.c daemon/bus/i2c_message.h \
	daemon/bus/node.c daemon/bus/node.h \
	daemon/bus/parallel.c \
	daemon/bus/spi.c daemon/bus/spi3.c daemon/bus/spidev.c daemon/bus/spidev.h \
	daemon/bus/wired.c daemon/bus/wired.h

if GPIOD_V2
daemon_libdaemon_a_SOURCES += daemon/bus/gpio_v2.c
else
daemon_libdaemon_a_SOURCES += daemon/bus/gpio_v1.c
endif
daemon_libdaemon_a_SOURCES += daemon/bus/debounce.c daemon/bus/debounce.h
