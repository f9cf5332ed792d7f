daemon_libdaemon_a_SOURCES += \
	daemon/net/access.c daemon/net/access.h \
	daemon/net/accounts.c daemon/net/accounts.h \
	daemon/net/admission.c daemon/net/admission.h \
	daemon/net/buffer.c daemon/net/buffer.h \
	daemon/net/burnin.c daemon/net/burnin.h \
	daemon/net/client.c daemon/net/client.h \
	daemon/net/connection.c daemon/net/connection.h \
	daemon/net/dispatch.c daemon/net/dispatch.h \
	daemon/net/events.c daemon/net/events.h \
	daemon/net/gate.c daemon/net/gate.h \
	daemon/net/item_fields.c daemon/net/item_fields.h \
	daemon/net/item_layout.c daemon/net/item_layout.h \
	daemon/net/item_live.c daemon/net/item_live.h \
	daemon/net/item_still.c daemon/net/item_still.h \
	daemon/net/item_text.c daemon/net/item_text.h \
	daemon/net/items.c daemon/net/items.h \
	daemon/net/keeper.c daemon/net/keeper.h \
	daemon/net/keys.c daemon/net/keys.h \
	daemon/net/layers.c daemon/net/layers.h \
	daemon/net/limits.c daemon/net/limits.h \
	daemon/net/listener.c daemon/net/listener.h \
	daemon/net/loop.h \
	daemon/net/pace.c daemon/net/pace.h \
	daemon/net/notices.c daemon/net/notices.h \
	daemon/net/presenter.c daemon/net/presenter.h \
	daemon/net/reports.c daemon/net/reports.h \
	daemon/net/request.h \
	daemon/net/rights.c daemon/net/rights.h \
	daemon/net/saved.h daemon/net/saved_read.c daemon/net/saved_write.c \
	daemon/net/screenshot.c daemon/net/screenshot.h \
	daemon/net/server.c daemon/net/server.h \
	daemon/net/settings.c daemon/net/settings.h \
	daemon/net/sockets.c daemon/net/sockets.h \
	daemon/net/state.h \
	daemon/net/status.c daemon/net/status.h \
	daemon/net/store.c daemon/net/store.h \
	daemon/net/tls.c daemon/net/tls.h \
	daemon/net/tokens.c daemon/net/tokens.h \
	daemon/net/transport.c daemon/net/transport.h \
	daemon/net/vigil.c daemon/net/vigil.h \
	daemon/net/wall.c daemon/net/wall.h
