noinst_LTLIBRARIES += proto/libproto.la
proto_libproto_la_LIBADD = $(JANSSON_LIBS)
proto_libproto_la_SOURCES = \
	proto/error.c proto/error.h \
	proto/pixels.c proto/pixels.h
