noinst_LTLIBRARIES += clients/mqtt/libletters.la
clients_mqtt_libletters_la_SOURCES = \
	clients/mqtt/letter.c clients/mqtt/letter.h \
	clients/mqtt/request.c clients/mqtt/request.h \
	clients/mqtt/shelf.c clients/mqtt/shelf.h \
	clients/mqtt/topics.c clients/mqtt/topics.h

bin_PROGRAMS += clients/mqtt/oledd-mqtt
clients_mqtt_oledd_mqtt_SOURCES = \
	clients/mqtt/broker.c clients/mqtt/broker.h \
	clients/mqtt/dial.c clients/mqtt/dial.h \
	clients/mqtt/discovery.c clients/mqtt/discovery.h \
	clients/mqtt/errand.c \
	clients/mqtt/main.c \
	clients/mqtt/relay.c clients/mqtt/relay.h clients/mqtt/relay_state.h \
	clients/mqtt/settings.c clients/mqtt/settings.h
clients_mqtt_oledd_mqtt_LDADD = clients/mqtt/libletters.la clients/common/libcommon.la \
	$(MOSQUITTO_LIBS) $(OPENSSL_LIBS)
