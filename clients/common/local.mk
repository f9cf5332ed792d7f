noinst_LTLIBRARIES += clients/common/libcommon.la
clients_common_libcommon_la_SOURCES = \
	clients/common/link.c clients/common/link.h \
	clients/common/option_value.c \
	clients/common/options.c clients/common/options.h \
	clients/common/program.c clients/common/program.h
clients_common_libcommon_la_LIBADD = clients/liboledd/liboledd.la proto/libproto.la \
	$(EVENT_LIBS) $(INIH_LIBS) $(JANSSON_LIBS) $(SYSTEMD_LIBS)
