bin_PROGRAMS += clients/oledctl/oledctl
clients_oledctl_oledctl_SOURCES = \
	clients/oledctl/arguments.c \
	clients/oledctl/help.c \
	clients/oledctl/input.c \
	clients/oledctl/layers.c \
	clients/oledctl/main.c clients/oledctl/oledctl.h \
	clients/oledctl/pattern.c clients/oledctl/pattern.h \
	clients/oledctl/render.c clients/oledctl/render.h \
	clients/oledctl/screenshot.c \
	clients/oledctl/set.c \
	clients/oledctl/status.c \
	clients/oledctl/test_pattern.c \
	clients/oledctl/watch.c
clients_oledctl_oledctl_LDADD = clients/liboledd/liboledd.la proto/libproto.la \
	$(JANSSON_LIBS) $(PNG_LIBS)
