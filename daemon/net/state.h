/* What the files of this folder share. Others use server.h. */
#ifndef NET_STATE_H
#define NET_STATE_H

#include "daemon/net/burnin.h"
#include "daemon/net/client.h"
#include "daemon/net/keeper.h"
#include "daemon/net/listener.h"
#include "daemon/net/notices.h"
#include "daemon/net/presenter.h"
#include "daemon/net/server.h"
#include "daemon/net/wall.h"

struct server_counters {
	uint64_t connections, requests, frames, errors;
};

struct server {
	struct event_base *base;
	struct clock *clock;
	struct panel *panel;
	struct fonts *fonts;
	struct scene *scene;
	struct keeper *keeper; /* NULL without a state file */
	struct presenter *presenter;
	struct burn_in *burn_in;
	struct wall_alarm *wall_watch;
	struct reports reports;
	struct events events;
	struct screenshots screenshots;
	struct access access;
	int64_t next_token_warning;
	struct listener_host listener_host;
	struct splash splash;
	struct key_bindings keys;
	server_observer *observer;
	void *observer_context;
	SLIST_HEAD(, listener) listeners;
	TAILQ_HEAD(, client) clients;
	struct server_counters counters;
	struct admission admission;
	struct connection_pool pool;
};

void server_tell_observer(struct server *server);

#endif
